import { type Assembler, type Label, UNALIGNED, Vector, Wasm } from "../../kit/fast/assembler.js";
import { CELL_OFFSET, Local } from "./convention.js";

/** A vector holds this many cells. */
export const SCAN_CELLS = 16;
const WORD_BITS = 32;

/** The most steps that one round of `emitScan` takes. */
export function scanSteps(stride: number): number {
  const distance = Math.abs(stride);
  return Math.floor(SCAN_CELLS / distance) * (distance + 1);
}

/**
 * Emits the body of a loop that only moves the head, such as `[>>]`. Among the next sixteen cells, the code tests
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
  code.get(Local.Head);
  code.emit(Wasm.Vector, Vector.Load, UNALIGNED, CELL_OFFSET + (isRightward ? 1 : -SCAN_CELLS));
  code.constant(0).emit(Wasm.Vector, Vector.Splat).emit(Wasm.Vector, Vector.Equal);
  code.emit(Wasm.Vector, Vector.Bitmask);
  code.constant(landings).emit(Wasm.And).emit(Wasm.Tee, Local.Scratch).emit(Wasm.IsZero).open(Wasm.If);
  code.increase(Local.Head, passes * stride);
  code.increase(Local.Fuel, -scanSteps(stride));
  code.branch(Wasm.Branch, top);
  code.close();

  // The bit of the nearest zero gives the number of moves. Each pass also takes a step for its bracket.
  code.get(Local.Scratch).emit(isRightward ? Wasm.TrailingZeros : Wasm.LeadingZeros);
  code
    .constant(isRightward ? 1 : 1 + SCAN_CELLS - WORD_BITS)
    .emit(Wasm.Add)
    .set(Local.Scratch);
  code.get(Local.Head).get(Local.Scratch);
  code.emit(isRightward ? Wasm.Add : Wasm.Subtract).set(Local.Head);
  code.get(Local.Fuel).get(Local.Scratch).emit(Wasm.Subtract);
  code.get(Local.Scratch).constant(distance).emit(Wasm.Divide).emit(Wasm.Subtract).set(Local.Fuel);
}
