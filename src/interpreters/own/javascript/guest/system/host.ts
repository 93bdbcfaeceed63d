import { HOST_GLOBAL, type HostCalls } from "../../bridge.js";

const link: <Call>(name: string) => Call = Reflect.get(globalThis, HOST_GLOBAL);
Reflect.deleteProperty(globalThis, HOST_GLOBAL);

export const host: Omit<HostCalls, "link"> = {
  addressOf: link("addressOf"),
  encodeUtf8: link("encodeUtf8"),
  decodeUtf8: link("decodeUtf8"),
  print: link("print"),
  evaluateScript: link("evaluateScript"),
  evaluateModule: link("evaluateModule"),
  runJobs: link("runJobs"),
  promiseState: link("promiseState"),
  promiseResult: link("promiseResult"),
  classOf: link("classOf"),
  crash: link("crash"),
};

/** A WASI call gives 0, or the number of its error. */
export const linkWasi: (name: string) => (...values: (number | bigint | Uint8Array)[]) => number = link;

export const PENDING = 0;
export const REJECTED = 2;

const toWellFormed: (this: string) => string = Reflect.get(String.prototype, "toWellFormed");

export function encodeUtf8(text: string): Uint8Array {
  return host.encodeUtf8(toWellFormed.call(text));
}

export function print(fd: 1 | 2, text: string): void {
  host.print(fd, toWellFormed.call(text));
}
