import { existsSync } from "node:fs";
import { EmbeddedDatabase } from "../db/embedded/embedded-database.js";
import { UserError } from "../errors.js";
import { createLog, type Log } from "../log.js";
import { Monitor } from "../monitoring/monitor.js";
import type { Probe } from "../monitoring/probe.js";
import type { Resources, Started } from "../resources.js";
import { readEnvironment } from "../settings/environment.js";
import { readSettings, type Settings } from "../settings/settings.js";
import { WITHOUT_INTENT } from "../text/without-intent.js";
import { checkPooler } from "./check-pooler.js";
import type { Role } from "./role.js";
import { runProcess } from "./run-process.js";
import { Supervised } from "./supervised.js";

/** Service managers commonly kill a process ten seconds after asking it to stop. */
const DRAIN_MS = 9000;
const PARENT_POLL_INTERVAL_MS = 1000;

/** npm runs a script through a shell, which dies of a signal sent to npm and does not pass it on. */
export function stopWithParent(): void {
  const parentPid = process.ppid;
  const check = (): void => {
    if (process.ppid !== parentPid) process.kill(process.pid, "SIGTERM");
  };
  setInterval(check, PARENT_POLL_INTERVAL_MS).unref();
}

/** Carries out `tarpit`, `tarpit bot` or `tarpit worker`, and returns once everything has stopped. */
export async function launch(role: Role | "all"): Promise<void> {
  const settings = readSettings(readEnvironment());
  const log = createLog(role === "all" ? "supervisor" : role, settings.logLevel);
  const announce = (text: string): void => console.log(`${text}\nPress Ctrl+C to stop.`);
  await runProcess({
    log,
    drainMs: DRAIN_MS,
    announce,
    start: (resources) => start(role, settings, log, resources),
  });
}

async function start(role: Role | "all", given: Settings, log: Log, resources: Resources): Promise<Started> {
  await checkPooler(given, log, role);
  const { embedded, ...database } = await findDatabase(given, log, resources);
  const { databaseUrl } = database;
  const needsPlayground = role !== "worker" && given.discordToken === undefined;
  const playground = needsPlayground
    ? await (await import("../playground/playground.js")).startPlayground(databaseUrl, given, log, resources)
    : undefined;
  // The shard settings are dropped for the playground, whose servers could fall on a shard that is not listed.
  const settings = { ...given, ...database, ...(playground && { ...playground.login, shards: undefined }) };

  const probes = new Map<string, Probe>();
  const isHealthy = (): boolean => embedded?.isHealthy ?? true;
  const monitorUrl =
    settings.monitor && (await resources.add(new Monitor(probes, log, isHealthy)).listen(settings.monitor));
  const started =
    role === "all"
      ? await supervise(settings, log, resources, probes)
      : await (await import("./role.js")).startRole(role, settings, log, resources);
  if (started.probe !== undefined) probes.set(role, started.probe);
  // Resources close in reverse order, so a process stops reporting ready before anything else closes.
  resources.add({ close: async () => probes.clear() });

  const note = settings.playgroundAllowsMessageContent === false ? `${WITHOUT_INTENT}\n` : "";
  const greeting =
    playground === undefined
      ? started.announcement
      : `${note}No DISCORD_TOKEN is set, so Tarpit is running in its playground:\n${playground.url}`;
  return {
    ...started,
    announcement: monitorUrl ? `${greeting}\nHealth and metrics: ${monitorUrl}` : greeting,
  };
}

async function findDatabase(
  { databaseUrl, databaseDisk, dataDir }: Settings,
  log: Log,
  resources: Resources,
): Promise<{ databaseUrl: string; databaseDisk: string | undefined; embedded?: EmbeddedDatabase }> {
  if (databaseDisk !== undefined && !existsSync(databaseDisk))
    throw new UserError(`There is no folder ${databaseDisk}, so change TARPIT_DATABASE_DISK.`);
  if (databaseUrl !== undefined) return { databaseUrl, databaseDisk };
  const embedded = resources.add(new EmbeddedDatabase(dataDir, log));
  const url = await embedded.open();
  embedded.watch();
  return { databaseUrl: url, databaseDisk: databaseDisk ?? dataDir, embedded };
}

async function supervise(
  settings: Settings,
  log: Log,
  resources: Resources,
  probes: Map<string, Probe>,
): Promise<Started> {
  const bot = new Supervised("bot", settings, log);
  const workerSettings = { ...settings, discordToken: undefined };
  const workers = Array.from(
    { length: settings.workerCount },
    () => new Supervised("worker", workerSettings, log),
  );
  probes.set("bot", bot);
  for (const [index, worker] of workers.entries()) probes.set(`worker-${index + 1}`, worker);
  resources.add({
    close: async () => void (await Promise.all([bot, ...workers].map((child) => child.close()))),
  });
  const [announcement] = await Promise.all([bot.start(), ...workers.map((worker) => worker.start())]);
  return { announcement };
}
