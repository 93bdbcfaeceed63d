import type { Host } from "../host/host.js";
import { catchLoadFault, type Failure, type Location, locateInSource } from "../kit/diagnostic.js";
import { add, bigintBytes, type Int, subtract } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { NumberStack } from "../kit/number-stack.js";
import { showValue, stackPanel, type View } from "../kit/view.js";
import { HALTED, type Machine, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { type Flags, readFlags } from "./flags.js";
import { pushInput, writeStack } from "./input-output.js";
import { type Op, type Program, parse, spanOf } from "./parse.js";

/** A clone has the layout of an array from a snapshot, which holds any integer, so V8 compiles for that one alone. */
const NO_VALUES: readonly Int[] = structuredClone([]);

interface BrainFlakState {
  readonly position: number;
  readonly value: Int;
  readonly active: readonly Int[];
  readonly other: readonly Int[];
  readonly outerValues: readonly Int[];
  readonly isLeftActive: boolean;
  readonly wantsInput: boolean;
}

export function load(source: string, host: Host): Machine | Failure {
  return catchLoadFault(source, () => new BrainFlakMachine(parse(source), readFlags(source, host), host));
}

class BrainFlakMachine extends MeteredMachine<BrainFlakState> {
  private position = 0;
  /** The sum so far inside the innermost monad. A loop needs none of its own, since it is worth all of its rounds. */
  private value: Int;
  /** The sum that each open monad interrupted. */
  private outerValues: NumberStack;
  private active: NumberStack;
  private other: NumberStack;
  private isLeftActive = true;
  private wantsInput: boolean;

  constructor(
    private readonly program: Program,
    private readonly flags: Flags,
    host: Host,
  ) {
    super(host);
    // A field that is declared as 0 is laid out for small integers, and a large one would discard compiled code.
    this.value = 0;
    this.outerValues = new NumberStack(host.meter, NO_VALUES);
    this.active = new NumberStack(host.meter, NO_VALUES);
    this.other = new NumberStack(host.meter, NO_VALUES);
    this.wantsInput = flags.input !== "none";
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { ops } = this.program;
    for (; this.position < ops.length; this.position++) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      if (this.wantsInput && !this.takeInput()) return this.waitForInput();
      this.step(ops[this.position] ?? 0);
      if (typeof this.value !== "number") meter.work(bigintBytes(this.value));
    }
    if (this.wantsInput && !this.takeInput()) return NEEDS_INPUT;
    writeStack(this.active, this.flags, this.host);
    return HALTED;
  }

  /** The first step takes all the input, or the end does in a program that has no steps. */
  private takeInput(): boolean {
    if (!this.host.input.isRestReady()) return false;
    pushInput(this.active, this.flags, this.host);
    this.wantsInput = false;
    return true;
  }

  private step(op: Op): void {
    const { active, outerValues, value } = this;
    // The cases are literals, since V8 makes a jump table only of those.
    switch (op) {
      case 0 satisfies Op.One:
        this.value = add(value, 1);
        break;
      case 3 satisfies Op.Height:
        this.value = add(value, active.length);
        break;
      case 6 satisfies Op.Pop:
        this.value = add(value, active.popOrZero());
        break;
      case 9 satisfies Op.Toggle:
        this.active = this.other;
        this.other = active;
        this.isLeftActive = !this.isLeftActive;
        break;
      case 1 satisfies Op.OpenPush:
      case 4 satisfies Op.OpenNegate:
      case 10 satisfies Op.OpenZero:
        outerValues.push(value);
        this.value = 0;
        break;
      case 2 satisfies Op.ClosePush:
        this.value = add(outerValues.pop(), value);
        active.push(value);
        break;
      case 5 satisfies Op.CloseNegate:
        this.value = subtract(outerValues.pop(), value);
        break;
      case 11 satisfies Op.CloseZero:
        this.value = outerValues.pop();
        break;
      case 7 satisfies Op.OpenLoop:
        if (active.peekOrZero() === 0) this.position = this.program.partners[this.position] ?? 0;
        break;
      case 8 satisfies Op.CloseLoop:
        if (active.peekOrZero() !== 0) this.position = this.program.partners[this.position] ?? 0;
        break;
    }
  }

  locate(): Location {
    return locateInSource(this.program.source, spanOf(this.program, this.position));
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    const { active, other, outerValues, value } = this;
    const [left, right] = this.isLeftActive ? [active, other] : [other, active];
    const showSum = (index: number): string =>
      showValue(index < outerValues.length ? outerValues.at(index) : value);
    const side = { key: "side", value: this.isLeftActive ? "left" : "right" };
    return {
      panels: [
        left.panel("Left"),
        right.panel("Right"),
        { title: "Active", layout: "strip", cells: [side] },
        stackPanel("Sums", outerValues.length + 1, showSum),
      ],
    };
  }

  snapshot(): BrainFlakState {
    const { position, value, isLeftActive, wantsInput } = this;
    const [active, other] = [this.active.toArray(), this.other.toArray()];
    return {
      position,
      value,
      active,
      other,
      outerValues: this.outerValues.toArray(),
      isLeftActive,
      wantsInput,
    };
  }

  restore(state: BrainFlakState): void {
    const { meter } = this.host;
    this.position = state.position;
    this.value = state.value;
    this.active = new NumberStack(meter, state.active);
    this.other = new NumberStack(meter, state.other);
    this.outerValues = new NumberStack(meter, state.outerValues);
    this.isLeftActive = state.isLeftActive;
    this.wantsInput = state.wantsInput;
  }
}
