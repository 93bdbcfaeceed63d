import { type Assembler, type Label, UNALIGNED, Vector, Wasm } from "../../kit/fast/assembler.js";
import { CELL_OFFSET, Local } from "./convention.js";

const VECTOR_CELLS = 16;
/** One round tests two vectors, whose results fill the bits of one integer. */
export const SCAN_CELLS = 2 * VECTOR_CELLS;

/** The most steps that one round of `emitScan` takes. */
export function scanSteps(stride: number): number {
  const distance = Math.abs(stride);
  return Math.floor(SCAN_CELLS / distance) * (distance + 1);
}

/**
 * Emits the body of a loop that only moves the head, such as `[>>]`. Among the next 32 cells, the code tests
 * at once all that the head could land on, and goes back to `top` if none of them is 0.
 */
export function emitScan(code: Assembler, stride: number, top: Label): void {
  const distance = Math.abs(stride);
  const passes = Math.floor(SCAN_CELLS / distance);
  const isRightward = stride > 0;
  let landings = 0;
  for (let moved = distance; moved <= SCAN_CELLS; moved += distance) {
    landings |= 1 << (isRightward ? moved - 1 : SCAN_CELLS - moved);
  }
  const offset = CELL_OFFSET + (isRightward ? 1 : -SCAN_CELLS);
  emitZeroBits(code, offset);
  emitZeroBits(code, offset + VECTOR_CELLS);
  code.constant(VECTOR_CELLS).emit(Wasm.ShiftLeft).emit(Wasm.Or);
  code.constant(landings).emit(Wasm.And).emit(Wasm.Tee, Local.Scratch).emit(Wasm.IsZero).open(Wasm.If);
  code.increase(Local.Head, passes * stride);
  code.increase(Local.Fuel, -scanSteps(stride));
  code.branch(Wasm.Branch, top);
  code.close();

  // The bit of the nearest zero gives the number of moves. Each pass also takes a step for its bracket.
  code.get(Local.Scratch).emit(isRightward ? Wasm.TrailingZeros : Wasm.LeadingZeros);
  code.constant(1).emit(Wasm.Add).set(Local.Scratch);
  code.get(Local.Head).get(Local.Scratch);
  code.emit(isRightward ? Wasm.Add : Wasm.Subtract).set(Local.Head);
  code.get(Local.Fuel).get(Local.Scratch).emit(Wasm.Subtract);
  code.get(Local.Scratch).constant(distance).emit(Wasm.Divide).emit(Wasm.Subtract).set(Local.Fuel);
}

/** Leaves an integer on the operand stack that has a bit for each cell of one vector, which is set if the cell is 0. */
function emitZeroBits(code: Assembler, offset: number): void {
  code.get(Local.Head).emit(Wasm.Vector, Vector.Load, UNALIGNED, offset);
  code.constant(0).emit(Wasm.Vector, Vector.Splat).emit(Wasm.Vector, Vector.Equal);
  code.emit(Wasm.Vector, Vector.Bitmask);
}
