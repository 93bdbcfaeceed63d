// Modules that reach outside. Many interpreters import one for a feature that few programs use, so only a call fails.
import { withCode } from "../system/errors.js";

const NO_NETWORK = "an interpreter here has no network";
const NO_PROCESSES = "an interpreter here cannot start a process or a thread";
const NOT_INCLUDED = "this engine has only a part of Node's library";

/** `names` has a space between each two. */
function refusals(module: string, reason: string, names: string): Record<string, () => never> {
  const refusal = (name: string) =>
    function refuse(): never {
      throw withCode(new Error(`${module}${name} is not available: ${reason}.`), "ERR_ACCESS_DENIED");
    };
  return Object.fromEntries(names.split(" ").map((name) => [name, refusal(name)]));
}

const HTTP_NAMES = "get request createServer Agent Server";
const processes = refusals(
  "child_process.",
  NO_PROCESSES,
  "exec execSync execFile execFileSync spawn spawnSync fork",
);

/** Clearing the screen is what hobby interpreters most often start a process for, and chat needs none of it. */
function clearingOnly(name: string, result: unknown): unknown {
  return (command: string): unknown => (["clear", "cls"].includes(command) ? result : processes[name]?.());
}

export const ABSENT_MODULES: Readonly<Record<string, object>> = {
  child_process: {
    ...processes,
    execSync: clearingOnly("execSync", ""),
    spawnSync: clearingOnly("spawnSync", { status: 0, stdout: "", stderr: "" }),
  },
  cluster: { ...refusals("cluster.", NO_PROCESSES, "fork"), isPrimary: true, isMaster: true },
  worker_threads: {
    ...refusals("worker_threads.", NO_PROCESSES, "Worker"),
    isMainThread: true,
    parentPort: null,
    workerData: null,
  },
  dgram: refusals("dgram.", NO_NETWORK, "createSocket"),
  dns: refusals("dns.", NO_NETWORK, "lookup resolve"),
  http: refusals("http.", NO_NETWORK, HTTP_NAMES),
  http2: refusals("http2.", NO_NETWORK, "connect createServer"),
  https: refusals("https.", NO_NETWORK, HTTP_NAMES),
  net: refusals("net.", NO_NETWORK, "connect createConnection createServer Server Socket"),
  tls: refusals("tls.", NO_NETWORK, "connect createServer"),
  async_hooks: refusals("async_hooks.", NOT_INCLUDED, "AsyncLocalStorage AsyncResource createHook"),
  domain: refusals("domain.", NOT_INCLUDED, "create"),
  repl: refusals("repl.", NOT_INCLUDED, "start Recoverable"),
  v8: refusals("v8.", NOT_INCLUDED, "serialize deserialize setFlagsFromString getHeapStatistics"),
  zlib: refusals(
    "zlib.",
    NOT_INCLUDED,
    "gzip gunzip gzipSync gunzipSync deflate inflate deflateSync inflateSync",
  ),
};

export const absentCrypto: object = refusals(
  "crypto.",
  NOT_INCLUDED,
  "createHash createHmac createCipheriv createDecipheriv",
);
export const absentGlobals: object = refusals("", NO_NETWORK, "fetch");
