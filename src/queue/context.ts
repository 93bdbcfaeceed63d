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

/** In place of a reply's number, it asks for the run's live message. */
export const LIVE_UPDATE = 0;

/** A job for something other than a run. No two with the same fields are queued at once. */
export interface TaskJob<Kind extends string = string> {
  readonly kind: Kind;
  /** It may not hold a colon. */
  readonly id: string;
  readonly revision: number;
}

export type WorkKind = "challenge" | "debug";
export type DeliveryKind = WorkKind | "removal";

/** It never rejects: what could not be queued is still owed in the database, where the sweep finds it. */
export interface Dispatcher {
  slice(lane: Lane, job: SliceJob): Promise<void>;
  reply(botId: string, job: ReplyJob): Promise<void>;
  task(lane: Lane, job: TaskJob<WorkKind>): Promise<void>;
  delivery(botId: string, job: TaskJob<DeliveryKind>): Promise<void>;
  /** How long the next job in a lane has waited. It is 0 if there is none, or if that cannot be known. */
  waitSecondsIn?(lane: Lane): Promise<number>;
}

export interface RunContext {
  readonly db: Database;
  readonly dispatch: Dispatcher;
  readonly limits: Limits;
}

/** The chat message or interaction that started a run or gave it input. */
export interface Origin {
  readonly botId: string;
  readonly guildId: string | null;
  readonly channelId: string;
  readonly authorId: string;
  readonly messageId: string;
  /** The bot can only answer interactions here: it is installed for the user alone, or may not post. */
  readonly isDetached?: boolean;
}
