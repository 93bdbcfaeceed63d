import { FEATURES, TASK_TABLES } from "../../src/all-features/list.js";
import { sweepFeature } from "../../src/feature.js";
import { queueOverdueTasks } from "../../src/queue/sweep.js";

/** A context whose jobs are held in two lists instead of BullMQ, so that a test decides when and how often they run. */
export function holdingJobs(db, limits, taskTables = TASK_TABLES) {
  const [tasks, deliveries] = [[], []];
  const dispatch = {
    task: async (lane, job) => void tasks.push({ lane, ...job }),
    delivery: async (botId, job) => void deliveries.push({ botId, ...job }),
  };
  return { context: { db, dispatch, limits, taskTables }, tasks, deliveries };
}

/** One round of a worker's sweep. */
export async function sweep(context) {
  for (const table of context.taskTables) await queueOverdueTasks(context, table);
  for (const feature of FEATURES) await sweepFeature(context, feature);
}
