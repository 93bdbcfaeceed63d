import type { Meter } from "../host/meter.js";
import { numberOf } from "../kit/fast/integer-tier.js";
import { sizeOf, type Value } from "../kit/values.js";
import type { Variable } from "./syntax.js";

/** A call and each of its arguments are metered for their few entries in the lists of `Variables`. */
export const CALL_BYTES = 32;
export const ARGUMENT_BYTES = 32;

/** Stored snapshots use these field names. `Variables.restore` shows what each field holds. */
export interface VariablesState {
  readonly slots: readonly (Value | undefined)[];
  readonly bindings: readonly number[];
  readonly frames: readonly number[];
  readonly frameStart: number;
  readonly lastSetSlot: number;
}

/** The globals and the parameters of every open call. An address is an index into `values`, so all is plain data. */
export class Variables {
  /** Holds the globals, and then an entry for each argument of each open call, used if it was passed by value. */
  private values: (Value | undefined)[];
  /** The values as safe integers, or NaN. The fast tier writes only here, so a number here overrides `values`. */
  numbers: Float64Array;
  /** The address that each argument of each open call stands for. */
  private bindings: number[] = [];
  /** Where the bindings of each outer call start. Those of the running call start at `callStart`. */
  private outerCallStarts: number[] = [];
  private callStart = 0;
  lastSetAddress = 0;

  constructor(
    private readonly globalNames: readonly string[],
    private readonly meter: Meter,
  ) {
    this.values = globalNames.map(() => undefined);
    this.numbers = Float64Array.from(this.values, numberOf);
  }

  get(variable: Variable): Value | undefined {
    return this.valueAt(this.addressOf(variable));
  }

  set(variable: Variable, value: Value): void {
    const address = this.addressOf(variable);
    const before = this.values[address];
    if (typeof value !== "number" || typeof before !== "number")
      this.meter.allocate(sizeOf(value) - sizeOf(before));
    this.values[address] = value;
    this.numbers[address] = numberOf(value);
    this.lastSetAddress = address;
  }

  passByReference(variable: Variable): void {
    this.pass(this.addressOf(variable), undefined);
  }

  passByValue(value: Value): void {
    this.pass(this.values.length, value);
  }

  /** Starts a call, whose parameters are the arguments that were just passed. */
  enterCall(argumentCount: number): void {
    this.meter.allocate(CALL_BYTES);
    this.outerCallStarts.push(this.callStart);
    this.callStart = this.bindings.length - argumentCount;
  }

  leaveCall(): void {
    while (this.bindings.length > this.callStart) {
      this.bindings.pop();
      this.meter.allocate(-ARGUMENT_BYTES - sizeOf(this.values.pop()));
    }
    this.meter.allocate(-CALL_BYTES);
    this.callStart = this.outerCallStarts.pop() ?? 0;
  }

  addressOfParameter(position: number): number {
    return this.bindings[this.callStart + position] ?? 0;
  }

  /** Returns a variable's name. A parameter that stands for a global gives the name of that global. */
  nameOf(variable: Variable): string {
    return this.globalNames[this.addressOf(variable)] ?? variable.name;
  }

  assignedGlobals(): { name: string; address: number; value: Value }[] {
    return this.globalNames.flatMap((name, address) => {
      const value = this.valueAt(address);
      return value === undefined ? [] : [{ name, address, value }];
    });
  }

  snapshot(): VariablesState {
    return {
      slots: this.values.map((_, address) => this.valueAt(address)),
      bindings: [...this.bindings],
      frames: [...this.outerCallStarts],
      frameStart: this.callStart,
      lastSetSlot: this.lastSetAddress,
    };
  }

  restore(state: VariablesState): void {
    this.values = [...state.slots];
    this.numbers = new Float64Array(this.values.length);
    for (const [address, value] of this.values.entries()) this.numbers[address] = numberOf(value);
    this.bindings = [...state.bindings];
    this.outerCallStarts = [...state.frames];
    this.callStart = state.frameStart;
    this.lastSetAddress = state.lastSetSlot;
  }

  private pass(address: number, value: Value | undefined): void {
    this.meter.allocate(ARGUMENT_BYTES + sizeOf(value));
    this.bindings.push(address);
    if (this.values.length === this.numbers.length) this.grow();
    this.numbers[this.values.length] = numberOf(value);
    this.values.push(value);
  }

  private grow(): void {
    const numbers = new Float64Array(2 * this.numbers.length + 1);
    numbers.set(this.numbers);
    this.numbers = numbers;
  }

  private valueAt(address: number): Value | undefined {
    const number = this.numbers[address] ?? Number.NaN;
    return Number.isNaN(number) ? this.values[address] : number;
  }

  private addressOf({ isParameter, index }: Variable): number {
    return isParameter ? this.addressOfParameter(index) : index;
  }
}
