import type { ThreadRequest } from "../runs/work.js";

export function computeCases(_request: ThreadRequest): unknown {
  return undefined;
}
