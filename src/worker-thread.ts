import { parentPort } from "node:worker_threads";
import { computeCases } from "./challenges/compute-cases.js";
import { computeMove } from "./debugger/compute-move.js";
import { computeSlice } from "./runs/compute-slice.js";

const COMPUTATIONS = { slice: computeSlice, challenge: computeCases, debug: computeMove };

// Each kind of request is built by the same folder that computes it, so their types agree.
parentPort?.on("message", (request: { readonly computation: keyof typeof COMPUTATIONS }) =>
  parentPort?.postMessage(COMPUTATIONS[request.computation](request as never)),
);
