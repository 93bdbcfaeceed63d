// BullMQ's own backend sends eight statements for a job and records five events, to support delays, rate limits and
// flows. That was half of the database's work for a short run. Tarpit's jobs use none of those features, so these
// classes add, take and finish a job with one plain statement each, and leave locks, failures and counts to BullMQ.
import {
  type BackendFactory,
  type IQueueBackend,
  type JobJson,
  PostgresConnection,
  PostgresQueueBackend,
  type QueueBaseOptions,
  type WorkerOptions,
} from "bullmq";
import type pg from "pg";
import { JobNews } from "./job-news.js";

const ADD = `
  insert into job (queue, id, seq, name, state, data, opts, added_at_ms)
  values ($1, $2, nextval('job_seq'), $3, 'waiting', $4, $5, $6)
  on conflict do nothing returning pg_notify(queue, '')`;

/** The columns have the names that BullMQ's `JobJson` gives them. */
const NEXT_JOB = `
  where queue = $1 and id = (
    select id from job where queue = $1 and state = 'waiting' order by priority, seq limit 1 for update skip locked)
  returning id, name, data::text, opts, added_at_ms::float8 as timestamp, deferred_failure as "deferredFailure"`;
const TAKE = `update job set state = 'active', lock_token = $2, locked_until_ms = $3 ${NEXT_JOB}`;
/** A consumer that renews no locks does not need its jobs to be taken over, so it removes each as it takes it. */
const TAKE_FOR_GOOD = `delete from job ${NEXT_JOB}`;

/** A job that has passed to another consumer has another token, and is that consumer's to finish. */
const FINISH = "delete from job where queue = $1 and id = $2 and lock_token = $3";

/** This is how BullMQ's `moveToActive` says that there is no job, and no reason to wait. */
const NO_JOB = [null, "", 0, 0];

/** Returns what BullMQ needs to keep its queues in the database of this pool. */
export function postgresQueues(pool: pg.Pool): BackendFactory<IQueueBackend, pg.Pool> {
  const news = new JobNews(pool);
  return (name, options, use) =>
    use?.withBlockingConnection
      ? new CountingConsumer(pool, name, options, news)
      : new PlainProducer(pool, name, options);
}

class PlainProducer extends PostgresQueueBackend {
  constructor(
    private readonly pool: pg.Pool,
    name: string,
    options: QueueBaseOptions<pg.Pool>,
  ) {
    super(new PostgresConnection(pool), name, options);
  }

  override async addJob({ name, data, opts, timestamp }: JobJson, id: string): Promise<string> {
    await this.pool.query(ADD, [this.queueName, id, name, data, JSON.stringify(opts), timestamp]);
    return id;
  }
}

/** Asks the database for a job only when it has heard of one. */
class CountingConsumer extends PostgresQueueBackend {
  private heardCount = 0;
  /** This many of the jobs that were heard of have been taken, by this consumer or by another. */
  private takenCount = 0;
  /** A survey has seen waiting jobs, so the consumer asks until there is none left. */
  private hasBacklog = false;
  private isInterrupted = false;
  private endWait = (): void => {};
  private readonly unsubscribe: () => void;

  constructor(
    private readonly pool: pg.Pool,
    name: string,
    private readonly options: QueueBaseOptions<pg.Pool> &
      Pick<WorkerOptions, "lockDuration" | "skipLockRenewal">,
    private readonly news: JobNews,
  ) {
    super(new PostgresConnection(pool), name, options);
    this.unsubscribe = news.subscribe(name, () => {
      this.heardCount++;
      this.endWait();
    });
  }

  private get expectsJob(): boolean {
    return this.hasBacklog || this.takenCount < this.heardCount;
  }

  override async waitForJob(): Promise<null> {
    if (!this.expectsJob && !this.isInterrupted) {
      await new Promise<void>((resolve) => {
        this.endWait = resolve;
      });
    }
    return null;
  }

  override async moveToActive(token: string): Promise<unknown[]> {
    if (!this.expectsJob) return NO_JOB;
    const { heardCount, takenCount, hasBacklog } = this;
    // If the queue is empty or the statement fails, only later news or a later survey makes the consumer ask again.
    [this.takenCount, this.hasBacklog] = [heardCount, false];
    const lockedUntilMs = Date.now() + (this.options.lockDuration ?? 0);
    const { rows } = await (this.options.skipLockRenewal
      ? this.pool.query<JobJson>(TAKE_FOR_GOOD, [this.queueName])
      : this.pool.query<JobJson>(TAKE, [this.queueName, token, lockedUntilMs]));
    const [job] = rows;
    if (job === undefined) return NO_JOB;
    this.takenCount = Math.min(takenCount + 1, heardCount);
    this.hasBacklog ||= hasBacklog;
    return [job, job.id, 0, 0];
  }

  override async moveToCompleted(
    ...[job, , , token]: Parameters<PostgresQueueBackend["moveToCompleted"]>
  ): ReturnType<PostgresQueueBackend["moveToCompleted"]> {
    if (!this.options.skipLockRenewal) await this.pool.query(FINISH, [this.queueName, job.id, token]);
    return { result: undefined, finishedOn: Date.now() };
  }

  /** BullMQ calls this at the start and then regularly. Its own check writes to the disk even if no job is under way. */
  override async moveStalledJobsToWait(): Promise<string[]> {
    const state = await this.news.stateOf(this.queueName);
    const freedIds = state?.hasActive ? await super.moveStalledJobsToWait() : [];
    if (state?.hasWaiting || freedIds.length > 0) {
      this.hasBacklog = true;
      this.endWait();
    }
    return freedIds;
  }

  override async disconnectBlocking(): Promise<void> {
    this.isInterrupted = true;
    this.endWait();
  }

  override async reconnectBlocking(): Promise<void> {
    this.isInterrupted = false;
  }

  override async close(force?: boolean): Promise<void> {
    this.unsubscribe();
    await this.disconnectBlocking();
    await super.close(force);
  }
}
