import { type Failure, type FailureStatus, failure } from "./diagnostic.js";
import { Host, type HostLimits, type HostState } from "./host/host.js";
import type { Language, Machine, Pause } from "./machine.js";
import { counted } from "./text.js";

/** Raise it when `Snapshot` or `HostState` changes shape. */
const SNAPSHOT_VERSION = 1;

export interface ExecutionLimits extends HostLimits {
  readonly maxSteps: number;
}

export interface Snapshot {
  readonly format: string;
  readonly host: HostState;
  readonly machine: unknown;
}

/** One program in any language, under a step limit. Its result depends only on source, seed and input. */
export class Execution {
  readonly host: Host;
  private readonly machine: Machine | Failure;
  private readonly format: string;

  constructor(
    language: Language,
    source: string,
    seed: number,
    private readonly limits: ExecutionLimits,
  ) {
    this.host = new Host(seed, limits);
    this.machine = language.load(source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n"), this.host);
    this.format = `${SNAPSHOT_VERSION}/${language.id}/${language.snapshotVersion}`;
  }

  get steps(): number {
    return this.host.meter.steps;
  }

  /** Takes at most `fuel` steps. After a halt or a failure it must not be called again. */
  run(fuel: number): Pause {
    if ("kind" in this.machine) return this.machine;
    const { maxSteps } = this.limits;
    const pause = this.machine.run(Math.min(fuel, maxSteps - this.steps));
    if (pause.kind !== "out_of_fuel" || this.steps < maxSteps) return pause;
    return this.failHere("step_limit", `The program was still running after ${counted(maxSteps, "step")}.`);
  }

  failHere(status: FailureStatus, message: string): Failure {
    return failure(status, { message, ...("kind" in this.machine ? undefined : this.machine.locate()) });
  }

  /** Unread input and uncollected output are not part of it. It shares no mutable data with the machine. */
  snapshot(): Snapshot {
    const machine = "kind" in this.machine ? undefined : this.machine.snapshot();
    return { format: this.format, host: this.host.snapshot(), machine };
  }

  /** Call it before feeding input. A snapshot in another format is refused, and nothing changes. */
  restore(snapshot: Snapshot): boolean {
    if (snapshot.format !== this.format || "kind" in this.machine) return false;
    this.machine.restore(snapshot.machine);
    this.host.restore(snapshot.host);
    return true;
  }
}
