import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { AggregatorRegistry, Gauge } from "prom-client";
import { messageOf, UserError } from "../errors.js";
import type { Log } from "../log.js";
import type { MonitorSettings } from "../settings/settings.js";
import type { MetricValues } from "./metrics.js";
import type { Probe } from "./probe.js";

/** This port is far from the playground's, since people give a second playground a port next to the first. */
const PREFERRED_PORT = 17274;
const LOOPBACK = "127.0.0.1";

/** Serves health, readiness and metrics for the processes of one `tarpit` command. */
export class Monitor {
  private readonly server: Server;

  /** `probes` maps process names to probes. The caller may add or replace probes later. */
  constructor(
    probes: ReadonlyMap<string, Probe>,
    private readonly log: Log,
    isHealthy: () => boolean = () => true,
  ) {
    this.server = createServer(
      getRequestListener(routes(probes, isHealthy).fetch, { overrideGlobalObjects: false }),
    );
  }

  /** Returns the URL. If the port is taken, a free one is used, because the bot matters more than its metrics. */
  async listen({ host = LOOPBACK, port }: MonitorSettings): Promise<string> {
    try {
      await once(this.server.listen(port ?? PREFERRED_PORT, host), "listening");
    } catch (error) {
      await once(this.server.listen(0, host), "listening").catch((cause: unknown) => {
        throw new UserError(`Cannot serve metrics (${messageOf(cause)}), so change TARPIT_MONITOR_HOST.`);
      });
      if (port !== undefined) this.log.warn({ error }, "TARPIT_MONITOR_PORT is taken, so another is used");
    }
    const { address, family, port: boundPort } = this.server.address() as AddressInfo;
    return `http://${family === "IPv6" ? `[${address}]` : address}:${boundPort}`;
  }

  async close(): Promise<void> {
    this.server.close().closeAllConnections();
  }
}

function routes(probes: ReadonlyMap<string, Probe>, isHealthy: () => boolean): Hono {
  const askAll = <Result>(ask: (probe: Probe, name: string) => Promise<Result>): Promise<Result[]> =>
    Promise.all([...probes].map(([name, probe]) => ask(probe, name)));
  return new Hono()
    .get("/", (context) => context.text("/healthz\n/readyz\n/metrics\n"))
    .get("/healthz", (context) =>
      isHealthy() ? context.text("ok\n") : context.text("The embedded database does not answer.\n", 503),
    )
    .get("/readyz", async (context) => {
      const answers = await askAll(async (probe, name) => [name, await probe.readiness()] as const);
      const isReady =
        answers.length > 0 && answers.every(([, checks]) => Object.values(checks).every(Boolean));
      return context.json({ ready: isReady, processes: Object.fromEntries(answers) }, isReady ? 200 : 503);
    })
    .get("/metrics", async (context) => {
      const merged = AggregatorRegistry.aggregate(
        await askAll(async (probe, name) => labelled(await withUpGauge(await probe.metrics()), name)),
      );
      return context.body(await merged.metrics(), 200, { "content-type": merged.contentType });
    });
}

/** A process that is down gives no metrics, and so could not say that it is down. */
async function withUpGauge(metrics: MetricValues): Promise<MetricValues> {
  const up = new Gauge({ name: "tarpit_process_up", help: "Whether the process is running.", registers: [] });
  up.set(metrics.length > 0 ? 1 : 0);
  return [...metrics, await up.get()];
}

/** Labels each value with its process. A sum over processes would drop whenever one of them restarted. */
function labelled(metrics: MetricValues, processName: string): object[] {
  return metrics.map((metric) => ({
    ...metric,
    values: metric.values.map((value) => ({ ...value, labels: { ...value.labels, process: processName } })),
  }));
}
