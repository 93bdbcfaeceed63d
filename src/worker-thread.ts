// The entry point of a machine thread. It imports only the computations, so that it loads no database library.
import { parentPort } from "node:worker_threads";
import type { TASK_KINDS } from "./all-features/list.js";
import { computeJudging } from "./challenges/compute-judging.js";
import { computeMove } from "./debugger/compute-move.js";
import type { ComputationOf } from "./queue/driver.js";
import type { ThreadMessage } from "./queue/machine-thread.js";
import { collectGarbage } from "./queue/resident.js";
import { computeSlice } from "./runs/compute-slice.js";

type Kind = (typeof TASK_KINDS)[number];

const COMPUTATIONS: { [Each in Kind as Each["table"]["kind"]]: ComputationOf<Each> } = {
  run: computeSlice,
  challenge: computeJudging,
  debug: computeMove,
};

// This first call only notes what an empty thread needs.
collectGarbage();

// The cast is safe: the type above matches each computation to its kind's requests, and the driver sends no others.
parentPort?.on("message", (message: ThreadMessage & { readonly computation: keyof typeof COMPUTATIONS }) => {
  parentPort?.postMessage(COMPUTATIONS[message.computation](message as never));
  collectGarbage();
});
