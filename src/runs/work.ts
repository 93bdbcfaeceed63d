import type { Database, Lane } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import type { RunContext, TaskJob } from "../queue/context.js";

/** What a machine thread's watchdog must know of any request. */
export interface ThreadRequest {
  readonly limits: { readonly maxCpuMs: number };
  /** How much of that time earlier requests have used. */
  readonly cpuMs: number;
}

/** Something other than a run that takes turns on the workers and keeps rows of its own. */
export interface Work<Request extends ThreadRequest, Result> {
  /** Does one slice. A `Failure` from `compute` means that the machine had to be ended from outside. */
  advance(
    context: RunContext,
    job: TaskJob,
    lane: Lane,
    compute: (request: Request) => Promise<Result | Failure>,
  ): Promise<void>;
  /** Queues again what is overdue, and applies deadlines. Every worker calls it each second. */
  sweep(context: RunContext): Promise<void>;
  forgetUser(db: Database, userId: string): Promise<void>;
  forgetServer(db: Database, guildId: string): Promise<void>;
}
