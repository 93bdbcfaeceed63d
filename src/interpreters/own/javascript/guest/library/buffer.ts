// The `buffer` package, with what it lacks, and with UTF-8 left to the engine, which is much faster.
import * as library from "buffer";
import { encodeUtf8, host } from "../system/host.js";

export const Buffer: BufferConstructor = library.Buffer;
export type Buffer = globalThis.Buffer;

/** Node prints this much of a buffer. */
const SHOWN_BYTES = 50;

const { from, isEncoding } = Buffer;
const slowToString: Buffer["toString"] = Buffer.prototype.toString;
const slowFill: Buffer["fill"] = Buffer.prototype.fill;

function isUtf8(encoding: unknown): boolean {
  return encoding === undefined || encoding === "utf8" || encoding === "utf-8";
}

/** The buffer shares the bytes' memory. */
export function bufferOver(view: ArrayBufferView): Buffer {
  return Object.setPrototypeOf(
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength),
    Buffer.prototype,
  );
}

Object.assign(Buffer, {
  from(value: unknown, encoding?: unknown, length?: unknown): Buffer {
    if (typeof value === "string" && isUtf8(encoding)) return bufferOver(encodeUtf8(value));
    return Reflect.apply(from, Buffer, [value, encoding === "base64url" ? "base64" : encoding, length]);
  },
  isEncoding: (encoding: string): boolean => encoding === "base64url" || isEncoding(encoding),
});

Object.assign(Buffer.prototype, {
  equals(this: Buffer, other: Uint8Array): boolean {
    return Buffer.compare(this, other) === 0;
  },
  // The package fills a byte at a time, so clearing a large tape would take much of the step limit.
  fill(this: Buffer, value: unknown, ...rest: unknown[]): Buffer {
    const [start = 0, end = this.length] = rest;
    const isInside = (at: unknown): boolean => typeof at === "number" && at >= 0 && at <= this.length;
    const isPlain = typeof value === "number" && isInside(start) && isInside(end);
    return Reflect.apply(isPlain ? Uint8Array.prototype.fill : slowFill, this, [value, ...rest]);
  },
  [Symbol.for("nodejs.util.inspect.custom")](this: Buffer): string {
    const shown = this.toString("hex", 0, SHOWN_BYTES).replace(/..(?!$)/g, "$& ");
    const more = this.length - SHOWN_BYTES;
    return `<Buffer ${shown}${more > 0 ? ` ... ${more} more byte${more > 1 ? "s" : ""}` : ""}>`;
  },
  toString(this: Buffer, encoding?: BufferEncoding, start = 0, end: number = this.length): string {
    if (isUtf8(encoding)) return host.decodeUtf8(this.subarray(Math.max(0, start), Math.max(0, end)));
    if (encoding !== "base64url") return slowToString.call(this, encoding, start, end);
    const text = slowToString.call(this, "base64", start, end);
    return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  },
});

export const buffer: object = { ...library, atob, btoa, constants: { MAX_LENGTH: library.kMaxLength } };
