import { setTimeout as sleep } from "node:timers/promises";
import { vi } from "vitest";

/** The timeout only ends a hung test. */
const POLLING = { timeout: 60_000, interval: 10 };
/** A check that asks a database or runs `ps` would otherwise take a core from the processes that it waits for. */
const REST_TO_CHECK_RATIO = 4;
const MAX_REST_MS = 200;

/** Waits for something to become true, and returns it. */
export function until(check) {
  return vi.waitUntil(async () => {
    const startMs = performance.now();
    const result = await check();
    if (!result) await sleep(Math.min(REST_TO_CHECK_RATIO * (performance.now() - startMs), MAX_REST_MS));
    return result;
  }, POLLING);
}
