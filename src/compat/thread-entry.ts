// The machine thread's entry point with the names and requests of 0.2.0.

import { parentPort } from "node:worker_threads";
import { computeMove } from "../debugger/compute-move.js";
import { importingMachines } from "../interpreters/kit/on-first-use.js";
import { computeSlice } from "../runs/compute-slice.js";
import { computeCases } from "./computations.js";

const COMPUTATIONS = { slice: computeSlice, challenge: computeCases, debug: computeMove };

parentPort?.on("message", async (request: { readonly computation: keyof typeof COMPUTATIONS }) =>
  parentPort?.postMessage(await importingMachines(() => COMPUTATIONS[request.computation](request as never))),
);
