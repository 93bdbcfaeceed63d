import { runtimeFault } from "../kit/diagnostic.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = "\ufeff";
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/**
 * The bytes that a program has been given and has not yet read. A machine asks whether a read is ready before it
 * reads, so a result never depends on how the input was cut into pieces.
 */
export class Input {
  private bytes: Uint8Array = new Uint8Array();
  private cursor = 0;
  /** How much of the run's whole input came before `bytes`. */
  private earlierBytes = 0;
  private hasEnded = false;

  get readBytes(): number {
    return this.earlierBytes + this.cursor;
  }

  /** How much of the run's whole input has been given so far. */
  get fedBytes(): number {
    return this.earlierBytes + this.bytes.length;
  }

  /** Continues a run that has already read this many bytes. The next `feed` must start after them. */
  restore(readBytes: number): void {
    this.earlierBytes = readBytes;
  }

  feed(more: Uint8Array): void {
    const unread = this.bytes.subarray(this.cursor);
    this.earlierBytes += this.cursor;
    this.cursor = 0;
    this.bytes = new Uint8Array(unread.length + more.length);
    this.bytes.set(unread);
    this.bytes.set(more, unread.length);
  }

  end(): void {
    this.hasEnded = true;
  }

  areLinesReady(count: number): boolean {
    if (this.hasEnded) return true;
    let from = this.cursor;
    for (let found = 0; found < count; found++) {
      from = this.bytes.indexOf(LINE_FEED, from) + 1;
      if (from === 0) return false;
    }
    return true;
  }

  /** Returns the next line without its line ending, or `undefined` once input has ended. */
  readLine(): string | undefined {
    const lineFeed = this.bytes.indexOf(LINE_FEED, this.cursor);
    const text = this.take(lineFeed < 0 ? this.bytes.length : lineFeed + 1);
    return text === "" ? undefined : text.replace(/\r?\n$/, "");
  }

  /** Reads bytes as they were given, up to the end of a line. Returns `undefined` if they have not all arrived. */
  readBytesOfLine(maxBytes: number): Uint8Array | undefined {
    const next = this.bytes.subarray(this.cursor, this.cursor + maxBytes);
    const lineFeed = next.indexOf(LINE_FEED);
    if (lineFeed < 0 && next.length < maxBytes && !this.hasEnded) return undefined;
    const line = lineFeed < 0 ? next : next.subarray(0, lineFeed + 1);
    this.cursor += line.length;
    return line;
  }

  /** Copies what has been given from this place in the run's whole input, which must not have been read yet. */
  copyFrom(startByte: number): Uint8Array {
    return this.bytes.slice(startByte - this.earlierBytes);
  }

  isCharacterReady(): boolean {
    return this.hasEnded || this.nextCharacterEnd() <= this.bytes.length;
  }

  /** Returns the next code point, or `undefined` once input has ended. CRLF is read as one line feed. */
  readCharacter(): number | undefined {
    const text = this.take(Math.min(this.nextCharacterEnd(), this.bytes.length));
    return text === "\r\n" ? LINE_FEED : text.codePointAt(0);
  }

  /** Whether the byte that lies `ahead` places after the next one has arrived, or input has ended. */
  isByteReady(ahead = 0): boolean {
    return this.hasEnded || this.cursor + ahead < this.bytes.length;
  }

  peekByte(ahead: number): number | undefined {
    return this.bytes[this.cursor + ahead];
  }

  /** Returns the next byte exactly as it was given, or `undefined` once input has ended. */
  readByte(): number | undefined {
    return this.cursor < this.bytes.length ? this.bytes[this.cursor++] : undefined;
  }

  /** Passes over bytes that were peeked at. */
  skipBytes(count: number): void {
    this.cursor += count;
  }

  /** Whether input has ended, so that all the rest of it can be read at once. */
  isRestReady(): boolean {
    return this.hasEnded;
  }

  readRest(): Uint8Array {
    const rest = this.bytes.subarray(this.cursor);
    this.cursor = this.bytes.length;
    return rest;
  }

  /** CRLF is read as one line feed. */
  readRestAsText(): string {
    return this.take(this.bytes.length).replaceAll("\r\n", "\n");
  }

  /** The result is past the end of `bytes` when part of the character has not arrived yet. */
  private nextCharacterEnd(): number {
    const { bytes, cursor } = this;
    const startsWithMark =
      this.readBytes === 0 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const start = startsWithMark ? 3 : cursor;
    const first = bytes[start] ?? 0;
    if (first === CARRIAGE_RETURN) return start + ((bytes[start + 1] ?? LINE_FEED) === LINE_FEED ? 2 : 1);
    return start + (first < 0xc0 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4);
  }

  private take(end: number): string {
    const isFirstRead = this.readBytes === 0;
    const text = decode(this.bytes.subarray(this.cursor, end));
    this.cursor = end;
    return isFirstRead && text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
  }
}

function decode(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    throw runtimeFault(
      "The input is not UTF-8 text.",
      undefined,
      "If it is in Windows-1252, save it as UTF-8.",
    );
  }
}
