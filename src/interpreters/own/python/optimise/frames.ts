// Finds a function's frames on C's stack, and all that it does with their addresses.
import { NO_RESULT, Op } from "../../wasm/format.js";
import { type FunctionType, itemAt, type Outline } from "../../wasm/outline.js";
import { VARIADIC_FUNCTIONS } from "../cpython.js";
import { findLiveness } from "./liveness.js";
import {
  blockOf,
  type Instruction,
  type Local,
  neverGoesOn,
  opensBlock,
  operandsOf,
  type Routine,
} from "./routine.js";

/** Instructions are named by their index in the code. */
export interface Frame {
  /** Each load or store at a fixed offset, with the instruction that pushed the frame's address for it. */
  readonly accesses: { readonly index: number; readonly addressIndex: number }[];
  /** The offsets whose addresses are used in some other way, such as by being passed to a function. */
  readonly escapes: number[];
  /** The offsets of the arguments that it passes to variadic functions. */
  readonly argumentLists: number[];
  /** Each constant that is added to the frame's own address, by the first of its two instructions. */
  readonly offsets: { readonly index: number; readonly offset: number }[];
  /** The instructions that make the frame, push its address and give it back. */
  readonly upkeep: number[];
}

/** `undefined` stands for any value that is not known to be an address in a frame. */
type Operand = { readonly frame: Frame; readonly offset: number; readonly index: number } | undefined;
type Holders = ReadonlyMap<Local, Frame>;

const isLoad = (op: number): boolean => op >= Op.Load32 && op < Op.Store32;
const isStore = (op: number): boolean => op >= Op.Store32 && op <= Op.LastStore;
const hasResult = (block: Instruction): boolean => operandsOf(block).byte() !== NO_RESULT;

/** The module's only global must be the stack pointer. A function that moves it in an unknown way has no frames. */
export function findFrames(routine: Routine, module: Outline): Frame[] {
  const { code } = routine;
  const frames: Frame[] = [];
  const operands: Operand[] = [];
  const heights = new Map<Instruction, number>();
  const joins = new Joins(routine);
  /** Which locals hold a frame's address. Code that cannot be reached has none. */
  let holders: Holders | undefined = new Map();
  const use = (operand: Operand): void => void operand?.frame.escapes.push(operand.offset);
  const apply = (taken: number, given: number): void => {
    for (let left = taken; left > 0; left--) use(operands.pop());
    if (given > 0) operands.push(undefined);
  };
  const call = ({ parameters, results }: FunctionType): void => apply(parameters.length, results.length);

  for (let index = 0; index < code.length; index++) {
    const instruction = itemAt(code, index);
    const { op, local, targets, rise = 0 } = instruction;
    const top = operands.at(-1);
    if (op === Op.Else || op === Op.End) {
      const block = blockOf(instruction);
      operands.splice(heights.get(block) ?? 0).forEach(use);
      if (op === Op.End && hasResult(block)) operands.push(undefined);
      holders = joins.leave(block, holders, op === Op.Else);
    } else if (opensBlock(instruction)) {
      if (op === Op.If && holders !== undefined) apply(1, 0);
      heights.set(instruction, operands.length);
      joins.enter(instruction, holders);
    } else if (holders === undefined) {
      // Nothing here runs.
    } else if (targets !== undefined) {
      if (op !== Op.Branch) apply(1, 0);
      if (targets.some(hasResult)) use(operands.at(-1));
      for (const block of targets) joins.arrive(block, holders);
    } else if (op === Op.GetGlobal && addendAt(code, index + 1) !== undefined) {
      const upkeep = [index, ++index, ++index];
      const frame: Frame = { accesses: [], escapes: [], argumentLists: [], offsets: [], upkeep };
      frames.push(frame);
      operands.push({ frame, offset: 0, index });
    } else if (op === Op.GetGlobal || op === Op.SetGlobal) {
      if (op === Op.GetGlobal || top === undefined) return [];
      operands.pop()?.frame.upkeep.push(index);
    } else if (top !== undefined && addendAt(code, index) !== undefined) {
      const offset = top.offset + (addendAt(code, index) ?? 0);
      if (top.offset === 0) top.frame.offsets.push({ index, offset });
      top.frame.upkeep.push(index, ++index);
      operands.splice(-1, 1, { frame: top.frame, offset, index });
    } else if (local !== undefined) {
      if (op !== Op.GetLocal) {
        if (top?.offset !== 0) use(top);
        holders = hold(holders, local, operands.pop()?.offset === 0 ? top?.frame : undefined);
      }
      const frame = holders.get(local);
      frame?.upkeep.push(index);
      if (op !== Op.SetLocal) operands.push(frame && { frame, offset: 0, index });
    } else if (isLoad(op) || isStore(op)) {
      if (isStore(op)) apply(1, 0);
      const address = operands.pop();
      if (address?.offset === 0) address.frame.accesses.push({ index, addressIndex: address.index });
      else use(address);
      if (isLoad(op)) operands.push(undefined);
    } else if (op === Op.Call) {
      const callee = operandsOf(instruction).unsigned();
      if (VARIADIC_FUNCTIONS.includes(callee)) {
        top?.frame.argumentLists.push(top.offset);
        operands.splice(-1, 1, undefined);
      }
      call(itemAt(module.functions, callee));
    } else if (op === Op.CallIndirect) {
      apply(1, 0);
      call(itemAt(module.types, operandsOf(instruction).unsigned()));
    } else {
      const given = op <= Op.Drop ? 0 : 1;
      apply(given - rise, given);
    }
    if (neverGoesOn(instruction)) holders = undefined;
  }
  return frames;
}

/** Gives the number that the two instructions from this index add, if they add or subtract a constant. */
function addendAt(code: readonly Instruction[], index: number): number | undefined {
  const [first, op] = [code[index], code[index + 1]?.op];
  if (first?.op !== Op.Constant32 || (op !== Op.Add32 && op !== Op.Subtract32)) return undefined;
  return (op === Op.Add32 ? 1 : -1) * operandsOf(first).signed();
}

function hold(holders: Holders, local: Local, frame: Frame | undefined): Holders {
  if (holders.get(local) === frame) return holders;
  const changed = new Map(holders);
  if (frame === undefined) changed.delete(local);
  else changed.set(local, frame);
  return changed;
}

/** Where paths meet, a live local must hold the same frame on all of them. Otherwise its frames have escaped. */
class Joins {
  private readonly atTargets = new Map<Instruction, Holders>();
  private readonly atIfs = new Map<Instruction, Holders>();
  private readonly liveness;

  constructor(routine: Routine) {
    this.liveness = findLiveness(routine);
  }

  enter(block: Instruction, holders: Holders | undefined): void {
    if (holders !== undefined && block.op === Op.If) this.atIfs.set(block, holders);
    if (block.op === Op.Loop) this.arrive(block, holders);
  }

  arrive(block: Instruction, holders: Holders | undefined): void {
    if (holders === undefined) return;
    const earlier = this.atTargets.get(block) ?? holders;
    this.atTargets.set(block, earlier);
    if (earlier === holders) return;
    for (const local of this.liveness.atTarget(block)) {
      if (earlier.get(local) === holders.get(local)) continue;
      for (const each of [earlier, holders]) each.get(local)?.escapes.push(0);
    }
  }

  /** Gives the holders after a block's `else` or `end`. */
  leave(block: Instruction, holders: Holders | undefined, isElse: boolean): Holders | undefined {
    if (block.op === Op.Loop) return holders;
    this.arrive(block, holders);
    const skipping = this.atIfs.get(block);
    this.atIfs.delete(block);
    if (isElse) return skipping;
    this.arrive(block, skipping);
    return this.atTargets.get(block);
  }
}
