// The run's clock, randomness and command line, as WASI gives them.
import { host, linkWasi } from "./host.js";

const clockTimeGet = linkWasi("clock_time_get");
const pollOneoff = linkWasi("poll_oneoff");
const randomGet = linkWasi("random_get");
const argsSizesGet = linkWasi("args_sizes_get");
const argsGet = linkWasi("args_get");
export const procExit: (status: number) => void = linkWasi("proc_exit");

const MONOTONIC_CLOCK = 1;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
export const NS_PER_MS = 1e6;

/** WASI calls write their results here. It is large enough for a file's status. */
export const result: Uint8Array = new Uint8Array(64);
export const resultView: DataView = new DataView(result.buffer);

export function nowNs(): bigint {
  clockTimeGet(MONOTONIC_CLOCK, 0n, result);
  return resultView.getBigUint64(0, true);
}

/** Inside QuickJS, dates come from the run's clock too. */
export const VirtualDate: DateConstructor = globalThis.Date;

let startNs = 0n;

export function startClock(): void {
  startNs = nowNs();
}

export function uptimeMs(): number {
  return Number(nowNs() - startNs) / NS_PER_MS;
}

export function sleep(durationMs: number): void {
  if (!(durationMs > 0)) return;
  const subscription = new DataView(new ArrayBuffer(SUBSCRIPTION_BYTES));
  subscription.setUint32(16, MONOTONIC_CLOCK, true);
  subscription.setBigUint64(24, BigInt(Math.ceil(durationMs * NS_PER_MS)), true);
  pollOneoff(new Uint8Array(subscription.buffer), new Uint8Array(EVENT_BYTES), 1, result);
}

export function fillRandomly<View extends ArrayBufferView>(view: View): View {
  randomGet(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), view.byteLength);
  return view;
}

export function readCommandLine(): string[] {
  argsSizesGet(result, result.subarray(4));
  const text = new Uint8Array(resultView.getUint32(4, true));
  argsGet(new Uint8Array(4 * resultView.getUint32(0, true)), text);
  return host.decodeUtf8(text).split("\0").slice(0, -1);
}
