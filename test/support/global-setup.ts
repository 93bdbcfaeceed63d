// Vitest runs this once for each suite that starts processes. It does the work that their start-ups would repeat.
import { once } from "node:events";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import getPort from "get-port";
import { Cluster, HOST, POLL_INTERVAL_MS } from "../../src/db/embedded/cluster.js";
import { startServer } from "../../src/db/embedded/server.js";
import { bundleInto } from "./bundle.js";
import { CHROMIUM, OPENSSL, PGBOUNCER, REDIS_SERVER, WASI_CLANG } from "./optional-tools.js";

/** Makes a data folder whose cluster exists and has no tables. */
async function createDataFolder(folder) {
  const cluster = new Cluster(folder);
  const server = await startServer(cluster, await getPort({ host: HOST }));
  const exited = once(server, "exit");
  while (!cluster.runningServer()?.isReady) {
    if (server.exitCode !== null) throw new Error(`PostgreSQL did not start; see ${cluster.logFile}.`);
    await sleep(POLL_INTERVAL_MS);
  }
  server.kill("SIGINT");
  await exited;
  // The tests kill processes but never the machine, so what a killed server has written is still there.
  appendFileSync(join(cluster.dir, "postgresql.auto.conf"), "fsync = off\n");
  return folder;
}

export async function setup(project) {
  const tools = {
    Redis: REDIS_SERVER,
    Chromium: CHROMIUM,
    PgBouncer: PGBOUNCER,
    OpenSSL: OPENSSL,
    "clang for WASI": WASI_CLANG,
  };
  const missing = Object.entries(tools)
    .flatMap(([name, path]) => (path ? [] : name))
    .join(" and ");
  if (missing && process.env.CI) throw new Error(`CI may not skip tests, so install ${missing}.`);

  const folder = mkdtempSync(join(tmpdir(), "tarpit-test-"));
  const [bundledCli, dataFolderTemplate] = await Promise.all([
    project.name === "e2e" ? bundleInto(join(folder, "bundle")) : undefined,
    createDataFolder(join(folder, "data")),
  ]);
  project.provide("bundledCli", bundledCli);
  project.provide("dataFolderTemplate", dataFolderTemplate);

  return () => {
    rmSync(folder, { recursive: true, force: true });
    if (missing) console.warn(`Skipped the suites that need ${missing}: not found on PATH.`);
  };
}
