import { setTimeout as sleep } from "node:timers/promises";

/** Repeats an action until it succeeds. It gives up, and rejects, when `onFailure` throws or `signal` is aborted. */
export async function retry<Result>(
  action: () => Promise<Result>,
  intervalMs: number,
  onFailure: (error: unknown) => void,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      onFailure(error);
      await sleep(intervalMs, undefined, { signal });
    }
  }
}
