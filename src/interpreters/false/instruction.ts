import type { Span } from "../kit/diagnostic.js";

export enum Op {
  Push,
  Lambda,
  Return,
  Add,
  Subtract,
  Multiply,
  Divide,
  Equal,
  Greater,
  And,
  Or,
  Negate,
  Not,
  Duplicate,
  Drop,
  Swap,
  Rotate,
  Pick,
  Store,
  Fetch,
  Apply,
  If,
  While,
  WhileTest,
  PrintText,
  PrintNumber,
  PrintByte,
  ReadByte,
  Flush,
}

export interface Instruction extends Span {
  readonly op: Op;
  /** How many values the instruction needs on the stack. */
  readonly operandCount: number;
  /** A `Push` has the value to push here. A `Lambda` has the index of the instruction after its closing bracket. */
  value: number;
}

export const COMMANDS: ReadonlyMap<string, readonly [op: Op, operandCount: number]> = new Map([
  ["[", [Op.Lambda, 0]],
  ["]", [Op.Return, 0]],
  ["+", [Op.Add, 2]],
  ["-", [Op.Subtract, 2]],
  ["*", [Op.Multiply, 2]],
  ["/", [Op.Divide, 2]],
  ["=", [Op.Equal, 2]],
  [">", [Op.Greater, 2]],
  ["&", [Op.And, 2]],
  ["|", [Op.Or, 2]],
  ["_", [Op.Negate, 1]],
  ["~", [Op.Not, 1]],
  ["$", [Op.Duplicate, 1]],
  ["%", [Op.Drop, 1]],
  ["\\", [Op.Swap, 2]],
  ["@", [Op.Rotate, 3]],
  ["ø", [Op.Pick, 1]],
  ["O", [Op.Pick, 1]],
  [":", [Op.Store, 2]],
  [";", [Op.Fetch, 1]],
  ["!", [Op.Apply, 1]],
  ["?", [Op.If, 2]],
  ["#", [Op.While, 2]],
  [".", [Op.PrintNumber, 1]],
  [",", [Op.PrintByte, 1]],
  ["^", [Op.ReadByte, 0]],
  ["ß", [Op.Flush, 0]],
  ["B", [Op.Flush, 0]],
]);
