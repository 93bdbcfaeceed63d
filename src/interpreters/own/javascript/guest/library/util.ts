import "./process.js";
import { parseArgs } from "@pkgjs/parseargs";
import { checkCallback, wrongType } from "../system/errors.js";
import { queueTick } from "../system/event-loop.js";
import { Buffer } from "./buffer.js";
import { format, formatWithOptions, inspect, stripVTControlCharacters } from "./inspect.js";
import { TextDecoder, TextEncoder } from "./text.js";
import { PROMISIFIED } from "./timers.js";
import { isDeeplyEqual, types } from "./types.js";

function promisify(original: unknown): unknown {
  if (typeof original !== "function") throw wrongType("original", "of type function", original);
  function promised(this: unknown, ...values: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const settle = (error: unknown, value: unknown): void => (error ? reject(error) : resolve(value));
      Reflect.apply(original as () => void, this, [...values, settle]);
    });
  }
  return Reflect.get(original, PROMISIFIED) ?? promised;
}

function callbackify(original: (...values: unknown[]) => Promise<unknown>): unknown {
  return function withCallback(this: unknown, ...values: unknown[]): void {
    const callback = values.pop();
    checkCallback(callback);
    original.apply(this, values).then(
      (value) => queueTick(() => callback(null, value)),
      (error) => queueTick(() => callback(error)),
    );
  };
}

function inherits(child: { prototype: object }, parent: { prototype: object }): void {
  Object.defineProperty(child, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

function styleText(styles: string | string[], text: string): string {
  return [styles].flat().reduceRight((styled, style) => {
    const [open, close] = Reflect.get(inspect.colors, style);
    return `\x1b[${open}m${styled}\x1b[${close}m`;
  }, text);
}

/** Node has dropped most of these since, but older interpreters use them. */
const OLD_CHECKS = {
  ...Object.fromEntries(
    ["Boolean", "Function", "Number", "String", "Symbol", "Undefined"].map((name) => [
      `is${name}`,
      (value: unknown): boolean => typeof value === name.toLowerCase(),
    ]),
  ),
  isArray: Array.isArray,
  isBuffer: Buffer.isBuffer,
  isError: (value: unknown): boolean => value instanceof Error,
  isRegExp: (value: unknown): boolean => value instanceof RegExp,
  isNull: (value: unknown): boolean => value === null,
  isNullOrUndefined: (value: unknown): boolean => value === null || value === undefined,
  isObject: (value: unknown): boolean => typeof value === "object" && value !== null,
  isPrimitive: (value: unknown): boolean => value !== Object(value),
};

export const util: object = {
  ...OLD_CHECKS,
  _extend: Object.assign,
  callbackify,
  debuglog: (): unknown => (): undefined => undefined,
  deprecate: (original: unknown): unknown => original,
  format,
  formatWithOptions,
  inherits,
  inspect,
  isDeepStrictEqual: (left: unknown, right: unknown): boolean => isDeeplyEqual(left, right, true),
  parseArgs,
  promisify: Object.assign(promisify, { custom: PROMISIFIED }),
  stripVTControlCharacters,
  styleText,
  TextDecoder,
  TextEncoder,
  types,
};
