import { availableParallelism } from "node:os";

/** A worker has a thread for each of its two lanes, so it can keep two cores busy. */
const CORES_PER_WORKER = 2;
/** More workers than this would hold memory that a small server's bot never uses. */
const MAX_DEFAULT_WORKERS = 2;

export function defaultWorkerCount(): number {
  return Math.min(Math.ceil(availableParallelism() / CORES_PER_WORKER), MAX_DEFAULT_WORKERS);
}
