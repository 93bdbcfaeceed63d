import { parentPort } from "node:worker_threads";
import { computeSlice, type SliceRequest } from "../runs/compute-slice.js";

parentPort?.on("message", (request: SliceRequest) => parentPort?.postMessage(computeSlice(request)));
