import type { Log } from "../log.js";
import type { Backlog, Producer, QueueBackend } from "./backend.js";

/**
 * A message in a queue. It says only "look at this row now", since the database holds the rest. A job is either a
 * task, which a worker computes, or a delivery, which the bot sends to Discord.
 */
export interface Job {
  readonly kind: string;
  /** The id of the row. It becomes part of BullMQ's job id, which may not contain a colon. */
  readonly id: string;
  readonly revision: number;
}

/**
 * New work gets one short slice in the quick lane. Whatever outlasts that slice goes on in the slow lane, or in the large
 * lane if its machine is too large to store.
 */
export type Lane = "quick" | "slow" | "large";

export const LANE_QUEUES: Readonly<Record<Lane, string>> = {
  quick: "runs-quick",
  slow: "runs-slow",
  large: "runs-large",
};

/** Each bot has its own queue, so that it never takes a message that only another bot can post. */
export function deliveryQueue(botId: string): string {
  return `replies-${botId}`;
}

/** No method rejects: what could not be queued is still owed in the database, where the sweep finds it. */
export interface Dispatcher {
  task(lane: Lane, job: Job): Promise<void>;
  delivery(botId: string, job: Job): Promise<void>;
  /** How long the job at the front of a lane has waited. It is 0 for an empty lane, or when the store is away. */
  waitSecondsIn?(lane: Lane): Promise<number>;
}

/** What to do once a transaction is committed. A job that was queued sooner would not yet see its row. */
export type Afterwards = ((dispatch: Dispatcher) => Promise<void>)[];

export class QueueDispatcher implements Dispatcher {
  private readonly producers = new Map<string, Promise<Producer>>();

  constructor(
    private readonly backend: QueueBackend,
    private readonly log: Log,
  ) {}

  task(lane: Lane, job: Job): Promise<void> {
    return this.add(LANE_QUEUES[lane], job);
  }

  delivery(botId: string, job: Job): Promise<void> {
    return this.add(deliveryQueue(botId), job);
  }

  waitSecondsIn(lane: Lane): Promise<number> {
    return this.backlogOf(LANE_QUEUES[lane]).then(
      ({ oldestSeconds }) => oldestSeconds,
      () => 0,
    );
  }

  async backlogOf(queue: string): Promise<Backlog> {
    return (await this.producerFor(queue)).backlog();
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.producers.values()].map(async (producer) => (await producer).close()));
  }

  /** The id is made of the job's fields, so adding a job that is already queued does nothing. */
  private async add(queue: string, job: Job): Promise<void> {
    const id = `${job.kind}-${job.id}-${job.revision}`;
    try {
      await (await this.producerFor(queue)).add(id, job);
    } catch (error) {
      this.log.warn({ error, job: id }, "could not queue a job");
    }
  }

  private producerFor(queue: string): Promise<Producer> {
    const producer =
      this.producers.get(queue) ??
      this.backend.produce(queue).catch((error: unknown) => {
        this.producers.delete(queue);
        throw error;
      });
    this.producers.set(queue, producer);
    return producer;
  }
}
