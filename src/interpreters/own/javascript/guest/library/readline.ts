// readline and readline/promises, as they behave when the input is no terminal.
import EventEmitter from "events";
import { StringDecoder } from "string_decoder";
import { aborted, withCode } from "../system/errors.js";
import { queueTick } from "../system/event-loop.js";
import { on } from "./events.js";
import { listensIf } from "./stdio.js";
import { PROMISIFIED } from "./timers.js";

type Source = NodeJS.ReadableStream;
type Sink = NodeJS.WritableStream | null | undefined;
type Answer = (line: string) => void;

interface Options {
  readonly input: Source;
  readonly output?: Sink;
  readonly prompt?: string;
}

interface QuestionOptions {
  readonly signal?: AbortSignal;
}

class LineReader extends EventEmitter {
  readonly input: Source;
  readonly output: Sink;
  readonly terminal = false;
  readonly history: string[] = [];
  line = "";
  cursor = 0;
  closed = false;
  paused = false;
  #prompt: string;
  #question: { readonly text: string; readonly answer: Answer } | undefined;
  #unfinished = "";
  #endedInReturn = false;

  constructor(source: Source | Options, output?: Sink) {
    super();
    const options: Options = "input" in source ? source : { input: source, output };
    this.input = options.input;
    this.output = options.output;
    this.#prompt = options.prompt ?? "> ";

    const decoder = new StringDecoder("utf8");
    const onData = (data: string | Uint8Array): void => this.#take(decoder.write(data));
    const onEnd = (): void => {
      // Unlike Node, this answers a question with a last line that has no ending, since Enter is implied in chat.
      if (this.#unfinished !== "") this.#take("\n");
      this.close();
    };
    const onError = (error: unknown): boolean => this.emit("error", error);
    const isHeard = (): boolean =>
      this.#question !== undefined || this.listenerCount("line") + this.listenerCount("close") > 1;
    listensIf.set(onData, isHeard).set(onEnd, isHeard);
    this.input.on("data", onData).on("end", onEnd).on("error", onError);
    this.once("close", () => this.input.off("data", onData).off("end", onEnd).off("error", onError));
    this.input.resume();
  }

  getPrompt(): string {
    return this.#prompt;
  }

  setPrompt(prompt: string): void {
    this.#prompt = prompt;
  }

  getCursorPos(): object {
    return { rows: 0, cols: this.#prompt.length };
  }

  prompt(): void {
    if (!this.closed) this.resume();
    this.output?.write(this.#question?.text ?? this.#prompt);
  }

  write(text: unknown): void {
    this.resume();
    if (text !== null && text !== undefined) this.#take(String(text));
  }

  pause(): this {
    if (this.paused) return this;
    this.input.pause();
    this.paused = true;
    this.emit("pause");
    return this;
  }

  resume(): this {
    if (!this.paused) return this;
    this.input.resume();
    this.paused = false;
    this.emit("resume");
    return this;
  }

  close(): void {
    if (this.closed) return;
    this.pause();
    this.closed = true;
    this.emit("close");
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown> {
    const events = on(this, "line", { close: ["close"] });
    return (async function* lines(): AsyncGenerator<unknown> {
      for await (const [line] of events) yield line;
    })();
  }

  protected ask(text: string, answer: Answer, signal: AbortSignal | undefined): void {
    if (this.closed) throw withCode(new Error("readline was closed"), "ERR_USE_AFTER_CLOSE");
    if (signal?.aborted) return;
    this.#question ??= { text, answer };
    signal?.addEventListener("abort", () => {
      if (this.#question?.answer === answer) this.#question = undefined;
    });
    this.prompt();
  }

  protected askForPromise(text: string, { signal }: QuestionOptions = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw aborted();
      signal?.addEventListener("abort", () => reject(aborted()));
      this.ask(text, resolve, signal);
    });
  }

  #take(text: string): void {
    if (text === "") return;
    const lines = text.slice(this.#endedInReturn && text.startsWith("\n") ? 1 : 0).split(/\r\n|\n|\r/);
    this.#endedInReturn = text.endsWith("\r");
    lines[0] = this.#unfinished + lines[0];
    this.#unfinished = lines.pop() ?? "";
    for (const line of lines) {
      const question = this.#question;
      this.#question = undefined;
      if (question) question.answer(line);
      else this.emit("line", line);
    }
  }
}

export class Interface extends LineReader {
  question(text: string, ...rest: [Answer?] | [QuestionOptions, Answer]): void {
    const [{ signal }, answer]: [QuestionOptions, Answer?] = rest.length === 2 ? rest : [{}, ...rest];
    if (typeof answer === "function") this.ask(text, answer, signal);
  }

  static {
    Object.defineProperty(Interface.prototype.question, PROMISIFIED, {
      value: Interface.prototype.askForPromise,
    });
  }
}

class PromisesInterface extends LineReader {
  question(text: string, options?: QuestionOptions): Promise<string> {
    return this.askForPromise(text, options);
  }
}

const KEY_NAMES: Readonly<Record<string, string>> = {
  "\r": "return",
  "\n": "enter",
  "\t": "tab",
  " ": "space",
};
const keyboards = new WeakSet<Source>();

function emitKeypressEvents(source: Source): void {
  if (keyboards.has(source)) return;
  keyboards.add(source);
  const decoder = new StringDecoder("utf8");
  function onData(data: string | Uint8Array): void {
    for (const sequence of decoder.write(data)) {
      const name = KEY_NAMES[sequence] ?? (/[a-z\d]/i.test(sequence) ? sequence.toLowerCase() : undefined);
      source.emit("keypress", sequence, {
        sequence,
        name,
        ctrl: false,
        meta: false,
        shift: /[A-Z]/.test(sequence),
      });
    }
  }
  listensIf.set(onData, () => source.listenerCount("keypress") > 0);
  source.on("data", onData);
}

function control(sink: Sink, codes: string, callback: unknown): boolean {
  sink?.write(codes.replaceAll("[", "\x1b["));
  if (typeof callback === "function") queueTick(() => callback(null));
  return true;
}

function move(distance: number, back: string, forward: string): string {
  return distance ? `[${Math.abs(distance)}${distance < 0 ? back : forward}` : "";
}

export const readlinePromises: object = {
  Interface: PromisesInterface,
  createInterface: (source: Source | Options, output?: Sink): object => new PromisesInterface(source, output),
};

export const readline: object = {
  Interface,
  createInterface: (source: Source | Options, output?: Sink): object => new Interface(source, output),
  promises: readlinePromises,
  emitKeypressEvents,
  clearLine: (sink: Sink, side: number, callback?: unknown): boolean =>
    control(sink, side < 0 ? "[1K" : side > 0 ? "[0K" : "[2K", callback),
  clearScreenDown: (sink: Sink, callback?: unknown): boolean => control(sink, "[0J", callback),
  cursorTo: (sink: Sink, x: number, y?: unknown, callback: unknown = y): boolean =>
    control(sink, typeof y === "number" ? `[${y + 1};${x + 1}H` : `[${x + 1}G`, callback),
  moveCursor: (sink: Sink, dx: number, dy: number, callback?: unknown): boolean =>
    control(sink, move(dx, "D", "C") + move(dy, "A", "B"), callback),
};
