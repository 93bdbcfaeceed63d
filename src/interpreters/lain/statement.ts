import type { Span } from "../diagnostic.js";
import type { Value } from "../values.js";

export enum Op {
  Print,
  Nothing,
  Read,
  Copy,
  Add,
  Subtract,
  Min,
  Max,
  Goto,
  GotoLabel,
  Rewrite,
}

/** A variable or a literal. Statements point straight at these, so running one looks up no names. */
export interface Cell {
  readonly name: string;
  value: Value | undefined;
  /** How many variables were given a value before this one was. */
  order: number;
  /** Set when the value is known to spell no integer, which would otherwise take a pass over it to learn. */
  isPlainText: boolean;
}

export function cell(name: string, value: Value | undefined): Cell {
  return { name, value, order: 0, isPlainText: false };
}

/** Every statement has every field, used or not: one shape keeps the engine's loop fast. */
export interface Statement {
  readonly op: Op;
  readonly target: Cell;
  readonly left: Cell;
  readonly right: Cell;
  readonly leftSpan: Span | undefined;
  readonly rightSpan: Span | undefined;
}
