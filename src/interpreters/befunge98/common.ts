import type { Int } from "../kit/integers.js";
import * as cells from "./cells.js";
import type { Pointer } from "./pointer.js";
import type { World } from "./world.js";

// The engine folds a module's own constants into its code, but looks an import up at every use.
const { difference, product, quotient, remainder, sum } = cells;

const SPACE = 0x20;
const ZERO = 0x30;
const NINE = 0x39;
const ASCII_CODES = 128;
/** A wider gap is left to `Travel`, which counts it as work. */
const MAX_GAP_CELLS = 80;
const COMMON = "><^v_|#!$:0123456789\\gp+-*/%`";
const IS_COMMON = Uint8Array.from({ length: ASCII_CODES }, (_, code) =>
  COMMON.includes(String.fromCharCode(code)) ? 1 : 0,
);

export function isCommon(code: number): boolean {
  return IS_COMMON[code] === 1;
}

/**
 * Runs one of the instructions that programs spend their time in. A pointer that has the machine to itself goes on
 * through any more of them, at a step each, and is left on the last one that it ran.
 *
 * The codes are literals because the engine dispatches on those far more quickly than on an enum or through a table.
 */
export function runCommon(firstCode: number, pointer: Pointer, world: World): void {
  const { space, travel, host, pointers, repeats } = world;
  const { stack, offsetX, offsetY } = pointer;
  const { grid } = space;
  const { meter } = host;
  const isAlone = pointers.count === 1 && repeats.open.length === 0;
  for (let code = firstCode | 0; ; meter.fuel--) {
    if (code >= ZERO && code <= NINE) stack.push(code - ZERO);
    else {
      switch (code) {
        case 0x3a: // :
          if (stack.length === 0) stack.push(0);
          stack.push(stack.peek(0));
          break;
        case 0x3e: // >
          pointer.face(1, 0);
          break;
        case 0x3c: // <
          pointer.face(-1, 0);
          break;
        case 0x5e: // ^
          pointer.face(0, -1);
          break;
        case 0x76: // v
          pointer.face(0, 1);
          break;
        case 0x5f: // _
          pointer.face(stack.pop() === 0 ? 1 : -1, 0);
          break;
        case 0x7c: // |
          pointer.face(0, stack.pop() === 0 ? 1 : -1);
          break;
        case 0x23: // #
          travel.skip(pointer);
          break;
        case 0x21: // !
          stack.push(stack.pop() === 0 ? 1 : 0);
          break;
        case 0x24: // $
          stack.pop();
          break;
        default: {
          const right = stack.pop();
          const left = stack.pop();
          if (code === 0x67 /* g */) stack.push(grid.get(offset(left, offsetX), offset(right, offsetY)));
          else if (code === 0x70 /* p */)
            space.put(offset(left, offsetX), offset(right, offsetY), stack.pop());
          else if (code === 0x5c /* \ */) {
            stack.push(right);
            stack.push(left);
          } else stack.push(calculate(code, left, right));
        }
      }
    }

    if (!isAlone || meter.fuel === 0) return;
    const { dx, dy } = pointer;
    let { x, y } = pointer;
    if (typeof x !== "number" || typeof y !== "number" || typeof dx !== "number" || typeof dy !== "number")
      return;
    code = SPACE;
    for (let gap = 0; code === SPACE; gap++) {
      x += dx;
      y += dy;
      if (gap > MAX_GAP_CELLS || !grid.isInRows(x, y)) return;
      const value = grid.getFromRows(x, y);
      if (typeof value !== "number" || value < 0 || value >= ASCII_CODES) return;
      code = value | 0;
    }
    if (IS_COMMON[code] === 0) return;
    pointer.moveTo(x, y);
  }
}

function offset(coordinate: Int, by: Int): Int {
  return by === 0 ? coordinate : sum(coordinate, by);
}

function calculate(code: number, left: Int, right: Int): Int {
  if (code === 0x2b /* + */) return sum(left, right);
  if (code === 0x2d /* - */) return difference(left, right);
  if (code === 0x2a /* * */) return product(left, right);
  if (code === 0x2f /* / */) return quotient(left, right);
  if (code === 0x25 /* % */) return remainder(left, right);
  return left > right ? 1 : 0;
}
