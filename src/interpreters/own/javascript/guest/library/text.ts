import { withCode } from "../system/errors.js";
import { encodeUtf8, host } from "../system/host.js";
import { Buffer, bufferOver } from "./buffer.js";

const ENCODINGS: ReadonlyMap<string, BufferEncoding> = new Map([
  ["utf-8", "utf-8"],
  ["utf8", "utf-8"],
  ["utf-16", "utf-16le"],
  ["utf-16le", "utf-16le"],
  ["latin1", "latin1"],
  ["iso-8859-1", "latin1"],
  ["ascii", "latin1"],
]);

export class TextEncoder {
  get encoding(): string {
    return "utf-8";
  }

  encode(text: unknown = ""): Uint8Array {
    return encodeUtf8(String(text));
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const written = bufferOver(target).write(text);
    return { read: host.decodeUtf8(target.subarray(0, written)).length, written };
  }
}

/** Counts the bytes at the end that begin a character and do not finish it. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let count = 1; count <= 3; count++) {
    const leadingOnes = Math.clz32(~((bytes[bytes.length - count] ?? 0) << 24));
    if (leadingOnes !== 1) return leadingOnes > count && leadingOnes <= 4 ? count : 0;
  }
  return 0;
}

export class TextDecoder {
  readonly encoding: BufferEncoding;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
  #held: Uint8Array = new Uint8Array(0);
  #isAtStart = true;

  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    const encoding = ENCODINGS.get(label.toLowerCase());
    if (encoding === undefined) {
      throw withCode(
        new RangeError(`The "${label}" encoding is not supported`),
        "ERR_ENCODING_NOT_SUPPORTED",
      );
    }
    this.encoding = encoding;
    this.fatal = fatal;
    this.ignoreBOM = ignoreBOM;
  }

  decode(input: ArrayBuffer | ArrayBufferView = new ArrayBuffer(0), { stream = false } = {}): string {
    const fresh = ArrayBuffer.isView(input) ? bufferOver(input) : Buffer.from(input);
    const all = this.#held.length === 0 ? fresh : Buffer.concat([this.#held, fresh]);
    const isUtf8 = this.encoding === "utf-8";
    const heldBytes = isUtf8 ? unfinishedBytes(all) : this.encoding === "utf-16le" ? all.length % 2 : 0;
    const whole = stream ? all.subarray(0, all.length - heldBytes) : all;
    this.#held = new Uint8Array(all.subarray(whole.length));

    const text = whole.toString(this.encoding);
    if (this.fatal && isUtf8 && !whole.equals(encodeUtf8(text))) {
      const error = new TypeError("The encoded data was not valid for encoding utf-8");
      throw withCode(error, "ERR_ENCODING_INVALID_ENCODED_DATA");
    }
    const dropsMark = this.#isAtStart && !this.ignoreBOM && text.startsWith("\uFEFF");
    this.#isAtStart = !stream || (this.#isAtStart && text === "");
    return dropsMark ? text.slice(1) : text;
  }
}
