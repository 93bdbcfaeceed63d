import EventEmitter from "events";
import path from "path-browserify";
import { check, checkCallback, NOT_A_FOLDER, wrongType } from "../system/errors.js";
import { queueTick } from "../system/event-loop.js";
import { FOLDER, statusOf } from "../system/files.js";
import { print } from "../system/host.js";
import { nowNs, procExit, uptimeMs } from "../system/world.js";

/** The library imitates this release, and programs that check for a recent one accept it. */
const NODE_VERSION = "20.19.0";
export const NODE_PATH = "/usr/bin/node";
export const USER_ID = 1000;
const NS_PER_SECOND = 1_000_000_000n;
/** The real figure would need a walk over the heap, and programs only ever print it. */
const REPORTED_MEMORY_BYTES = 2 ** 24;

let workingFolder = "/";
let isExiting = false;

function hrtime([seconds, nanoseconds]: readonly [number, number] = [0, 0]): [number, number] {
  const elapsedNs = nowNs() - BigInt(seconds) * NS_PER_SECOND - BigInt(nanoseconds);
  return [Number(elapsedNs / NS_PER_SECOND), Number(elapsedNs % NS_PER_SECOND)];
}

function exit(code?: unknown): void {
  if (code !== undefined && code !== null) {
    if (!["number", "string"].includes(typeof code) || !Number.isInteger(Number(code))) {
      throw wrongType("code", "of type number", code);
    }
    process.exitCode = Number(code);
  }
  announceExit();
  procExit(Number(process.exitCode ?? 0) & 0xff);
}

class Process extends EventEmitter {
  exitCode: number | undefined;
  argv: string[] = [];
  argv0 = "node";
  execArgv: string[] = [];
  execPath: string = NODE_PATH;
  /** Every shell sets these, so programs use them unchecked. */
  env: Record<string, string | undefined> = { HOME: "/", PWD: "/", USER: "guest" };
  title = "node";
  pid = 1;
  ppid = 0;
  platform = "linux";
  arch = "x64";
  version = `v${NODE_VERSION}`;
  versions = { node: NODE_VERSION };
  release = { name: "node" };
  features = {};
  config = { variables: {} };

  // Programs take these from the object, as in `const { exit } = process`, so none of them uses `this`.
  exit: (code?: unknown) => void = exit;
  abort = (): void => procExit(134);
  hrtime: object = Object.assign(hrtime, { bigint: nowNs });
  uptime = (): number => uptimeMs() / 1000;
  cpuUsage = (): object => ({ user: Math.round(uptimeMs() * 1000), system: 0 });
  getuid = (): number => USER_ID;
  getgid = (): number => USER_ID;
  umask = (): number => 0o22;
  cwd = (): string => workingFolder;

  chdir = (folder: string): void => {
    if (statusOf(folder, "chdir").type !== FOLDER) check(NOT_A_FOLDER, "chdir", folder);
    workingFolder = path.resolve(folder);
  };

  nextTick = (callback: unknown, ...values: unknown[]): void => {
    checkCallback(callback);
    queueTick(() => callback(...values));
  };

  memoryUsage = (): object => {
    const bytes = REPORTED_MEMORY_BYTES;
    return { rss: bytes, heapTotal: bytes, heapUsed: bytes, external: 0, arrayBuffers: 0 };
  };

  emitWarning = (warning: unknown): void => {
    print(2, `${warning instanceof Error ? warning : `Warning: ${warning}`}\n`);
  };

  kill = (pid: number, signal: string | number = "SIGTERM"): boolean => {
    if (pid !== process.pid) throw Object.assign(new Error("kill ESRCH"), { code: "ESRCH" });
    if (signal !== 0 && !process.emit(String(signal), signal)) procExit(signal === "SIGINT" ? 130 : 143);
    return true;
  };

  get [Symbol.toStringTag](): string {
    return "process";
  }
}

export const process: Process = new Process();

// The packages for paths and streams look for these globals as they load.
Object.assign(globalThis, { process, global: globalThis });

/** Tells the listeners once, even if one of them exits again. */
export function announceExit(): void {
  if (isExiting) return;
  isExiting = true;
  process.emit("exit", process.exitCode ?? 0);
}
