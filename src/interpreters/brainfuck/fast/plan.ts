import type { Label } from "../../kit/fast/assembler.js";
import { HAS_VECTORS } from "../../kit/fast/wasm.js";
import { Op, type Program } from "../parse.js";
import {
  isArithmetic,
  isEndless,
  isStraight,
  MAX_PASSES,
  readScanStride,
  readTransfer,
  type Transfer,
} from "./idioms.js";
import { Parts } from "./parts.js";
import type { Region } from "./regions.js";
import { scanSteps } from "./scan.js";

/** The plain tier must take over when less fuel is left than can pass unchecked, so this is kept small. */
const MAX_UNCHECKED_STEPS = 2 ** 15;
/** A small loop would spend much of its time checking its fuel, so its body is repeated up to about this size. */
const UNROLLED_SIZE = 24;
/** The brackets count towards the size of each pass. */
const BRACKETS_SIZE = 2;
/** A long run is small in size, but repeating it would move the head further than an offset reaches. */
const MAX_UNROLLED_COMMANDS = 64;
/** A loop as short as `[>>]` or `[-<<]` mostly ends within a few passes, so those come before the loop and its checks. */
const MAX_PEELED_COMMANDS = 4;
const PEELED_PASSES = 4;

/** Code without branches. `---` is an `add` with the amount -3, and takes three steps. */
export type Action =
  { readonly kind: "add" | "move"; readonly amount: number } | { readonly kind: "bracket" } | Transfer;

/** A position at which compiled code can be started. */
export interface Entry {
  readonly kind: "entry";
  readonly position: number;
  readonly label: Label;
}

export interface Loop {
  readonly kind: "loop";
  /** The position after the loop's opening bracket. */
  readonly position: number;
  /** Code outside the loop branches to this label to reach the loop's top or an entry inside it. */
  readonly label: Label;
  readonly body: readonly Item[];
  /** A loop that only moves the head has its stride here, and an empty body. */
  readonly scanStride: number | undefined;
}

/** A stretch of code that is compiled as a function of its own. */
export interface Call {
  readonly kind: "call";
  readonly label: Label;
  readonly body: readonly Item[];
}

/** Within one loop's body, every branch goes forward to a later item. */
export type Item =
  | Action
  | Entry
  | Loop
  | Call
  /** A `leaveIfZero` is a branch out of an unrolled loop, which is seldom taken. */
  | { readonly kind: "skipIfZero" | "leaveIfZero"; readonly label: Label }
  | { readonly kind: "skipTarget"; readonly label: Label }
  | { readonly kind: "stop" | "stopIfOutOfFuel"; readonly position: number };

export interface Plan {
  readonly items: readonly Item[];
  readonly maxUncheckedSteps: number;
}

export function planRegion(program: Program, region: Region): Plan {
  const { start, end } = region;
  const planner = new Planner(program, end, new Parts(program, region));
  const items: Item[] = [entryAt(start)];
  planner.plan(start, end, items);
  items.push({ kind: "stop", position: end });
  return { items, maxUncheckedSteps: planner.maxUncheckedSteps };
}

class Planner {
  maxUncheckedSteps = 1;
  /** The most steps since the fuel was checked, over all paths to the item that is being planned. */
  private uncheckedSteps = 0;

  constructor(
    private readonly program: Program,
    private readonly regionEnd: number,
    private readonly parts: Parts,
  ) {}

  /** This recurses once for each level of loops, and a region has `MAX_REGION_DEPTH` levels at most. */
  plan(start: number, end: number, items: Item[]): void {
    for (const part of this.parts.cut(start, end)) {
      const body = part.isFunction ? [] : items;
      this.planCommands(part.start, part.end, body);
      if (part.isFunction) items.push({ kind: "call", label: { depth: 0 }, body });
    }
  }

  private planCommands(start: number, end: number, items: Item[]): void {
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
        const maxLength = Math.min(end - position, MAX_UNCHECKED_STEPS);
        let length = 1;
        while (length < maxLength && ops[position + length] === op) length++;
        this.charge(length, position, items);
        items.push({ kind, amount: op === Op.Increment || op === Op.Right ? length : -length });
        position += length - 1;
      }
    }
  }

  private planLoop(open: number, close: number, items: Item[]): void {
    const commands = this.program.ops.subarray(open + 1, close);
    const transfer = readTransfer(commands);
    this.charge(1 + MAX_PASSES * (transfer?.stepsPerPass ?? 0), open, items);
    items.push({ kind: "bracket" });
    if (transfer !== undefined) {
      items.push(transfer);
      return;
    }
    const skip: Label = { depth: 0 };
    items.push({ kind: "skipIfZero", label: skip });
    const stepsIfSkipped = this.uncheckedSteps;
    // A body that ends with a loop leaves 0 under the head, so it runs at most once.
    if (commands.at(-1) === Op.Close) this.planPass(open, close, items);
    else this.planRepeats(open, close, skip, items);
    items.push({ kind: "skipTarget", label: skip });
    this.uncheckedSteps = Math.max(this.uncheckedSteps, stepsIfSkipped);
  }

  private planRepeats(open: number, close: number, skip: Label, items: Item[]): void {
    const commands = this.program.ops.subarray(open + 1, close);
    const scanStride = HAS_VECTORS ? readScanStride(commands) : undefined;
    const body: Item[] = [];
    let mostSteps = 0;
    const repeat = (passCount: number, kind: "skipIfZero" | "leaveIfZero", into: Item[]): void => {
      for (let pass = 0; pass < passCount; pass++) {
        this.planPass(open, close, into);
        if (isEndless(commands)) continue;
        into.push({ kind, label: skip });
        mostSteps = Math.max(mostSteps, this.uncheckedSteps);
      }
    };
    if (commands.length <= MAX_PEELED_COMMANDS && commands.every(isArithmetic))
      repeat(PEELED_PASSES, "skipIfZero", items);
    this.uncheckedSteps = 0;
    if (scanStride !== undefined) this.charge(scanSteps(scanStride), open + 1, body);
    else {
      repeat(this.countUnrolledPasses(open, close) - 1, "leaveIfZero", body);
      this.planPass(open, close, body);
    }
    items.push({ kind: "loop", position: open + 1, label: { depth: 0 }, body, scanStride });
    this.uncheckedSteps = Math.max(this.uncheckedSteps, mostSteps);
  }

  private countUnrolledPasses(open: number, close: number): number {
    const commands = this.program.ops.subarray(open + 1, close);
    if (commands.length > MAX_UNROLLED_COMMANDS || !isStraight(commands)) return 1;
    return Math.floor(UNROLLED_SIZE / (this.parts.sizeOf(open + 1, close) + BRACKETS_SIZE));
  }

  private planPass(open: number, close: number, items: Item[]): void {
    this.plan(open + 1, close, items);
    this.charge(1, close, items);
    items.push({ kind: "bracket" });
  }

  /** Counts the steps of the command at this position, and puts a check of the fuel before it if one is due. */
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
