import { Host, type HostLimits, type HostState } from "./host/host.js";
import { type Failure, type FailureStatus, failure, type Location } from "./kit/diagnostic.js";
import { blameKeyboard, findLookAlike } from "./kit/hints.js";
import { HotSpot, type Sample } from "./kit/hot-spot.js";
import { counted } from "./kit/text.js";
import type { View } from "./kit/view.js";
import type { Language, Machine, Pause } from "./machine.js";

/** Raise it when `Snapshot` or `HostState` changes shape. */
const SNAPSHOT_VERSION = 2;

export interface ExecutionLimits extends HostLimits {
  readonly maxSteps: number;
}

export interface Snapshot {
  readonly format: string;
  readonly host: HostState;
  readonly machine: unknown;
  readonly samples: readonly Sample[];
}

/** One program in any language, under a step limit. Its result depends only on source, seed and input. */
export class Execution {
  readonly host: Host;
  /** As the language saw it, which is what locations refer to. */
  readonly source: string;
  private readonly hotSpot: HotSpot;
  private readonly machine: Machine | Failure;
  private readonly format: string;

  constructor(
    language: Language,
    source: string,
    seed: number,
    private readonly limits: ExecutionLimits,
  ) {
    this.host = new Host(seed, limits);
    this.source = source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
    this.hotSpot = new HotSpot(limits.maxSteps);
    const lookAlike = findLookAlike(this.source, language.warnsOfLookAlikes ?? "");
    if (lookAlike !== undefined) this.host.warn(() => lookAlike);
    const loaded = language.load(this.source, this.host);
    this.machine = "kind" in loaded ? blameKeyboard(loaded, this.source) : loaded;
    this.format = `${SNAPSHOT_VERSION}/${language.id}/${language.snapshotVersion}`;
  }

  get steps(): number {
    return this.host.meter.steps;
  }

  /** Why the source did not load, if it did not. */
  get loadFailure(): Failure | undefined {
    return "kind" in this.machine ? this.machine : undefined;
  }

  /**
   * Takes at most `fuel` steps. After a halt or a failure it must not be called again, but at the step limit
   * its snapshot can be restored under a higher one.
   */
  run(fuel: number): Pause {
    if ("kind" in this.machine) return this.machine;
    const { maxSteps } = this.limits;
    const sampleStep = this.hotSpot.nextSampleStep(this.steps);
    const pause = this.machine.run(Math.min(fuel, Math.min(maxSteps, sampleStep) - this.steps));
    if (pause.kind === "failed") return blameKeyboard(pause, this.source);
    if (pause.kind === "halted") return pause;
    if (this.steps === sampleStep) this.hotSpot.record(sampleStep, this.locate());
    return pause.kind === "out_of_fuel" && this.steps >= maxSteps ? this.failAtStepLimit() : pause;
  }

  failHere(status: FailureStatus, message: string): Failure {
    return failure(status, { message, ...this.locate() });
  }

  /** The step that runs next, or the one that failed. */
  locate(): Location | undefined {
    return "kind" in this.machine ? undefined : this.machine.locate();
  }

  /** The same for steps at the same location, and cheap enough to ask at every step. */
  place(): number {
    return "kind" in this.machine ? 0 : this.machine.place();
  }

  inspect(): View {
    return "kind" in this.machine ? { panels: [] } : this.machine.inspect();
  }

  /** Unread input and uncollected output are not part of it. It shares no mutable data with the machine. */
  snapshot(): Snapshot {
    const machine = "kind" in this.machine ? undefined : this.machine.snapshot();
    return { format: this.format, host: this.host.snapshot(), machine, samples: this.hotSpot.snapshot() };
  }

  /** Call it before feeding input. A snapshot in another format is refused, and nothing changes. */
  restore(snapshot: Snapshot): boolean {
    if (snapshot.format !== this.format || "kind" in this.machine) return false;
    this.machine.restore(snapshot.machine);
    this.host.restore(snapshot.host);
    this.hotSpot.restore(snapshot.samples);
    return true;
  }

  private failAtStepLimit(): Failure {
    const message = `The program was still running after ${counted(this.limits.maxSteps, "step")}.`;
    const hint = this.hotSpot.describe();
    return failure("step_limit", { message, ...this.locate(), ...(hint && { hint }) });
  }
}
