import type { RunContext } from "../queue/context.js";
import type { Outbox } from "./outbox.js";

/** What the bot's process has beyond the rules' own context. */
export interface ChatContext extends RunContext {
  readonly outbox: Outbox;
  /** False without the Message Content intent. Mentions and DMs can be read all the same. */
  readonly canReadMessages: boolean;
}
