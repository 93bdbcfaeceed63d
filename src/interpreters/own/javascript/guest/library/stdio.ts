// process.stdin, process.stdout and process.stderr. None of them is a terminal.
import { wrongType } from "../system/errors.js";
import { noteOutput, queueTick } from "../system/event-loop.js";
import { transfer } from "../system/files.js";
import { host, print } from "../system/host.js";
import { takeInput } from "../system/input.js";
import { Buffer, bufferOver } from "./buffer.js";
import { Readable, Writable } from "./stream.js";

const INPUT_EVENTS = ["data", "readable", "end", "close"];

/** A listener that is listed here says for itself whether input could still change anything. */
export const listensIf: WeakMap<object, () => boolean> = new WeakMap();

export class Input extends Readable {
  readonly fd = 0;
  isRaw = false;
  #isAsked = false;
  #isHeld = true;
  /** In raw mode, the rest of a line waits here and arrives one key at a time. */
  #keys: string[] = [];

  override _read(): void {
    this.#isAsked = true;
  }

  setRawMode(isRaw: unknown): this {
    this.isRaw = Boolean(isRaw);
    return this;
  }

  ref(): this {
    this.#isHeld = true;
    return this;
  }

  unref(): this {
    this.#isHeld = false;
    return this;
  }

  /** Node would also wait for input that nothing hears, but nobody should be asked for that. */
  isAwaited(): boolean {
    if (!this.#isAsked || !this.#isHeld || this.destroyed) return false;
    if (!this.readableFlowing && this.listenerCount("readable") === 0) return false;
    return INPUT_EVENTS.some((event) =>
      this.listeners(event).some((each) => listensIf.get(each)?.() ?? true),
    );
  }

  deliver(): void {
    this.#isAsked = false;
    if (this.#keys.length === 0) {
      const line = takeInput();
      if (line.length === 0 || !this.isRaw) {
        this.push(line.length === 0 ? null : bufferOver(line));
        return;
      }
      // A terminal in raw mode sends a carriage return for Enter.
      this.#keys = [...host.decodeUtf8(line).replace(/\r?\n/, "\r")].reverse();
    }
    this.push(Buffer.from(this.#keys.pop() ?? ""));
  }
}

export class Output extends Writable {
  #encoding: string | undefined;

  constructor(readonly fd: 1 | 2) {
    super();
  }

  /** Interpreters write a character at a time, so this skips the stream's buffering. */
  override write(chunk: unknown, encoding?: unknown, callback: unknown = encoding): boolean {
    if (typeof chunk === "string") {
      const chosen = typeof encoding === "string" ? encoding : this.#encoding;
      if (chosen === undefined) print(this.fd, chunk);
      else transfer("write", this.fd, Buffer.from(chunk, chosen as BufferEncoding));
    } else if (chunk instanceof Uint8Array) transfer("write", this.fd, chunk);
    else throw wrongType("chunk", "of type string or an instance of Buffer or Uint8Array", chunk);
    noteOutput();
    if (typeof callback === "function") queueTick(() => callback());
    return true;
  }

  override _write(chunk: Uint8Array, _encoding: string, done: () => void): void {
    this.write(chunk);
    done();
  }

  override setDefaultEncoding(encoding: BufferEncoding): this {
    this.#encoding = encoding;
    return super.setDefaultEncoding(encoding);
  }

  /** Node's output is a socket, on which this changes only what is read. */
  setEncoding(): this {
    return this;
  }

  // A program that takes a terminal for granted calls these. Chat has no cursor, so they only call back.
  clearLine: (...values: unknown[]) => boolean = callBack;
  clearScreenDown: (...values: unknown[]) => boolean = callBack;
  cursorTo: (...values: unknown[]) => boolean = callBack;
  moveCursor: (...values: unknown[]) => boolean = callBack;
}

function callBack(...values: unknown[]): boolean {
  const callback = values.at(-1);
  if (typeof callback === "function") queueTick(() => callback());
  return true;
}

export const stdin: Input = new Input();
export const stdout: Output = new Output(1);
export const stderr: Output = new Output(2);

export const tty: object = { isatty: (): boolean => false, ReadStream: Input, WriteStream: Output };
