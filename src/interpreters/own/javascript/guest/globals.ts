import structuredClone from "@ungap/structured-clone";
import { AbortController, AbortSignal } from "abort-controller";
import { addLocale } from "./engine/locale.js";
import { imitateStacks } from "./engine/stack.js";
import { absentGlobals } from "./library/absent.js";
import { Buffer } from "./library/buffer.js";
import { console } from "./library/console.js";
import { performance } from "./library/performance.js";
import { process } from "./library/process.js";
import { random, webcrypto } from "./library/random.js";
import { stderr, stdin, stdout } from "./library/stdio.js";
import { TextDecoder, TextEncoder } from "./library/text.js";
import { timers } from "./library/timers.js";

export function addGlobals(): void {
  Object.assign(globalThis, timers, absentGlobals, {
    AbortController,
    AbortSignal,
    Buffer,
    console,
    crypto: webcrypto,
    performance,
    structuredClone,
    TextDecoder,
    TextEncoder,
  });
  Object.assign(process, { stdin, stdout, stderr, openStdin: (): object => stdin.resume() });
  Math.random = random;
  imitateStacks();
  addLocale();
}
