import type { Lane } from "../db/schema.js";
import type { Log } from "../log.js";
import type { Backlog, Producer, QueueBackend } from "./backend.js";
import type { DeliveryKind, Dispatcher, ReplyJob, SliceJob, TaskJob, WorkKind } from "./context.js";

export const RUN_QUEUES: Readonly<Record<Lane, string>> = { quick: "runs-quick", slow: "runs-slow" };

/** Each bot has its own, so that one never takes a reply that only another can post. */
export function replyQueue(botId: string): string {
  return `replies-${botId}`;
}

export class QueueDispatcher implements Dispatcher {
  private readonly producers = new Map<string, Promise<Producer>>();

  constructor(
    private readonly backend: QueueBackend,
    private readonly log: Log,
  ) {}

  slice(lane: Lane, job: SliceJob): Promise<void> {
    return this.add(RUN_QUEUES[lane], `${job.runId}-${job.revision}`, job);
  }

  reply(botId: string, job: ReplyJob): Promise<void> {
    return this.add(replyQueue(botId), `${job.runId}-${job.number}`, job);
  }

  task(lane: Lane, job: TaskJob<WorkKind>): Promise<void> {
    return this.add(RUN_QUEUES[lane], `${job.kind}-${job.id}-${job.revision}`, job);
  }

  delivery(botId: string, job: TaskJob<DeliveryKind>): Promise<void> {
    return this.add(replyQueue(botId), `${job.kind}-${job.id}-${job.revision}`, job);
  }

  waitSecondsIn(lane: Lane): Promise<number> {
    return this.backlogOf(RUN_QUEUES[lane]).then(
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

  private async add(queue: string, id: string, job: SliceJob | ReplyJob | TaskJob): Promise<void> {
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
