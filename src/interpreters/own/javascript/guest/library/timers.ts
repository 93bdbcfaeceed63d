import { aborted, checkCallback } from "../system/errors.js";
import { immediates, type Job, startTimer, stopTimer, type Timer } from "../system/event-loop.js";

/** Node treats a longer delay as no delay. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** A timer is listed once a program has turned it into a number, with which it may then clear it. */
const numbered = new Map<number, Timeout>();
let timerCount = 0;

class Handle<Held extends Job> {
  readonly #job: Held;

  constructor(job: Held) {
    this.#job = job;
  }

  protected get job(): Held {
    return this.#job;
  }

  ref(): this {
    this.#job.isHeld = true;
    return this;
  }

  unref(): this {
    this.#job.isHeld = false;
    return this;
  }

  hasRef(): boolean {
    return this.#job.isHeld;
  }
}

class Timeout extends Handle<Timer> {
  readonly #id = ++timerCount;
  readonly #delayMs: number;
  #isClosed = false;

  constructor(callback: unknown, delay: unknown, values: unknown[], repeats: boolean) {
    checkCallback(callback);
    const run = (): void => {
      try {
        callback.apply(this, values);
      } finally {
        if (repeats) this.refresh();
      }
    };
    super({ run, isHeld: true, turnMs: 0, dueMs: 0 });
    const delayMs = Number(delay);
    this.#delayMs = delayMs >= 1 && delayMs <= MAX_DELAY_MS ? Math.trunc(delayMs) : 1;
    startTimer(this.job, this.#delayMs);
  }

  refresh(): this {
    stopTimer(this.job);
    if (!this.#isClosed) startTimer(this.job, this.#delayMs);
    return this;
  }

  close(): this {
    this.#isClosed = true;
    numbered.delete(this.#id);
    return this.refresh();
  }

  [Symbol.toPrimitive](): number {
    numbered.set(this.#id, this);
    return this.#id;
  }
}

class Immediate extends Handle<Job> {
  constructor(callback: unknown, values: unknown[]) {
    checkCallback(callback);
    super({ run: () => callback.apply(this, values), isHeld: true });
    immediates.add(this.job);
  }

  close(): void {
    immediates.delete(this.job);
  }
}

function clearTimeout(timer: unknown): void {
  (timer instanceof Timeout ? timer : numbered.get(Number(timer)))?.close();
}

function setTimeout(callback: unknown, delay?: unknown, ...values: unknown[]): Timeout {
  return new Timeout(callback, delay, values, false);
}

function setInterval(callback: unknown, delay?: unknown, ...values: unknown[]): Timeout {
  return new Timeout(callback, delay, values, true);
}

function setImmediate(callback: unknown, ...values: unknown[]): Immediate {
  return new Immediate(callback, values);
}

function clearImmediate(immediate: unknown): void {
  if (immediate instanceof Immediate) immediate.close();
}

interface WaitOptions {
  readonly signal?: AbortSignal;
  readonly ref?: boolean;
}

function wait(delay?: unknown, value?: unknown, { signal, ref }: WaitOptions = {}): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw aborted();
    const timer = setTimeout(resolve, delay, value);
    if (ref === false) timer.unref();
    signal?.addEventListener("abort", () => {
      timer.close();
      reject(aborted());
    });
  });
}

function waitForTurn(value?: unknown): Promise<unknown> {
  return new Promise((resolve) => setImmediate(resolve, value));
}

export const PROMISIFIED: symbol = Symbol.for("nodejs.util.promisify.custom");
Object.defineProperty(setTimeout, PROMISIFIED, { value: wait });
Object.defineProperty(setImmediate, PROMISIFIED, { value: waitForTurn });

export const timers: object = {
  setTimeout,
  setInterval,
  setImmediate,
  clearTimeout,
  clearInterval: clearTimeout,
  clearImmediate,
};

export const timerPromises: object = {
  setTimeout: wait,
  setImmediate: waitForTurn,
  async *setInterval(delay?: unknown, value?: unknown, options?: WaitOptions): AsyncGenerator<unknown> {
    for (;;) yield await wait(delay, value, options);
  },
  scheduler: { wait, yield: waitForTurn },
};
