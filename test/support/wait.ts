import { vi } from "vitest";

/** Waits for something to become true, and returns it. The timeout only ends a hung test. */
export function until(check) {
  return vi.waitUntil(check, { timeout: 60_000, interval: 10 });
}
