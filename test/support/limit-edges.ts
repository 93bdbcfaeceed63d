import { expect } from "vitest";
import { execute } from "./execute.js";

const STATUSES = { maxSteps: "step_limit", maxOutputBytes: "output_limit", maxMemoryBytes: "memory_limit" };

/** Checks that a program ends well when each limit is exactly what it needs, and meets the limit with one less. */
export function expectLimitsAtEdge(language, source, needs) {
  for (const [limit, needed] of Object.entries(needs)) {
    expect([limit, execute(language, source, { [limit]: needed }).status]).toEqual([limit, "ok"]);
    expect([limit, execute(language, source, { [limit]: needed - 1 }).status]).toEqual([
      limit,
      STATUSES[limit],
    ]);
  }
}
