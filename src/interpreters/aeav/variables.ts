import type { Meter } from "../host/meter.js";
import { numberOf } from "../kit/fast/integer-tier.js";
import { sizeOf, type Value } from "../kit/values.js";
import type { Variable } from "./syntax.js";

/** What a call costs, and each of its arguments: a few entries on the lists below. */
export const CALL_BYTES = 32;
export const ARGUMENT_BYTES = 32;

export interface VariablesState {
  readonly slots: readonly (Value | undefined)[];
  readonly bindings: readonly number[];
  readonly frames: readonly number[];
  readonly frameStart: number;
  readonly lastSetSlot: number;
}

/** The globals and the parameters of every open call. References are indices, so all of it is plain data. */
export class Variables {
  /** The globals, then one slot per argument of each open call, used when it was passed by value. */
  private slots: (Value | undefined)[];
  /** Beside each slot, its value if that is a safe integer, and otherwise NaN. A number here is the newer one. */
  numbers: Float64Array;
  /** The slot that each of those arguments stands for. */
  private bindings: number[] = [];
  /** Where each caller's bindings start. */
  private frames: number[] = [];
  private frameStart = 0;
  lastSetSlot = 0;

  constructor(
    private readonly globalNames: readonly string[],
    private readonly meter: Meter,
  ) {
    this.slots = globalNames.map(() => undefined);
    this.numbers = Float64Array.from(this.slots, numberOf);
  }

  get(variable: Variable): Value | undefined {
    return this.valueAt(this.slotOf(variable));
  }

  set(variable: Variable, value: Value): void {
    const slot = this.slotOf(variable);
    const before = this.slots[slot];
    if (typeof value !== "number" || typeof before !== "number")
      this.meter.allocate(sizeOf(value) - sizeOf(before));
    this.slots[slot] = value;
    this.numbers[slot] = numberOf(value);
    this.lastSetSlot = slot;
  }

  passByReference(variable: Variable): void {
    this.pass(this.slotOf(variable), undefined);
  }

  passByValue(value: Value): void {
    this.pass(this.slots.length, value);
  }

  /** Makes the arguments just passed the running function's parameters. */
  enterCall(argumentCount: number): void {
    this.meter.allocate(CALL_BYTES);
    this.frames.push(this.frameStart);
    this.frameStart = this.bindings.length - argumentCount;
  }

  leaveCall(): void {
    while (this.bindings.length > this.frameStart) {
      this.bindings.pop();
      this.meter.allocate(-ARGUMENT_BYTES - sizeOf(this.slots.pop()));
    }
    this.meter.allocate(-CALL_BYTES);
    this.frameStart = this.frames.pop() ?? 0;
  }

  slotOfParameter(position: number): number {
    return this.bindings[this.frameStart + position] ?? 0;
  }

  /** For a parameter, the name of the global that was passed, if one was. */
  nameOf(variable: Variable): string {
    return this.globalNames[this.slotOf(variable)] ?? variable.name;
  }

  assignedGlobals(): { name: string; slot: number; value: Value }[] {
    return this.globalNames.flatMap((name, slot) => {
      const value = this.valueAt(slot);
      return value === undefined ? [] : [{ name, slot, value }];
    });
  }

  snapshot(): VariablesState {
    const { slots, bindings, frames, frameStart, lastSetSlot } = this;
    return {
      slots: slots.map((_, slot) => this.valueAt(slot)),
      bindings: [...bindings],
      frames: [...frames],
      frameStart,
      lastSetSlot,
    };
  }

  restore(state: VariablesState): void {
    this.slots = [...state.slots];
    this.numbers = new Float64Array(this.slots.length);
    for (const [slot, value] of this.slots.entries()) this.numbers[slot] = numberOf(value);
    this.bindings = [...state.bindings];
    this.frames = [...state.frames];
    this.frameStart = state.frameStart;
    this.lastSetSlot = state.lastSetSlot;
  }

  private pass(slot: number, value: Value | undefined): void {
    this.meter.allocate(ARGUMENT_BYTES + sizeOf(value));
    this.bindings.push(slot);
    if (this.slots.length === this.numbers.length) this.grow();
    this.numbers[this.slots.length] = numberOf(value);
    this.slots.push(value);
  }

  private grow(): void {
    const numbers = new Float64Array(2 * this.numbers.length + 1);
    numbers.set(this.numbers);
    this.numbers = numbers;
  }

  private valueAt(slot: number): Value | undefined {
    const number = this.numbers[slot] ?? Number.NaN;
    return Number.isNaN(number) ? this.slots[slot] : number;
  }

  private slotOf({ isParameter, index }: Variable): number {
    return isParameter ? this.slotOfParameter(index) : index;
  }
}
