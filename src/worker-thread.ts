// The entry point of a machine thread. It imports only the computations, so that it loads no database library.

import { getPriority, setPriority } from "node:os";
import { workerData as isBackground, parentPort } from "node:worker_threads";
import type { TASK_KINDS } from "./all-features/list.js";
import { computeAnimation } from "./animations/compute-animation.js";
import { computeJudging } from "./challenges/compute-judging.js";
import { computeAndDrawMove } from "./debugger/draw-move.js";
import { importingMachines } from "./interpreters/kit/on-first-use.js";
import { supplyInterpretersFrom } from "./interpreters/own/supply.js";
import type { ComputationOf } from "./queue/driver.js";
import type { ThreadMessage, UploadAnswer, UploadQuestion } from "./queue/machine-thread.js";
import { collectGarbage } from "./queue/resident.js";
import { computeSlice } from "./runs/compute-slice.js";

/** A thread with this niceness gets a third as much of a busy core as the bot or the database does. */
const BACKGROUND_NICENESS = 5;

type Kind = (typeof TASK_KINDS)[number];

const COMPUTATIONS: { [Each in Kind as Each["table"]["kind"]]: ComputationOf<Each> } = {
  run: computeSlice,
  challenge: computeJudging,
  debug: computeAndDrawMove,
  animation: computeAnimation,
};

// Only on Linux does a priority belong to one thread. Lowering it needs no privilege, but a sandbox may still refuse.
if (isBackground && process.platform === "linux") {
  try {
    setPriority(Math.max(getPriority(), BACKGROUND_NICENESS));
  } catch {
    // The thread then competes on equal terms.
  }
}

// This first call only notes what an empty thread needs.
collectGarbage();

supplyInterpretersFrom(async (wantedUploadId) => {
  const upload = await askWorker({ wantedUploadId });
  if (upload === undefined) return undefined;
  const interpreter = await (await import("./uploads/read-interpreter.js")).readInterpreter(upload);
  return interpreter.kind === "problem" ? undefined : interpreter;
});

function askWorker(question: UploadQuestion): Promise<UploadAnswer["upload"]> {
  parentPort?.postMessage(question);
  return new Promise((resolve) => parentPort?.once("message", ({ upload }: UploadAnswer) => resolve(upload)));
}

parentPort?.on(
  "message",
  async (message: UploadAnswer | (ThreadMessage & { readonly computation: keyof typeof COMPUTATIONS })) => {
    if (!("computation" in message)) return;
    // The cast is safe: the type above matches each computation to its kind's requests, and the driver sends no others.
    const result = await importingMachines(() => COMPUTATIONS[message.computation](message as never));
    // Collecting comes first, so that its time is charged to the person who made the garbage.
    collectGarbage();
    parentPort?.postMessage(result);
  },
);
