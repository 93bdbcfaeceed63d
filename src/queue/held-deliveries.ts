import type { Database } from "../db/schema.js";
import type { Log } from "../log.js";
import type { Job } from "./dispatch.js";
import { markDispatched, OVERDUE_SECONDS, type OwedRows } from "./sweep.js";

/** The rows must be marked again before the sweep finds them overdue. */
const MARK_INTERVAL_MS = (1000 * OVERDUE_SECONDS) / 2;

/**
 * The deliveries that have left their queue and are not yet sent. Their rows are marked now and then, or the sweep would
 * queue a long backlog again and again. If this process dies, the marks stop and the sweep does queue them.
 */
export class HeldDeliveries {
  private readonly jobsByRow = new Map<string, Job[]>();
  private readonly attempts = new Set<Promise<void>>();
  private markTimer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly db: Database,
    private readonly owed: readonly OwedRows[],
    private readonly log: Log,
  ) {}

  hasRowOf(job: Job): boolean {
    return this.jobsByRow.has(rowOf(job));
  }

  /** Holds a job until `send` has ended. Like the queue, it drops a job that it has already. */
  async hold(job: Job, send: () => Promise<void>): Promise<void> {
    const row = rowOf(job);
    const jobs = this.jobsByRow.get(row) ?? [];
    if (jobs.some(({ revision }) => revision === job.revision)) return;
    jobs.push(job);
    this.jobsByRow.set(row, jobs);
    this.markLater();
    try {
      await send();
    } finally {
      jobs.splice(jobs.indexOf(job), 1);
      if (jobs.length === 0) this.jobsByRow.delete(row);
    }
  }

  /** Closing waits for the attempts under way. A delivery that only waits for its turn is left to the sweep. */
  async attempt(action: () => Promise<void>): Promise<void> {
    if (this.isClosed) return;
    const attempt = action();
    this.attempts.add(attempt);
    await attempt.finally(() => this.attempts.delete(attempt));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.markTimer);
    await Promise.allSettled(this.attempts);
  }

  private markLater(): void {
    if (this.isClosed || this.jobsByRow.size === 0) return;
    this.markTimer ??= setTimeout(async () => {
      await this.mark().catch((error: unknown) =>
        this.log.warn({ error }, "could not mark waiting messages"),
      );
      this.markTimer = undefined;
      this.markLater();
    }, MARK_INTERVAL_MS);
  }

  private async mark(): Promise<void> {
    const jobs = [...this.jobsByRow.values()].flat();
    for (const owed of this.owed) {
      const ids = jobs.filter(({ kind }) => kind === owed.kind).map(({ id }) => id);
      if (ids.length > 0) await markDispatched(this.db, owed, ids);
    }
  }
}

function rowOf({ kind, id }: Job): string {
  return `${kind}/${id}`;
}
