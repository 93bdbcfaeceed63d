import { Heading } from "./playfield.js";

/** Each command's value is its character code. */
export enum Command {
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

export const ARROWS: ReadonlyMap<Command, Heading> = new Map([
  [Command.Right, Heading.Right],
  [Command.Left, Heading.Left],
  [Command.Up, Heading.Up],
  [Command.Down, Heading.Down],
]);
