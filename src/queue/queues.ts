import type { Lane } from "../db/schema.js";
import type { Log } from "../log.js";
import type { Dispatcher, ReplyJob, SliceJob } from "../runs/context.js";
import type { Producer, QueueBackend } from "./backend.js";

export const RUN_QUEUES: Readonly<Record<Lane, string>> = { quick: "runs-quick", slow: "runs-slow" };
export const REPLY_QUEUE = "replies";

export async function openDispatcher(
  backend: QueueBackend,
  log: Log,
): Promise<Dispatcher & { close(): Promise<void> }> {
  const [quick, slow, replies] = await Promise.all([
    backend.produce<SliceJob>(RUN_QUEUES.quick),
    backend.produce<SliceJob>(RUN_QUEUES.slow),
    backend.produce<ReplyJob>(REPLY_QUEUE),
  ]);
  const add = <Job>(producer: Producer<Job>, id: string, job: Job): Promise<void> =>
    producer.add(id, job).catch((error: unknown) => log.warn({ error, job: id }, "could not queue a job"));
  return {
    slice: (lane, job) => add(lane === "quick" ? quick : slow, `${job.runId}-${job.revision}`, job),
    reply: (job) => add(replies, `${job.runId}-${job.number}`, job),
    close: async () => void (await Promise.all([quick.close(), slow.close(), replies.close()])),
  };
}
