// A local is live at a place if some path from there reads it before writing it.
import { Op, type Value } from "../../wasm/format.js";
import { blockOf, type Instruction, isBranch, type Local, neverGoesOn, type Routine } from "./routine.js";

export interface Liveness {
  /** Lists the locals that are live where a branch to this block arrives. */
  atTarget(block: Instruction): Local[];
  readonly atStart: readonly Local[];
}

export function findLiveness({ code }: Routine): Liveness {
  // A set of locals is a bigint with one bit for each.
  const bits = new Map<Local, bigint>();
  for (const { local } of code) if (local && !bits.has(local)) bits.set(local, 1n << BigInt(bits.size));
  const atTargets = new Map<Instruction, bigint>();
  const atElses = new Map<Instruction, bigint>();
  let live = 0n;
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    live = 0n;
    for (const instruction of code.toReversed()) {
      const { op, local, targets = [] } = instruction;
      if (neverGoesOn(instruction)) live = 0n;
      if (local !== undefined) {
        const bit = bits.get(local) ?? 0n;
        live = op === Op.GetLocal ? live | bit : live & ~bit;
      } else if (isBranch(instruction)) {
        for (const block of targets) live |= atTargets.get(block) ?? 0n;
      } else if (op === Op.End && blockOf(instruction).op !== Op.Loop) {
        atTargets.set(blockOf(instruction), live);
      } else if (op === Op.Else) {
        atElses.set(blockOf(instruction), live);
        live = atTargets.get(blockOf(instruction)) ?? 0n;
      } else if (op === Op.If) {
        live |= atElses.get(instruction) ?? atTargets.get(instruction) ?? 0n;
      } else if (op === Op.Loop && live !== (atTargets.get(instruction) ?? 0n)) {
        atTargets.set(instruction, live);
        hasChanged = true;
      }
    }
  }
  const locals = [...bits.keys()];
  const list = (set: bigint): Local[] => {
    const digits = set.toString(2);
    return locals.filter((_, index) => digits[digits.length - 1 - index] === "1");
  };
  return { atTarget: (block) => list(atTargets.get(block) ?? 0n), atStart: list(live) };
}

/** Gives one number to locals that are never needed at the same time. V8's work grows with how many there are. */
export function numberLocals(routine: Routine): { numbers: Map<Local, number>; declared: Value[] } {
  const { atTarget, atStart } = findLiveness(routine);
  const spans = new Map<Local, { first: number; last: number }>();
  const cover = (local: Local, index: number): void => {
    const span = spans.get(local);
    if (span === undefined) spans.set(local, { first: index, last: index });
    else span.last = index;
  };
  for (const local of [...routine.parameters, ...atStart]) cover(local, -1);
  routine.code.forEach((instruction, index) => {
    if (instruction.local !== undefined) cover(instruction.local, index);
    // Only a loop goes backwards, so only a loop keeps a local live outside the span of its uses.
    const block = instruction.op === Op.End ? blockOf(instruction) : instruction;
    if (block.op === Op.Loop) for (const local of atTarget(block)) cover(local, index);
  });

  const numbers = new Map<Local, number>();
  const taken: { type: Value; last: number }[] = [];
  for (const [local, { first, last }] of spans) {
    const free = taken.findIndex((each) => each.type === local.type && each.last < first);
    const number = free < 0 ? taken.length : free;
    taken[number] = { type: local.type, last };
    numbers.set(local, number);
  }
  return { numbers, declared: taken.slice(routine.parameters.length).map(({ type }) => type) };
}
