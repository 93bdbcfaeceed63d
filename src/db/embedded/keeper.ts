// The keeper is the process that runs the embedded server. It has its own process group, so Ctrl+C does not take
// the database from workers that are still finishing. If Tarpit is killed outright, the keeper stops the server.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../../errors.js";
import { hasLessFreeThan, MIN_FREE_BYTES } from "../disk.js";
import { Cluster } from "./cluster.js";
import { startServer } from "./server.js";

/** Once its parent has gone, the keeper asks this often whether any process still holds the server. */
const ORPHAN_POLL_INTERVAL_MS = 500;
/** These errors mean that another server is starting, is stopping or has the port, so a later try can succeed. */
const PASSING_CAUSES = /lock file .* already exists|pre-existing shared memory|TCP\/IP sockets/;

const [dataDir = "", port] = process.argv.slice(2);

try {
  const cluster = new Cluster(dataDir);
  const server = await startServer(cluster, Number(port));
  // The cause is not read from the log file, which a full disk would leave without it.
  let cause: string | undefined;
  server.stderr?.on("data", (bytes: Buffer) => {
    cause = [...String(bytes).matchAll(/(?:FATAL|PANIC): +(.*)/g)].at(-1)?.[1] ?? cause;
  });
  void stopWhenUnused(cluster);
  const [exitCode] = await once(server, "close");
  if (exitCode === 1 && !PASSING_CAUSES.test(cause ?? ""))
    throw new Error(`${cause}; see ${cluster.logFile}`);
} catch (error) {
  await new Promise((resolve) => process.send?.(explain(error), resolve));
}
process.exit();

function explain(error: unknown): string {
  if (error instanceof UserError) return error.message;
  const advice = hasLessFreeThan(MIN_FREE_BYTES, dataDir)
    ? ` Its disk is nearly full, so make ${MIN_FREE_BYTES / 2 ** 20} MiB free there, or move ${dataDir} to a larger disk.`
    : "";
  return `The embedded database cannot start (${messageOf(error)}).${advice}`;
}

async function stopWhenUnused(cluster: Cluster): Promise<never> {
  if (process.connected) await once(process, "disconnect");
  for (;;) {
    const server = cluster.runningServer();
    try {
      if (server?.isReady) await cluster.stopUnlessHeld(await cluster.connect(server.port));
    } catch {
      // The server is recovering or already stopping, so the loop looks again.
    }
    await sleep(ORPHAN_POLL_INTERVAL_MS);
  }
}
