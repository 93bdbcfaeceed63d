import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { UserError } from "../errors.js";
import type { Log } from "../log.js";
import type { MetricValues } from "../monitoring/metrics.js";
import { answerWithin, NOT_RUNNING, type Probe, type Readiness } from "../monitoring/probe.js";
import type { Settings } from "../settings/settings.js";
import type { Role } from "./role.js";

/** Ample for a slice or a delivery, and it leaves time to stop the database within ten seconds. */
export const CHILD_DRAIN_MS = 5000;
const KILL_AFTER_MS = CHILD_DRAIN_MS + 1000;
const MIN_RESTART_DELAY_MS = 250;
/** Discord resets a token after 1,000 logins in a day, which is one every 87 seconds. */
const MAX_RESTART_DELAY_MS: Readonly<Record<Role, number>> = { bot: 90_000, worker: 4000 };
/** A child gives up on its own checks sooner, so only one that hangs takes this long. */
const ANSWER_TIMEOUT_MS = 3000;

export interface ParentQuestion {
  readonly id: number;
  readonly topic: keyof Probe;
}

type Answer = Readiness | MetricValues;

export type ChildReport =
  | { readonly announcement: string }
  | { readonly problem: string }
  | { readonly id: number; readonly answer: Answer };

/** A role in a process of its own. Once it has started, it is started again whenever it ends. */
export class Supervised implements Probe {
  private child: ChildProcess | undefined;
  private restartTimer: NodeJS.Timeout | undefined;
  private restartDelayMs = MIN_RESTART_DELAY_MS;
  private state: "starting" | "running" | "closed" = "starting";
  /** The child, from its announcement until it ends. */
  private serving: ChildProcess | undefined;
  private lastQuestionId = 0;
  private readonly askersById = new Map<number, (answer: Answer) => void>();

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
        if ("problem" in report) return reject(new UserError(report.problem));
        if (this.state === "starting") this.state = "running";
        if ("announcement" in report) resolve(report.announcement);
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
    const answering = new Promise<Answer>((resolve) => this.askersById.set(id, resolve));
    const answer = await answerWithin(ANSWER_TIMEOUT_MS, answering, undefined);
    this.askersById.delete(id);
    return (answer as Result | undefined) ?? fallback();
  }

  private spawn(): ChildProcess {
    const env = { ...process.env, DISCORD_TOKEN: undefined, DATABASE_URL: undefined, REDIS_URL: undefined };
    const child = fork(new URL("child.js", import.meta.url), [this.role], {
      env,
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    const startedAtMs = Date.now();
    this.child = child;
    child.on("error", (error) => this.log.warn({ error }, `lost touch with the ${this.role}`));
    child.on("message", (report: ChildReport) => {
      if ("problem" in report && this.state === "running") this.log.error(report.problem);
      if ("announcement" in report) this.serving = child;
      if ("answer" in report) this.askersById.get(report.id)?.(report.answer);
    });
    child.once("exit", (code, signal) => {
      this.child = undefined;
      if (this.state === "running") this.restartLater(Date.now() - startedAtMs, signal ?? code);
    });
    child.send(this.settings);
    return child;
  }

  private restartLater(uptimeMs: number, cause: string | number | null): void {
    const maxDelayMs = MAX_RESTART_DELAY_MS[this.role];
    if (uptimeMs > maxDelayMs) this.restartDelayMs = MIN_RESTART_DELAY_MS;
    // Logged only when it happens, since Ctrl+C can end a child just before it reaches this process.
    this.restartTimer = setTimeout(() => {
      this.log.warn({ cause }, `the ${this.role} ended; starting it again`);
      this.spawn();
    }, this.restartDelayMs);
    this.restartDelayMs = Math.min(2 * this.restartDelayMs, maxDelayMs);
  }
}
