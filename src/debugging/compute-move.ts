import type { ThreadRequest } from "../runs/work.js";

export function computeMove(_request: ThreadRequest): unknown {
  return undefined;
}
