import { Op, type Program } from "./parse.js";
import type { Range } from "./regions.js";
import type { Label } from "./wasm.js";

/** With less fuel than can pass unchecked, the interpreter must run instead, so this is kept small. */
const MAX_UNCHECKED_STEPS = 2 ** 15;
const MAX_PASSES = 255;

/** A loop that only adds to cells around a counter, as `[->+++<]` does, which is a multiplication. */
export interface Transfer {
  readonly kind: "transfer";
  /** Times the counter, modulo 256, it is the number of passes. */
  readonly passFactor: number;
  readonly stepsPerPass: number;
  readonly additions: ReadonlyMap<number, number>;
}

/** Code without branches. */
export type Action =
  { readonly kind: "add" | "move"; readonly amount: 1 | -1 } | { readonly kind: "bracket" } | Transfer;

/** Where compiled code can be started. */
export interface Entry {
  readonly kind: "entry";
  readonly position: number;
  readonly label: Label;
}

export interface Loop {
  readonly kind: "loop";
  /** The position after its opening bracket. */
  readonly position: number;
  /** It is branched to from outside, to reach the top or an entry within. */
  readonly label: Label;
  readonly body: readonly Item[];
}

/** Within one loop's body, every branch goes forward to a later item. */
export type Item =
  | Action
  | Entry
  | Loop
  | { readonly kind: "skipIfZero"; readonly label: Label }
  | { readonly kind: "skipTarget"; readonly label: Label }
  | { readonly kind: "stop" | "stopIfOutOfFuel"; readonly position: number };

export interface Plan {
  readonly items: readonly Item[];
  readonly maxUncheckedSteps: number;
}

export function planRegion(program: Program, { start, end }: Range): Plan {
  const planner = new Planner(program, end);
  const items: Item[] = [entryAt(start)];
  planner.plan(start, end, items);
  items.push({ kind: "stop", position: end });
  return { items, maxUncheckedSteps: planner.maxUncheckedSteps };
}

class Planner {
  maxUncheckedSteps = 1;
  /** The most steps since the fuel was looked at, by any path to the item being planned. */
  private uncheckedSteps = 0;

  constructor(
    private readonly program: Program,
    private readonly regionEnd: number,
  ) {}

  /** It recurses once for each level of loops, which a region limits. */
  plan(start: number, end: number, items: Item[]): void {
    const { ops, partners } = this.program;
    for (let position = start; position < end; position++) {
      const op = ops[position];
      if (op === Op.Open) {
        const close = partners[position] ?? 0;
        this.planLoop(position, close, items);
        position = close;
      } else if (op === Op.Write || op === Op.Read) {
        items.push({ kind: "stop", position });
        if (position + 1 < this.regionEnd) items.push(entryAt(position + 1));
        this.uncheckedSteps = 0;
      } else {
        const kind = op === Op.Increment || op === Op.Decrement ? "add" : "move";
        this.charge(1, position, items);
        items.push({ kind, amount: op === Op.Increment || op === Op.Right ? 1 : -1 });
      }
    }
  }

  private planLoop(open: number, close: number, items: Item[]): void {
    const transfer = readTransfer(this.program.ops.subarray(open + 1, close));
    this.charge(1 + MAX_PASSES * (transfer?.stepsPerPass ?? 0), open, items);
    if (transfer !== undefined) {
      items.push({ kind: "bracket" }, transfer);
      return;
    }
    const skip: Label = { depth: 0 };
    const stepsIfSkipped = this.uncheckedSteps;
    items.push({ kind: "bracket" }, { kind: "skipIfZero", label: skip });
    // A body that ends with a loop leaves 0 under the head, so it runs at most once.
    const canRepeat = this.program.ops[close - 1] !== Op.Close;
    const body = canRepeat ? [] : items;
    if (canRepeat) this.uncheckedSteps = 0;
    this.plan(open + 1, close, body);
    this.charge(1, close, body);
    body.push({ kind: "bracket" });
    if (canRepeat) items.push({ kind: "loop", position: open + 1, label: { depth: 0 }, body });
    items.push({ kind: "skipTarget", label: skip });
    this.uncheckedSteps = Math.max(this.uncheckedSteps, stepsIfSkipped);
  }

  /** Accounts for the command at this position, with a look at the fuel before it if one is due. */
  private charge(maxSteps: number, position: number, items: Item[]): void {
    if (this.uncheckedSteps + maxSteps > MAX_UNCHECKED_STEPS) {
      items.push({ kind: "stopIfOutOfFuel", position }, entryAt(position));
      this.uncheckedSteps = 0;
    }
    this.uncheckedSteps += maxSteps;
    this.maxUncheckedSteps = Math.max(this.maxUncheckedSteps, this.uncheckedSteps);
  }
}

function entryAt(position: number): Entry {
  return { kind: "entry", position, label: { depth: 0 } };
}

function readTransfer(body: Uint8Array): Transfer | undefined {
  const stepsPerPass = body.length + 1;
  if (MAX_PASSES * stepsPerPass >= MAX_UNCHECKED_STEPS) return undefined;
  const additions = new Map<number, number>();
  let offset = 0;
  for (const op of body) {
    if (op === Op.Right || op === Op.Left) offset += op === Op.Right ? 1 : -1;
    else if (op !== Op.Increment && op !== Op.Decrement) return undefined;
    else additions.set(offset, (additions.get(offset) ?? 0) + (op === Op.Increment ? 1 : -1));
  }
  const change = additions.get(0) ?? 0;
  // A counter that changes by an even amount may never reach 0.
  if (offset !== 0 || change % 2 === 0) return undefined;
  additions.delete(0);
  let passFactor = 1;
  while (((1 + passFactor * change) & 0xff) !== 0) passFactor += 2;
  return { kind: "transfer", passFactor, stepsPerPass, additions };
}
