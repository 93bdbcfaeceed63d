import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { UserError } from "../errors.js";
import type { Log } from "../log.js";
import type { MetricValues } from "../monitoring/metrics.js";
import { answerWithin, NOT_RUNNING, type Probe, type Readiness } from "../monitoring/probe.js";
import type { Settings } from "../settings/settings.js";
import type { Problem } from "../text/problem.js";
import type { Role } from "./role.js";

/** A child can finish a slice or a delivery in this time, and the database can still stop within ten seconds. */
export const CHILD_DRAIN_MS = 5000;
const KILL_AFTER_MS = CHILD_DRAIN_MS + 1000;
const MIN_RESTART_DELAY_MS = 250;
/** Discord resets a token after 1,000 logins in a day, which is one every 87 seconds. */
const MAX_RESTART_DELAY_MS: Readonly<Record<Role, number>> = { bot: 90_000, worker: 4000 };
/** A child's own checks time out sooner, so only a child that hangs takes this long to answer. */
const ANSWER_TIMEOUT_MS = 3000;
/** Without this, glibc raises its threshold after the first large buffer, and then keeps such memory for good. */
const ALLOCATOR_SETTINGS = { MALLOC_MMAP_THRESHOLD_: String(2 ** 17) };
/**
 * The bot's objects live for one message, so a small young generation serves it well, and is collected in less time
 * than it takes to wake other threads. A worker gets no such flags, because they would apply to its machine threads too.
 */
const NODE_FLAGS: Readonly<Record<Role, readonly string[]>> = {
  bot: ["--max-semi-space-size=8", "--single-threaded-gc"],
  worker: [],
};

export interface ParentQuestion {
  readonly id: number;
  readonly topic: keyof Probe;
}

type ProbeAnswer = Readiness | MetricValues;

export type ChildReport =
  | { readonly kind: "started"; readonly announcement: string }
  | Problem
  | { readonly kind: "answer"; readonly id: number; readonly answer: ProbeAnswer };

/** Runs a bot or a worker in a child process. After one good start, the child is restarted whenever it ends. */
export class Supervised implements Probe {
  private child: ChildProcess | undefined;
  private restartTimer: NodeJS.Timeout | undefined;
  private restartDelayMs = MIN_RESTART_DELAY_MS;
  private state: "starting" | "running" | "closed" = "starting";
  /** This is the child that can answer questions, because it has reported that it started. */
  private serving: ChildProcess | undefined;
  private lastQuestionId = 0;
  private readonly resolversById = new Map<number, (answer: ProbeAnswer) => void>();

  constructor(
    private readonly role: Role,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  /** Resolves with the child's announcement. */
  start(): Promise<string> {
    return new Promise((resolve, reject) => {
      const child = this.spawn();
      child.once("message", (report: ChildReport) => {
        if (report.kind === "problem") return reject(new UserError(report.problem));
        if (this.state === "starting") this.state = "running";
        if (report.kind === "started") resolve(report.announcement);
      });
      child.once("close", () => reject(new UserError(`The ${this.role} stopped while it was starting.`)));
    });
  }

  readiness(): Promise<Readiness> {
    return this.ask("readiness", NOT_RUNNING.readiness);
  }

  metrics(): Promise<MetricValues> {
    return this.ask("metrics", NOT_RUNNING.metrics);
  }

  async close(): Promise<void> {
    this.state = "closed";
    clearTimeout(this.restartTimer);
    const { child } = this;
    if (child === undefined) return;
    const timer = setTimeout(() => child.kill("SIGKILL"), KILL_AFTER_MS);
    child.kill("SIGTERM");
    await once(child, "exit");
    clearTimeout(timer);
  }

  private async ask<Result>(topic: keyof Probe, fallback: () => Promise<Result>): Promise<Result> {
    if (!this.serving?.connected) return fallback();
    const id = ++this.lastQuestionId;
    this.serving.send({ id, topic } satisfies ParentQuestion);
    const answering = new Promise<ProbeAnswer>((resolve) => this.resolversById.set(id, resolve));
    const answer = await answerWithin(ANSWER_TIMEOUT_MS, answering, undefined);
    this.resolversById.delete(id);
    return (answer as Result | undefined) ?? fallback();
  }

  private spawn(): ChildProcess {
    const secrets = { DISCORD_TOKEN: undefined, DATABASE_URL: undefined, REDIS_URL: undefined };
    const child = fork(new URL("child.js", import.meta.url), [this.role], {
      env: { ...ALLOCATOR_SETTINGS, ...process.env, ...secrets },
      execArgv: [...NODE_FLAGS[this.role], ...process.execArgv],
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    const startedAtMs = Date.now();
    this.child = child;
    child.on("error", (error) => this.log.warn({ error }, `lost touch with the ${this.role}`));
    child.on("message", (report: ChildReport) => this.receive(child, report));
    child.once("exit", (code, signal) => {
      this.child = undefined;
      if (this.state === "running") this.restartLater(Date.now() - startedAtMs, signal ?? code);
    });
    child.send(this.settings);
    return child;
  }

  private receive(child: ChildProcess, report: ChildReport): void {
    switch (report.kind) {
      case "started":
        this.serving = child;
        break;
      case "problem":
        if (this.state === "running") this.log.error(report.problem);
        break;
      case "answer":
        this.resolversById.get(report.id)?.(report.answer);
        break;
      default:
        report satisfies never;
    }
  }

  private restartLater(uptimeMs: number, cause: string | number | null): void {
    const maxDelayMs = MAX_RESTART_DELAY_MS[this.role];
    if (uptimeMs > maxDelayMs) this.restartDelayMs = MIN_RESTART_DELAY_MS;
    // The warning waits for the restart, since Ctrl+C can end a child just before it reaches this process.
    this.restartTimer = setTimeout(() => {
      this.log.warn({ cause }, `the ${this.role} ended; starting it again`);
      this.spawn();
    }, this.restartDelayMs);
    this.restartDelayMs = Math.min(2 * this.restartDelayMs, maxDelayMs);
  }
}
