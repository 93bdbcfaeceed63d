/** Each command's value is its character code. */
export enum Command {
  PrintNumber = 0x21,
  Nothing = 0x22,
  Depth = 0x23,
  Xor = 0x24,
  Modulo = 0x25,
  And = 0x26,
  DebugMark = 0x27,
  Decrement = 0x28,
  Increment = 0x29,
  Multiply = 0x2a,
  Add = 0x2b,
  ReadByte = 0x2c,
  Subtract = 0x2d,
  PrintByte = 0x2e,
  Divide = 0x2f,
  Zero = 0x30,
  Duplicate = 0x3a,
  Drop = 0x3b,
  ShiftLeft = 0x3c,
  SwapTops = 0x3d,
  ShiftRight = 0x3e,
  ReadNumber = 0x3f,
  End = 0x40,
  PrintLineFeed = 0x5c,
  ShiftUp = 0x5e,
  PushZero = 0x5f,
  Negate = 0x60,
  ShiftDown = 0x76,
  FromAuxiliary = 0x7b,
  Or = 0x7c,
  ToAuxiliary = 0x7d,
  Not = 0x7e,
}

const IS_COMMAND = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const isDigit = code >= Command.Zero && code <= Command.Zero + 9;
  return isDigit || code in Command ? 1 : 0;
});

/** Anything else is a wall. */
export function isCommand(code: number): boolean {
  return code < IS_COMMAND.length && IS_COMMAND[code] === 1;
}
