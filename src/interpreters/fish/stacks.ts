import type { Meter } from "../host/meter.js";
import { NumberStack } from "../kit/number-stack.js";
import { sizeOf } from "../kit/values.js";
import { type Panel, showValue, stackPanel } from "../kit/view.js";
import type { FishNumber } from "./numbers.js";

/** What each stack after the first costs while it is empty. */
export const STACK_BYTES = 256;
/** A view shows the current stack and the ones just under it. */
const SHOWN_STACKS = 3;

interface Level {
  readonly stack: NumberStack;
  register: FishNumber | undefined;
}

export type StacksState = readonly (readonly [
  values: readonly FishNumber[],
  register: FishNumber | undefined,
])[];

/** The stack of stacks, each with its register. */
export class Stacks {
  private top: Level;
  private lower: Level[] = [];

  constructor(private readonly meter: Meter) {
    this.top = this.level([]);
  }

  get current(): NumberStack {
    return this.top.stack;
  }

  toggleRegister(): void {
    const { top } = this;
    if (top.register === undefined) {
      top.stack.require(1);
      top.register = top.stack.pop();
      this.meter.allocate(sizeOf(top.register));
    } else {
      this.meter.allocate(-sizeOf(top.register));
      top.stack.push(top.register);
      top.register = undefined;
    }
  }

  /** Moves at most `count` values to a new stack. A negative count says how many values stay behind instead. */
  open(count: number): void {
    const { length } = this.current;
    this.meter.allocate(STACK_BYTES);
    const moved = this.current.detach(count < 0 ? Math.max(0, length + count) : Math.min(count, length));
    this.lower.push(this.top);
    this.top = this.level(moved);
  }

  close(): void {
    const { stack, register } = this.top;
    this.meter.allocate(-sizeOf(register));
    const under = this.lower.pop();
    if (under === undefined) {
      while (stack.length > 0) stack.pop();
      this.top.register = undefined;
      return;
    }
    under.stack.attach(stack.detach(stack.length));
    this.meter.allocate(-STACK_BYTES);
    this.top = under;
  }

  inspect(): Panel[] {
    const shown = [this.top, ...this.lower.slice(1 - SHOWN_STACKS).reverse()];
    return shown.flatMap(({ stack, register }, depth): Panel[] => {
      const number = this.lower.length + 1 - depth;
      const suffix = number === 1 ? "" : ` ${number}`;
      const values = stackPanel(`Stack${suffix}`, stack.length, (index) => showValue(stack.at(index)));
      if (register === undefined) return [values];
      const cells = [{ key: "register", value: showValue(register) }];
      return [values, { title: `Register${suffix}`, layout: "strip", cells }];
    });
  }

  snapshot(): StacksState {
    return [...this.lower, this.top].map(({ stack, register }) => [stack.toArray(), register]);
  }

  restore(state: StacksState): void {
    this.lower = state.map(([values, register]) => this.level(values, register));
    this.top = this.lower.pop() ?? this.top;
  }

  private level(values: readonly FishNumber[], register?: FishNumber): Level {
    return { stack: new NumberStack(this.meter, values), register };
  }
}
