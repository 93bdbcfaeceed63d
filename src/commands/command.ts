import type { Draft } from "../discord/draft.js";
import type { Origin, RunContext } from "../runs/context.js";

export interface Invocation {
  /** What was typed after the command's name. */
  readonly text: string;
  readonly origin: Origin;
}

export interface Command {
  readonly name: string;
  /** With one, it is also registered as a slash command. */
  readonly slashDescription?: string;
  /** Returns what to answer at once, if anything. */
  handle(context: RunContext, invocation: Invocation): Promise<Draft | undefined>;
}
