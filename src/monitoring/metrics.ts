import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

// Every label's value is one of Tarpit's own words, so no user's text or id can reach a metric.

/** From an idle one-line program to a long run behind a backlog. */
const SECONDS_BUCKETS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300];

const registry = new Registry();
const registers = [registry];

export type MetricValues = Awaited<ReturnType<Registry["getMetricsAsJSON"]>>;

export const answerSeconds = new Histogram({
  name: "tarpit_answer_seconds",
  help: "From a person's message to the prompt or answer that it led to.",
  labelNames: ["kind"],
  buckets: SECONDS_BUCKETS,
  registers,
});

export const jobWaitSeconds = new Histogram({
  name: "tarpit_job_wait_seconds",
  help: "How long a job was in its queue.",
  labelNames: ["queue"],
  buckets: SECONDS_BUCKETS,
  registers,
});

export const jobFailures = new Counter({
  name: "tarpit_job_failures_total",
  help: "Jobs that threw. The sweep queues their work again.",
  labelNames: ["queue"],
  registers,
});

export const stepsTaken = new Counter({
  name: "tarpit_steps_total",
  help: "Steps that runs have taken.",
  labelNames: ["language"],
  registers,
});

export const computeSeconds = new Counter({
  name: "tarpit_compute_seconds_total",
  help: "Time that runs have spent computing.",
  labelNames: ["lane"],
  registers,
});

export const runsFinished = new Counter({
  name: "tarpit_runs_finished_total",
  help: "Runs that have ended, by how they ended.",
  labelNames: ["outcome"],
  registers,
});

/** These two are read from the queues at each scrape. */
export const queueJobs = new Gauge({
  name: "tarpit_queue_jobs",
  help: "Jobs that wait in a queue. Every process that serves the queue reports it.",
  labelNames: ["queue"],
  registers,
});

export const queueOldestSeconds = new Gauge({
  name: "tarpit_queue_oldest_seconds",
  help: "How long the next job in a queue has waited.",
  labelNames: ["queue"],
  registers,
});

export function collectProcessMetrics(): void {
  collectDefaultMetrics({ register: registry });
}

export function readMetrics(): Promise<MetricValues> {
  return registry.getMetricsAsJSON();
}
