import type { Diagnostic } from "../kit/diagnostic.js";
import { Errors } from "./errors.js";
import { Input } from "./input.js";
import { Meter, type MeterState } from "./meter.js";
import { Output } from "./output.js";
import { Random } from "./random.js";

/** A mistake is usually repeated on many lines, and the first few warnings make the point. */
export const MAX_WARNINGS = 3;

export interface HostLimits {
  readonly maxMemoryBytes: number;
  readonly maxOutputBytes: number;
  /** Past this, the machine throws `Outgrown`. It changes no result. */
  readonly maxHeldBytes?: number | undefined;
}

export interface HostState {
  readonly meter: MeterState;
  readonly random: readonly number[];
  readonly inputReadBytes: number;
  readonly outputWrittenBytes: number;
  readonly warnings: readonly Diagnostic[];
}

/** All that a machine can reach beyond its own state. */
export class Host {
  readonly input = new Input();
  readonly output: Output;
  readonly errors = new Errors();
  readonly meter: Meter;
  readonly random: Random;
  warnings: readonly Diagnostic[] = [];
  /** A language that runs another's machine sets this, to point warnings at its own source. */
  relocateWarning = (warning: Diagnostic): Diagnostic => warning;

  constructor(seed: number, limits: HostLimits) {
    this.output = new Output(limits.maxOutputBytes);
    this.meter = new Meter(limits.maxMemoryBytes, limits.maxHeldBytes);
    this.random = new Random(seed);
  }

  /** A line gets one warning at most. `describe` is not called once the list is full. */
  warn(describe: () => Diagnostic): void {
    if (this.warnings.length >= MAX_WARNINGS) return;
    const warning = this.relocateWarning(describe());
    if (this.warnings.every(({ line }) => line !== warning.line)) this.warnings = [...this.warnings, warning];
  }

  snapshot(): HostState {
    return {
      meter: this.meter.snapshot(),
      random: this.random.snapshot(),
      inputReadBytes: this.input.readBytes,
      outputWrittenBytes: this.output.writtenBytes,
      warnings: this.warnings,
    };
  }

  restore(state: HostState): void {
    this.meter.restore(state.meter);
    this.random.restore(state.random);
    this.input.restore(state.inputReadBytes);
    this.output.restore(state.outputWrittenBytes);
    this.warnings = state.warnings;
  }
}
