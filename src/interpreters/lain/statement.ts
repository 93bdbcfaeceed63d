import type { Span } from "../kit/diagnostic.js";
import { ValueBox } from "../kit/fast/integer-tier.js";
import type { Value } from "../kit/values.js";

/** Each has a name so that a sprint can compare with a literal. */
export enum Op {
  Print = "print",
  Nothing = "nothing",
  Read = "read",
  Copy = "copy",
  Add = "add",
  Subtract = "subtract",
  Min = "min",
  Max = "max",
  Goto = "goto",
  GotoLabel = "goto_label",
  Rewrite = "rewrite",
  Unparsed = "unparsed",
}

/** A variable or a literal. Statements point straight at these, so running one looks up no names. */
export class Cell extends ValueBox<Value | undefined> {
  /** How many variables were given a value before this one was. */
  order = 0;
  /** Set when the value is known to spell no integer, which would otherwise take a pass over it to learn. */
  isPlainText = false;

  constructor(
    readonly name: string,
    value: Value | undefined,
  ) {
    super(value);
  }
}

export function cell(name: string, value: Value | undefined): Cell {
  return new Cell(name, value);
}

/** Every statement has every field, used or not: one shape keeps the engine's loop fast. */
export interface Statement {
  readonly op: Op;
  readonly target: Cell;
  readonly left: Cell;
  readonly right: Cell;
  readonly leftSpan: Span | undefined;
  readonly rightSpan: Span | undefined;
  /** The line that it was parsed from. */
  readonly text: string;
  readonly hasLabel: boolean;
  /** Where a `goto "label"` went, which holds while the program's labels are of this version. */
  labelLine: number;
  labelsVersion: number;
  /** For a `line`, the literal that it writes. That stays unparsed until it runs, since it may be malformed. */
  written: Statement | undefined;
  /** For an unparsed literal, what it turned out to be. */
  parsed: Statement | undefined;
}
