import { Fault } from "../kit/fault.js";
import { describeBytes } from "../kit/text.js";

const utf8 = new TextEncoder();
/** The most that one UTF-16 unit takes in UTF-8. */
const MAX_BYTES_PER_UNIT = 3;
const MAX_ASCII = 0x7f;

/** What a program has written and its driver has not yet collected: text as UTF-8, bytes as they are. */
export class Output {
  private buffer = new Uint8Array(256);
  private length = 0;
  private collectedBytes = 0;

  constructor(private readonly maxBytes: number) {}

  get writtenBytes(): number {
    return this.collectedBytes + this.length;
  }

  restore(writtenBytes: number): void {
    this.collectedBytes = writtenBytes;
  }

  /** Past the limit, it keeps the whole characters that fit and faults. */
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

  /** The code point must be a character. */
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
