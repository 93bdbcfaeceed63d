import {
  Counter,
  type CounterConfiguration,
  collectDefaultMetrics,
  Gauge,
  Histogram,
  Registry,
} from "prom-client";

// Every label's value is one of Tarpit's own words, so no user's text or id can reach a metric.

/** The buckets span the times from a one-line program on an idle bot to a long run behind a backlog. */
const SECONDS_BUCKETS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300];

const registry = new Registry();

export type MetricValues = Awaited<ReturnType<Registry["getMetricsAsJSON"]>>;

function metric<Label extends string>(
  name: string,
  label: Label,
  help: string,
): Omit<CounterConfiguration<Label>, "collect"> {
  return { name, help, labelNames: [label], registers: [registry] };
}

export const answerSeconds = new Histogram({
  ...metric(
    "tarpit_answer_seconds",
    "kind",
    "From a person's message to the prompt or answer that it led to.",
  ),
  buckets: SECONDS_BUCKETS,
});

export const jobWaitSeconds = new Histogram({
  ...metric("tarpit_job_wait_seconds", "queue", "How long a job was in its queue."),
  buckets: SECONDS_BUCKETS,
});

export const jobFailures = new Counter(
  metric("tarpit_job_failures_total", "queue", "Jobs that threw. The sweep queues their work again."),
);

export const stepsTaken = new Counter(
  metric("tarpit_steps_total", "language", "Steps that runs have taken."),
);

export const computeSeconds = new Counter(
  metric("tarpit_compute_seconds_total", "lane", "Time that runs have spent computing."),
);

export const chargedSeconds = new Counter(
  metric(
    "tarpit_charged_seconds_total",
    "lane",
    "Time that tasks of all kinds have cost, with loading and storing.",
  ),
);

export const runsFinished = new Counter(
  metric("tarpit_runs_finished_total", "outcome", "Runs that have ended, by how they ended."),
);

export const discordProblems = new Counter(
  metric("tarpit_discord_problems_total", "kind", "Bans, long rate limits, refusals and gateway faults."),
);

export const waitingRequests = new Gauge({
  name: "tarpit_discord_waiting_requests",
  help: "Messages that wait for one of Discord's rate limits.",
  registers: [registry],
});

/** The two gauges are read from the queues at each scrape. */
export const queueJobs = new Gauge(
  metric(
    "tarpit_queue_jobs",
    "queue",
    "Jobs that wait in a queue. Every process that serves the queue reports it.",
  ),
);

export const queueOldestSeconds = new Gauge(
  metric("tarpit_queue_oldest_seconds", "queue", "How long the next job in a queue has waited."),
);

/** The library's default wakes the process a hundred times a second, which costs more than all else when idle. */
const LAG_SAMPLE_MS = 250;
/** These gauges hold the time between two samples, of which only the excess is lag. */
const SAMPLED_LAG = /^nodejs_eventloop_lag_(min|max|mean|p\d+)_seconds$/;

export function collectProcessMetrics(): void {
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: LAG_SAMPLE_MS });
}

export async function readMetrics(): Promise<MetricValues> {
  const metrics = await registry.getMetricsAsJSON();
  for (const sample of metrics.flatMap(({ name, values }) => (SAMPLED_LAG.test(name) ? values : [])))
    sample.value = Math.max(0, sample.value - LAG_SAMPLE_MS / 1000);
  return metrics;
}
