import {
  HEADING_BITS,
  HEADING_MASK,
  HEIGHT,
  Heading,
  NEXT_POINTERS,
  type Pointer,
  WIDTH,
} from "./playfield.js";

/** Commands by character code. */
export enum Command {
  Space = 0x20,
  Not = 0x21,
  Quote = 0x22,
  Bridge = 0x23,
  Drop = 0x24,
  Modulo = 0x25,
  ReadNumber = 0x26,
  Multiply = 0x2a,
  Add = 0x2b,
  PrintByte = 0x2c,
  Subtract = 0x2d,
  PrintNumber = 0x2e,
  Divide = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Duplicate = 0x3a,
  Left = 0x3c,
  Right = 0x3e,
  Random = 0x3f,
  End = 0x40,
  Swap = 0x5c,
  Up = 0x5e,
  HorizontalIf = 0x5f,
  Greater = 0x60,
  Get = 0x67,
  Put = 0x70,
  Down = 0x76,
  VerticalIf = 0x7c,
  ReadByte = 0x7e,
}

/** Zeros under the stack, as many as one command pops, so that none need test for an empty stack. */
export const FLOOR = 3;

/** All that running changes. */
export interface Core {
  readonly cells: Int8Array;
  pointer: Pointer;
  isInString: boolean;
  /** It has room for two entries past `maxTop`. */
  stack: BigInt64Array;
  /** The index above the top entry. */
  top: number;
  maxTop: number;
}

/**
 * Takes steps that need nothing from the host, and returns the fuel that is left. It stops before any other
 * step, and after one that takes the stack past `maxTop`. `BigInt.asIntN` compiles to plain 64-bit arithmetic.
 */
export function runCore(core: Core, fuel: number): number {
  const { cells, stack, maxTop } = core;
  let { pointer, top, isInString } = core;
  let left = fuel;
  steps: while (left > 0) {
    const command = cells[pointer >> HEADING_BITS] ?? 0;
    if (isInString) {
      if (command === Command.Quote) isInString = false;
      else stack[top++] = BigInt(command);
    } else if (command >= Command.Zero && command <= Command.Nine) {
      stack[top++] = BigInt(command - Command.Zero);
    } else if (command !== Command.Space) {
      const b = stack[top - 1] ?? 0n;
      const a = stack[top - 2] ?? 0n;
      switch (command) {
        case Command.Add:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt.asIntN(64, a + b);
          break;
        case Command.Subtract:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt.asIntN(64, a - b);
          break;
        case Command.Multiply:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt.asIntN(64, a * b);
          break;
        case Command.Divide:
          if (b === 0n || b === -1n) break steps;
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt.asIntN(64, a / b);
          break;
        case Command.Modulo:
          if (b === 0n || b === -1n) break steps;
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt.asIntN(64, a % b);
          break;
        case Command.Greater:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt(a > b ? 1 : 0);
          break;
        case Command.Not:
          top = Math.max(top - 1, FLOOR);
          stack[top++] = BigInt(b === 0n ? 1 : 0);
          break;
        case Command.Duplicate:
          if (top === FLOOR) stack[top++] = 0n;
          stack[top++] = b;
          break;
        case Command.Swap:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = b;
          stack[top++] = a;
          break;
        case Command.Drop:
          top = Math.max(top - 1, FLOOR);
          break;
        case Command.Get:
          top = Math.max(top - 2, FLOOR);
          stack[top++] = BigInt(isOnPlayfield(a, b) ? (cells[Number(b) * WIDTH + Number(a)] ?? 0) : 0);
          break;
        case Command.Put:
          if (isOnPlayfield(a, b))
            cells[Number(b) * WIDTH + Number(a)] = Number(BigInt.asIntN(8, stack[top - 3] ?? 0n));
          top = Math.max(top - 3, FLOOR);
          break;
        case Command.Right:
          pointer = turned(pointer, Heading.Right);
          break;
        case Command.Left:
          pointer = turned(pointer, Heading.Left);
          break;
        case Command.Up:
          pointer = turned(pointer, Heading.Up);
          break;
        case Command.Down:
          pointer = turned(pointer, Heading.Down);
          break;
        case Command.HorizontalIf:
          top = Math.max(top - 1, FLOOR);
          pointer = turned(pointer, b === 0n ? Heading.Right : Heading.Left);
          break;
        case Command.VerticalIf:
          top = Math.max(top - 1, FLOOR);
          pointer = turned(pointer, b === 0n ? Heading.Down : Heading.Up);
          break;
        case Command.Bridge:
          pointer = NEXT_POINTERS[pointer] ?? 0;
          break;
        case Command.Quote:
          isInString = true;
          break;
        case Command.Random:
        case Command.PrintNumber:
        case Command.PrintByte:
        case Command.ReadNumber:
        case Command.ReadByte:
        case Command.End:
          break steps;
      }
    }
    left--;
    if (top > maxTop) break;
    pointer = NEXT_POINTERS[pointer] ?? 0;
  }
  core.pointer = pointer;
  core.top = top;
  core.isInString = isInString;
  return left;
}

export function turned(pointer: Pointer, heading: Heading): Pointer {
  return (pointer & ~HEADING_MASK) | heading;
}

function isOnPlayfield(x: bigint, y: bigint): boolean {
  return x >= 0n && x < BigInt(WIDTH) && y >= 0n && y < BigInt(HEIGHT);
}
