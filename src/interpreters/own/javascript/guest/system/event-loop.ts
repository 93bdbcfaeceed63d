// Node's event loop on the virtual clock: timers, then finished I/O, then immediates. Standard input comes last.
import { host } from "./host.js";
import { sleep, uptimeMs } from "./world.js";

type Callback = () => void;

export interface Job {
  readonly run: Callback;
  /** A job that is not held does not keep the program alive. */
  isHeld: boolean;
}

export interface Timer extends Job {
  /** Timers are ordered as if computing took no time, since it takes far longer here than in Node. */
  turnMs: number;
  dueMs: number;
}

export interface Listeners {
  isInputAwaited(): boolean;
  deliverInput(): void;
  onError(error: unknown): void;
  onRejection(reason: unknown, promise: Promise<unknown>): void;
}

/** A program that polls for input never runs out of timers. After this many turns without output, it is idle. */
const MAX_QUIET_TURNS = 1000;

let ticks: Callback[] = [];
let finishedIo: Callback[] = [];
export const immediates: Set<Job> = new Set();
/** The timer that is due next is last. */
const timers: Timer[] = [];
const rejections = new Map<Promise<unknown>, unknown>();
let turnMs = 0;
let quietTurns = 0;

export function queueTick(callback: Callback): void {
  ticks.push(callback);
}

export function queueIo(callback: Callback): void {
  finishedIo.push(callback);
}

export function noteOutput(): void {
  quietTurns = 0;
}

export function trackRejection(promise: Promise<unknown>, reason: unknown, isHandled: boolean): void {
  if (isHandled) rejections.delete(promise);
  else rejections.set(promise, reason);
}

export function startTimer(timer: Timer, delayMs: number): void {
  timer.turnMs = turnMs + delayMs;
  timer.dueMs = uptimeMs() + delayMs;
  let [low, high] = [0, timers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((timers[middle]?.turnMs ?? 0) > timer.turnMs) low = middle + 1;
    else high = middle;
  }
  timers.splice(low, 0, timer);
}

export function stopTimer(timer: Timer): void {
  const index = timers.lastIndexOf(timer);
  if (index >= 0) timers.splice(index, 1);
}

export class EventLoop {
  constructor(private readonly listeners: Listeners) {}

  /** Runs a callback, and then all that Node runs before the next one. */
  call(callback: Callback): void {
    this.attempt(callback);
    do {
      while (ticks.length > 0) {
        const batch = ticks;
        ticks = [];
        for (const tick of batch) this.attempt(tick);
      }
      while (!this.attempt(host.runJobs));
    } while (ticks.length > 0 || this.reportRejection());
  }

  /** Returns once nothing keeps the program alive. */
  run(): void {
    while (this.isAlive()) {
      this.wait();
      this.runTimers();
      const batch = finishedIo;
      finishedIo = [];
      for (const callback of batch) this.call(callback);
      for (const job of [...immediates]) if (immediates.delete(job)) this.call(job.run);
      if (++quietTurns >= MAX_QUIET_TURNS || !this.hasWork()) this.askForInput();
    }
  }

  isAlive(): boolean {
    return this.hasWork() || this.listeners.isInputAwaited();
  }

  private hasWork(): boolean {
    if (finishedIo.length > 0 || timers.findLast((timer) => timer.isHeld)) return true;
    for (const job of immediates) if (job.isHeld) return true;
    return false;
  }

  private wait(): void {
    const next = timers.at(-1);
    if (next === undefined) return;
    const isBusy = finishedIo.length > 0 || immediates.size > 0 || !this.hasWork();
    // Node takes over a millisecond to start its loop, so the first timers of no delay come before all else.
    if (!isBusy || next.turnMs <= 1) sleep(next.dueMs - uptimeMs());
  }

  private runTimers(): void {
    const first = timers.at(-1);
    if (first === undefined || first.dueMs > uptimeMs()) return;
    turnMs = first.turnMs;
    for (let next = timers.at(-1); next?.turnMs === turnMs; next = timers.at(-1)) {
      timers.pop();
      sleep(next.dueMs - uptimeMs());
      this.call(next.run);
    }
  }

  private askForInput(): void {
    quietTurns = 0;
    if (this.listeners.isInputAwaited()) this.call(this.listeners.deliverInput);
  }

  private attempt(callback: Callback): boolean {
    try {
      callback();
      return true;
    } catch (error) {
      this.listeners.onError(error);
      return false;
    }
  }

  private reportRejection(): boolean {
    for (const [promise, reason] of rejections) {
      rejections.delete(promise);
      this.attempt(() => this.listeners.onRejection(reason, promise));
      return true;
    }
    return false;
  }
}
