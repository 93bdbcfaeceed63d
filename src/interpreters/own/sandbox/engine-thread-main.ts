// The entry point of an engine thread. It runs one guest at a time, and blocks inside it while the guest is paused.
import { parentPort, workerData } from "node:worker_threads";
import { failure } from "../../kit/diagnostic.js";
import type { EngineInterpreter } from "../interpreter.js";
import { BadModule } from "../wasm/reader.js";
import { Channel } from "./channel.js";
import { DRIVERS } from "./drivers.js";
import type { EngineDriver } from "./engine.js";
import { collectGarbage, GarbageWatch } from "./garbage.js";
import { Guest, type GuestReport } from "./guest.js";
import type { Broken, Compiled, Order, Report, Request } from "./messages.js";
import { readThreadMs } from "./thread-time.js";

/** A guest with very slow steps pauses early, or it would be cut off at the time limit with its output unreported. */
const MAX_UNREPORTED_MS = 2000;

const channel = new Channel<Compiled | Report | Broken, Order>(workerData);

async function importDriver({ engine }: EngineInterpreter): Promise<EngineDriver> {
  return (await DRIVERS[engine]()).driver;
}

async function compile({ interpreter, known }: Request & { kind: "compile" }): Promise<Compiled> {
  const driver = await importDriver(interpreter);
  try {
    return { kind: "compiled", module: known ?? driver.compile(interpreter) };
  } catch (error) {
    if (error instanceof BadModule) return failure("runtime_error", { message: error.message });
    throw error;
  }
}

async function run({ module, world, go }: Request & { kind: "start" }): Promise<Report> {
  const driver = await importDriver(world.interpreter);
  let reportedMs = readThreadMs();
  function withTime(report: GuestReport): Report {
    const threadMs = readThreadMs() - reportedMs;
    reportedMs += threadMs;
    return { ...report, threadMs };
  }
  const garbage = new GarbageWatch();
  const guest = new Guest(
    world,
    (report) => {
      channel.send(withTime(report));
      garbage.collectIfGrown(report.heldBytes);
      return channel.receive() ?? { kind: "stop" };
    },
    () => readThreadMs() - reportedMs > MAX_UNREPORTED_MS,
  );
  return withTime(guest.runToEnd(go, () => driver.run(module, world.interpreter, guest)));
}

parentPort?.on("message", async (request: Request) => {
  try {
    channel.send(await (request.kind === "compile" ? compile(request) : run(request)));
  } catch (error) {
    channel.send({ kind: "broken", error });
  }
  if (request.kind === "start" || request.known === undefined) setImmediate(collectGarbage);
});
