import { setTimeout as sleep } from "node:timers/promises";

/** The timeout only ends a hung test. */
const TIMEOUT_MS = 60_000;
const MIN_REST_MS = 10;
const MAX_REST_MS = 200;
/** A check that asks a database or runs `ps` would otherwise take a core from the processes that it waits for. */
const REST_TO_CHECK_RATIO = 4;
/** A long wait is checked less often, which makes it at most this much longer. */
const REST_TO_WAIT_RATIO = 0.03;

/** Waits for something to become true, and returns it. */
export async function until(check) {
  // The error is made before the wait, so that its stack names the test that is waiting.
  const timeout = new Error(`This did not become true: ${check}`);
  for (const startMs = performance.now(); ; ) {
    const checkStartMs = performance.now();
    const result = await check();
    if (result) return result;
    const [checkMs, waitMs] = [performance.now() - checkStartMs, checkStartMs - startMs];
    if (waitMs > TIMEOUT_MS) throw timeout;
    const restMs = Math.max(MIN_REST_MS, REST_TO_CHECK_RATIO * checkMs, REST_TO_WAIT_RATIO * waitMs);
    await sleep(Math.min(restMs, MAX_REST_MS));
  }
}

/** This stands in for `Promise.withResolvers`, which Node 20 lacks. */
export function withResolvers() {
  const resolvers = {};
  resolvers.promise = new Promise((resolve) => Object.assign(resolvers, { resolve }));
  return resolvers;
}
