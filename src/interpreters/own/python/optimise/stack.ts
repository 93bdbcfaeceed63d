// C's stack lies in the guest's memory, where nothing stops it from growing into the heap.
import { Op } from "../../wasm/format.js";
import { itemAt, type Outline } from "../../wasm/outline.js";
import { STACK_LIMIT_ADDRESS } from "../cpython.js";
import { findFrames } from "./frames.js";
import { type Reach, variablesOf } from "./promote.js";
import { at, constant, end, type Instruction, open, type Routine } from "./routine.js";

/** Nothing on the stack has a stricter alignment. */
const ROW_BYTES = 16;

/** Makes each new frame trap if it lies below the limit that the engine has set. */
export function guardStack(routine: Routine): Routine {
  const code = routine.code.flatMap((instruction, index) => {
    if (instruction.op !== Op.SetGlobal || routine.code[index - 1]?.op !== Op.TeeLocal) return instruction;
    const whenBelow = open(Op.If);
    const limit = [constant(0), { op: Op.Load32, operands: at(STACK_LIMIT_ADDRESS) }];
    const isBelow = [{ ...instruction, op: Op.GetGlobal }, ...limit, { op: Op.IsBelow32 }];
    return [instruction, ...isBelow, whenBelow, { op: Op.Unreachable }, end(whenBelow)];
  });
  return { ...routine, code };
}

/** Closes the gaps that promoted variables have left in a function's first frame, so that it can recurse further. */
export function shrinkFrame(routine: Routine, module: Outline, reach: Reach): Routine {
  const frame = itemAt(findFrames(routine, module), 0);
  const accesses = variablesOf(frame, routine.code).flat();
  const kept = [
    ...accesses,
    ...frame.escapes.map((start) => ({ start, end: start + reach(start) })),
    ...frame.argumentLists.map((start) => ({ start, end: start + 1 })),
  ];
  const rows = new Set<number>();
  for (const { start, end } of kept)
    for (let byte = start; byte < end; byte++) rows.add(byte - (byte % ROW_BYTES));
  const moved = (offset: number): number =>
    [...rows].filter((row) => row + ROW_BYTES <= offset).length * ROW_BYTES + (offset % ROW_BYTES);

  const code: Instruction[] = [...routine.code];
  const add = (index: number, bytes: number): void =>
    void code.splice(index, 2, constant(bytes), { op: Op.Add32 });
  for (const { index, start } of accesses)
    code[index] = { ...itemAt(code, index), operands: at(moved(start)) };
  for (const { index, offset } of frame.offsets) add(index, moved(offset));
  // The greatest offset is the frame's size, which is added to give the frame back.
  add(itemAt(frame.upkeep, 1), -moved(Math.max(...frame.offsets.map(({ offset }) => offset))));
  return { ...routine, code };
}
