import type { Database, Lane } from "../db/schema.js";
import type { Limits } from "../settings/limits.js";

// Jobs carry ids only: the database has the rest.

export interface SliceJob {
  readonly runId: string;
  readonly revision: number;
}

export interface ReplyJob {
  readonly runId: string;
  readonly number: number;
}

/** It never rejects: what could not be queued is still owed in the database, where the sweep finds it. */
export interface Dispatcher {
  slice(lane: Lane, job: SliceJob): Promise<void>;
  reply(botId: string, job: ReplyJob): Promise<void>;
}

export interface RunContext {
  readonly db: Database;
  readonly dispatch: Dispatcher;
  readonly limits: Limits;
}

/** The chat message that started a run or gave it input. */
export interface Origin {
  readonly botId: string;
  readonly guildId: string | null;
  readonly channelId: string;
  readonly authorId: string;
  readonly messageId: string;
}
