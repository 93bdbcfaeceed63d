// Math.random, and the random parts of `crypto`. All of it follows from the run's seed.
import { checkCallback } from "../system/errors.js";
import { queueIo } from "../system/event-loop.js";
import { fillRandomly } from "../system/world.js";
import { Buffer } from "./buffer.js";

/** One call to the host brings enough for this many numbers. */
const BATCH_NUMBERS = 256;

const words = new Uint32Array(2 * BATCH_NUMBERS);
let unusedWords = 0;

/** The engine's own generator is seeded when the library is built, so every run would get the same numbers. */
export function random(): number {
  if (unusedWords === 0) unusedWords = fillRandomly(words).length;
  const high = (words[--unusedWords] ?? 0) >>> 11;
  return (high * 2 ** 32 + (words[--unusedWords] ?? 0)) / 2 ** 53;
}

function returnOrCallBack(value: unknown, callback: unknown): unknown {
  if (callback === undefined) return value;
  checkCallback(callback);
  return queueIo(() => callback(null, value));
}

function randomUUID(): string {
  const digit = (from: number, count: number): string => (from + Math.floor(random() * count)).toString(16);
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (kind) =>
    kind === "x" ? digit(0, 16) : digit(8, 4),
  );
}

export const webcrypto: object = { getRandomValues: fillRandomly, randomUUID };

export const randomCrypto: object = {
  ...webcrypto,
  webcrypto,
  randomFillSync: fillRandomly,
  randomBytes: (size: number, callback?: unknown): unknown =>
    returnOrCallBack(fillRandomly(Buffer.alloc(size)), callback),
  randomInt(...values: unknown[]): unknown {
    const [limit = 0, least = 0] = values.filter((value) => typeof value === "number").reverse();
    if (!(limit > least)) throw new RangeError('The value of "max" is out of range.');
    const callback = values.find((value) => typeof value === "function");
    return returnOrCallBack(least + Math.floor(random() * (limit - least)), callback);
  },
};
