import { Host, type HostLimits, type HostState } from "./host/host.js";
import { Outgrown } from "./host/meter.js";
import { type Failure, type FailureStatus, failure, type Location } from "./kit/diagnostic.js";
import { blameKeyboard, findLookAlike } from "./kit/hints.js";
import { HotSpot, type Sample } from "./kit/hot-spot.js";
import type { Plane } from "./kit/plane.js";
import { counted } from "./kit/text.js";
import type { View } from "./kit/view.js";
import type { Language, Machine, Pause, Tier } from "./machine.js";
import { normalise } from "./size.js";

/** Raise this version whenever `Snapshot` or `HostState` changes shape. */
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
  /** The source without a byte-order mark or CRLFs. Locations refer to this text. */
  readonly source: string;
  readonly isOnEngine: boolean;
  private readonly hotSpot: HotSpot;
  private readonly machine: Machine | Failure;
  private readonly format: string;

  constructor(
    language: Language,
    source: string,
    seed: number,
    private readonly limits: ExecutionLimits,
    tier: Tier = "auto",
  ) {
    this.isOnEngine = language.engine !== undefined;
    // An engine needs more room than a small lane has, whatever the program.
    if (this.isOnEngine && limits.maxHeldBytes !== undefined) throw new Outgrown();
    this.host = new Host(seed, limits);
    this.source = normalise(source, language);
    this.hotSpot = new HotSpot(limits.maxSteps);
    const lookAlike = findLookAlike(this.source, language.warnsOfLookAlikes ?? "");
    if (lookAlike !== undefined) this.host.warn(() => lookAlike);
    const loaded = language.load(this.source, this.host, tier);
    this.machine = loaded.kind === "failed" ? blameKeyboard(loaded, this.source) : loaded;
    this.format = `${SNAPSHOT_VERSION}/${language.id}/${language.snapshotVersion}`;
  }

  get steps(): number {
    return this.host.meter.steps;
  }

  /** The failure that kept the source from loading, if there was one. */
  get loadFailure(): Failure | undefined {
    return this.machine.kind === "failed" ? this.machine : undefined;
  }

  /**
   * Takes at most `fuel` steps. Do not call it again after a halt or a failure. To go on from the step limit,
   * restore the snapshot in a new execution that has a higher limit.
   */
  run(fuel: number): Pause {
    if (this.machine.kind === "failed") return this.machine;
    const { maxSteps } = this.limits;
    const sampleStep = this.isOnEngine ? Number.POSITIVE_INFINITY : this.hotSpot.nextSampleStep(this.steps);
    const pause = this.machine.run(Math.min(fuel, Math.min(maxSteps, sampleStep) - this.steps));
    if (pause.kind === "failed") return blameKeyboard(pause, this.source);
    if (pause.kind === "halted") return pause;
    if (this.steps === sampleStep) this.hotSpot.record(sampleStep, this.locate());
    return pause.kind === "out_of_fuel" && this.steps >= maxSteps ? this.failAtStepLimit() : pause;
  }

  /** The memory that the machine holds outside this thread. */
  get heldBytes(): number {
    return this.machine.kind === "failed" ? 0 : (this.machine.heldBytes ?? 0);
  }

  /** Call this when dropping an execution that has not ended, since an engine's holds a thread. */
  close(): void {
    if (this.machine.kind !== "failed") this.machine.close?.();
  }

  failHere(status: FailureStatus, message: string): Failure {
    this.close();
    return failure(status, { message, ...this.locate() });
  }

  /** Locates the step that runs next, or the step that failed. */
  locate(): Location | undefined {
    return this.machine.kind === "failed" ? undefined : this.machine.locate();
  }

  /** Returns a number that is equal for steps at one location. It is cheap enough to ask for at every step. */
  place(): number {
    return this.machine.kind === "failed" ? 0 : this.machine.place();
  }

  inspect(): View {
    return this.machine.kind === "failed" ? { panels: [] } : this.machine.inspect();
  }

  /** Only a two-dimensional program that has loaded has a plane. */
  plane(): Plane | undefined {
    return this.machine.kind === "failed" ? undefined : this.machine.plane?.();
  }

  /** A snapshot leaves out unread input and uncollected output. It shares no mutable data with the machine. */
  snapshot(): Snapshot {
    const machine = this.machine.kind === "failed" ? undefined : this.machine.snapshot();
    return { format: this.format, host: this.host.snapshot(), machine, samples: this.hotSpot.snapshot() };
  }

  /** Call this before feeding input. For a snapshot in another format it returns false and changes nothing. */
  restore(snapshot: Snapshot): boolean {
    if (snapshot.format !== this.format || this.machine.kind === "failed") return false;
    this.machine.restore(snapshot.machine);
    this.host.restore(snapshot.host);
    this.hotSpot.restore(snapshot.samples);
    return true;
  }

  private failAtStepLimit(): Failure {
    this.close();
    const message = `The program was still running after ${counted(this.limits.maxSteps, "step")}.`;
    const hint = this.hotSpot.describe();
    return failure("step_limit", { message, ...this.locate(), ...(hint && { hint }) });
  }
}
