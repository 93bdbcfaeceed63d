import { animationsFeature } from "../animations/feature.js";
import { animationTask } from "../animations/task.js";
import { challengesFeature } from "../challenges/feature.js";
import { scheduleFeature } from "../challenges/schedule/feature.js";
import { seasonsFeature } from "../challenges/seasons/feature.js";
import { judgingTask } from "../challenges/task.js";
import { debuggerFeature } from "../debugger/feature.js";
import { moveTask } from "../debugger/task.js";
import type { Feature, VersionUse } from "../feature.js";
import { languagesFeatureOver } from "../languages/feature.js";
import { messagesFeature } from "../messages/feature.js";
import type { TaskTable } from "../queue/task-table.js";
import { runsFeature } from "../runs/feature.js";
import { runTask } from "../runs/task.js";
import { savedFeature } from "../saved/feature.js";
import { serversFeatureOver } from "../servers/feature.js";

/** When a kind of task is added here, the compiler asks for its computation in `worker-thread.ts`. */
export const TASK_KINDS = [runTask, judgingTask, moveTask, animationTask] as const;

export const TASK_TABLES: readonly TaskTable[] = TASK_KINDS.map(({ table }) => table);

const IN_CHAT = [
  challengesFeature,
  messagesFeature,
  debuggerFeature,
  animationsFeature,
  runsFeature,
  savedFeature,
];

export const VERSION_USES: readonly VersionUse[] = IN_CHAT.flatMap(({ versionUse }) => versionUse ?? []);

const IN_SERVERS = [...IN_CHAT, seasonsFeature, scheduleFeature, languagesFeatureOver(VERSION_USES)];

/** Forgetting and edits go through the features in this order, so that they lock rows in the same order. */
export const FEATURES: readonly Feature[] = [...IN_SERVERS, serversFeatureOver(IN_SERVERS)];
