import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import { collectProcessMetrics } from "../monitoring/metrics.js";
import { LANE_QUEUES } from "../queue/dispatch.js";
import type { Resources, Started } from "../resources.js";
import { openServices, probeRole } from "../services.js";
import type { Settings } from "../settings/settings.js";

export type Role = "bot" | "worker";

/** Starts one role in this process, loading only that role's libraries. */
export async function startRole(
  role: Role,
  settings: Settings,
  log: Log,
  resources: Resources,
): Promise<Started> {
  try {
    return await start(role, settings, log, resources);
  } catch (error) {
    if (error instanceof UserError) throw error;
    // Most likely a store went away between two steps of starting.
    log.error({ error }, "could not start");
    throw new UserError(`The ${role} could not start (${messageOf(error)}).`);
  }
}

async function start(role: Role, settings: Settings, log: Log, resources: Resources): Promise<Started> {
  const { databaseUrl, discordToken: token, discordApiUrl: apiUrl } = settings;
  if (databaseUrl === undefined) throw new Error("A role needs a database.");
  if (settings.monitor !== undefined) collectProcessMetrics();
  const services = await openServices(databaseUrl, settings, log, resources);
  if (role === "worker") {
    await (await import("../worker.js")).startWorker(services, resources);
    return { announcement: "The worker is running.", probe: probeRole(services, Object.values(LANE_QUEUES)) };
  }
  if (token === undefined) throw new Error("The bot needs a token.");
  return (await import("../bot.js")).startBot(services, { ...settings, token, apiUrl }, resources);
}
