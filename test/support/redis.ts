import { spawn } from "node:child_process";
import { once } from "node:events";
import getPort from "get-port";
import { REDIS_SERVER } from "./optional-tools.js";
import { scratchFolder } from "./scratch.js";
import { until } from "./wait.js";

/** Starts a real Redis that keeps nothing, so that restarting it loses every job. */
export async function startRedis(port) {
  const chosenPort = port ?? (await getPort({ host: "127.0.0.1" }));
  const server = spawn(REDIS_SERVER, ["--bind", "127.0.0.1", "--port", String(chosenPort), "--save", ""], {
    cwd: scratchFolder(),
  });
  const exited = once(server, "exit");
  let log = "";
  server.stdout.on("data", (text) => {
    log += text;
  });
  await until(() => log.includes("Ready to accept connections"));
  return {
    pid: server.pid,
    port: chosenPort,
    url: `redis://127.0.0.1:${chosenPort}`,
    async stop() {
      server.kill("SIGKILL");
      await exited;
    },
  };
}
