import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import { readRunRequest } from "../discord/read-run-request.js";
import { describeBytes } from "../interpreters/text.js";
import type { RunContext } from "../runs/context.js";
import { startRun } from "../runs/start.js";
import type { Command, Invocation } from "./command.js";

/** Not a slash command: the client would take over the typed line and flatten the program's line breaks. */
export const run: Command = {
  name: "run",

  async handle(context: RunContext, { text, origin }: Invocation): Promise<Draft | undefined> {
    const request = readRunRequest(text);
    if ("problem" in request) {
      return { lines: [markdown`${request.problem}`], footer: markdown`\`/help\` has an example.` };
    }
    const outcome = await startRun(context, request, origin);
    if (outcome === "started") return undefined;
    const { maxSourceBytes, maxInputBytes } = context.limits;
    const [what, limit] =
      outcome === "source_too_large" ? ["program", maxSourceBytes] : ["input", maxInputBytes];
    return { lines: [markdown`That ${what} is larger than the limit of ${describeBytes(limit)}.`] };
  },
};
