import { Fault } from "../kit/diagnostic.js";
import { describeBytes } from "../kit/text.js";

const utf8 = new TextEncoder();
/** One UTF-16 unit takes at most this many bytes in UTF-8. */
const MAX_BYTES_PER_UNIT = 3;
const MAX_ASCII = 0x7f;

/** What a program has written since output was last collected. Text is kept as UTF-8, and bytes as they are. */
export class Output {
  private buffer = new Uint8Array(256);
  private length = 0;
  private collectedBytes = 0;

  constructor(readonly maxBytes: number) {}

  get writtenBytes(): number {
    return this.collectedBytes + this.length;
  }

  restore(writtenBytes: number): void {
    this.collectedBytes = writtenBytes;
  }

  /** If the text would pass the output limit, this keeps the whole characters that fit and then faults. */
  write(text: string): void {
    const end = this.length + Math.min(text.length * MAX_BYTES_PER_UNIT, this.maxBytes - this.writtenBytes);
    if (end > this.buffer.length) this.grow(end);
    const { read, written } = utf8.encodeInto(text, this.buffer.subarray(this.length, end));
    this.length += written;
    if (read < text.length) throw this.overflow();
  }

  /** Writes the low eight bits. */
  writeByte(byte: number): void {
    if (this.writtenBytes >= this.maxBytes) throw this.overflow();
    if (this.length === this.buffer.length) this.grow(this.length + 1);
    this.buffer[this.length++] = byte;
  }

  /** If the bytes would pass the output limit, this keeps those that fit and then faults. */
  writeBytes(bytes: Uint8Array): void {
    const fitting = bytes.subarray(0, this.maxBytes - this.writtenBytes);
    if (this.length + fitting.length > this.buffer.length) this.grow(this.length + fitting.length);
    this.buffer.set(fitting, this.length);
    this.length += fitting.length;
    if (fitting.length < bytes.length) throw this.overflow();
  }

  /** The caller must have checked the code point with `isCharacter`. */
  writeCharacter(codePoint: number): void {
    if (codePoint <= MAX_ASCII) this.writeByte(codePoint);
    else this.write(String.fromCodePoint(codePoint));
  }

  collect(): Uint8Array {
    const bytes = this.buffer.slice(0, this.length);
    this.collectedBytes += this.length;
    this.length = 0;
    return bytes;
  }

  private overflow(): Fault {
    return new Fault("output_limit", `The program wrote more than ${describeBytes(this.maxBytes)}.`);
  }

  private grow(minBytes: number): void {
    const larger = new Uint8Array(Math.max(minBytes, 2 * this.buffer.length));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
