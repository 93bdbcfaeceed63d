// The library that makes QuickJS look like Node. All of this folder runs inside the sandbox, and none of it in Tarpit.
// The build loads it once and saves the engine's memory, so nothing at a module's top level may depend on a run.
import path from "path-browserify";
import { GUEST_GLOBAL, type GuestCalls } from "../bridge.js";
import { headingOf } from "./engine/stack.js";
import { addGlobals } from "./globals.js";
import { inspect } from "./library/inspect.js";
import { announceExit, NODE_PATH, process } from "./library/process.js";
import { stdin } from "./library/stdio.js";
import { resolveImport, runMain, sourceOfImport } from "./modules/load.js";
import { EventLoop, trackRejection } from "./system/event-loop.js";
import { host, PENDING } from "./system/host.js";
import { readCommandLine, startClock } from "./system/world.js";

/** Node exits with this status if a module still awaits something when nothing is left to do. */
const UNSETTLED_STATUS = 13;
/** A longer message is cut, and the traceback has the rest. */
const MAX_MESSAGE_LENGTH = 160;
const ON_ONE_LINE = { breakLength: Infinity, compact: true };

function describe(error: unknown): [message: string, traceback: string] {
  try {
    const message = error instanceof Error ? headingOf(error) : `Uncaught ${inspect(error, ON_ONE_LINE)}`;
    const hasFrames = error instanceof Error && String(error.stack).includes("\n    at ");
    const isLong = message.length > MAX_MESSAGE_LENGTH || message.includes("\n");
    const [firstLine = ""] = message.slice(0, MAX_MESSAGE_LENGTH).split("\n");
    const whole = typeof error === "string" ? error : inspect(error);
    return [firstLine, hasFrames || isLong ? whole : ""];
  } catch {
    return ["The interpreter threw a value that cannot be shown.", ""];
  }
}

function crash(error: unknown): void {
  const description = describe(error);
  process.exitCode = 1;
  try {
    announceExit();
  } finally {
    host.crash(...description);
  }
}

function onError(error: unknown, origin = "uncaughtException"): void {
  try {
    if (process.emit("uncaughtException", error, origin)) return;
  } catch (laterError) {
    crash(laterError);
  }
  crash(error);
}

function main(): void {
  Reflect.deleteProperty(globalThis, GUEST_GLOBAL);
  startClock();
  const [entry = "", ...rest] = readCommandLine();
  const file = path.resolve(entry);
  process.argv = [NODE_PATH, file, ...rest];

  const loop = new EventLoop({
    isInputAwaited: () => stdin.isAwaited(),
    deliverInput: () => stdin.deliver(),
    onError,
    onRejection(reason, promise): void {
      if (!process.emit("unhandledRejection", reason, promise)) onError(reason, "unhandledRejection");
    },
  });

  let topLevel: Promise<unknown> | undefined;
  loop.call(() => {
    topLevel = runMain(file)?.catch(onError);
    // An ES module runs as a promise job, so its own jobs come before its ticks.
    if (topLevel) host.runJobs();
  });
  do {
    loop.run();
    loop.call(() => process.emit("beforeExit", process.exitCode ?? 0));
  } while (loop.isAlive());

  if (topLevel && host.promiseState(topLevel) === PENDING) process.exitCode ??= UNSETTLED_STATUS;
  loop.call(process.exit);
}

addGlobals();
const calls: GuestCalls = { main, resolveImport, sourceOfImport, trackRejection };
Reflect.set(globalThis, GUEST_GLOBAL, calls);
