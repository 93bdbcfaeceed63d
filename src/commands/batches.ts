import { setTimeout as sleep } from "node:timers/promises";
import type { Resource } from "../resources.js";
import { retry } from "./retry.js";

/** A login brings an event for every server. Events are gathered for this long, and then share one statement. */
const GATHER_MS = 100;
const RETRY_INTERVAL_MS = 1000;

export interface Batches<Item> extends Resource {
  add(item: Item): void;
}

/** Applies items in batches, one batch at a time and each until it succeeds. Closing gives up whatever is left. */
export function inBatches<Item>(
  apply: (batch: readonly Item[], signal: AbortSignal) => Promise<void>,
  onFailure: (error: unknown) => void,
): Batches<Item> {
  const closing = new AbortController();
  const { signal } = closing;
  const gathered: Item[] = [];
  let last = Promise.resolve();

  async function applyGathered(): Promise<void> {
    await sleep(GATHER_MS, undefined, { signal });
    const batch = gathered.splice(0);
    await retry(() => apply(batch, signal), RETRY_INTERVAL_MS, onFailure, signal);
  }

  return {
    add(item): void {
      if (gathered.push(item) === 1) last = last.then(applyGathered).catch(() => undefined);
    },
    close(): Promise<void> {
      closing.abort();
      return last;
    },
  };
}
