import { type Comparison, Operator } from "./syntax.js";
import type { Token } from "./tokens.js";

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["add", Operator.Add],
  ["+", Operator.Add],
  ["sub", Operator.Subtract],
  ["-", Operator.Subtract],
  ["mul", Operator.Multiply],
  ["div", Operator.Divide],
  ["mod", Operator.Modulo],
  ["pow", Operator.Power],
]);

export const COMPARISONS: readonly Comparison[] = ["=", "<", ">", "!", "&"];
export const ASSIGNMENTS: readonly string[] = ["=", "is"];
export const STATEMENT_WORDS: readonly string[] = ["out", "if", "loop", "loopi", "new", "len", "rev"];

const RESERVED = new Set([...STATEMENT_WORDS, ...OPERATORS.keys(), "is", "none", "_input_"]);

export function isName(token: Token): boolean {
  return token.kind === "word" && !RESERVED.has(token.text);
}
