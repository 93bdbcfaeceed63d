import type { Span } from "../kit/diagnostic.js";

export enum Op {
  Nop,
  Get,
  Print,
  Input,
  Write,
  Read,
  Assert,
  Call,
  Equal,
  Less,
  Greater,
  Stop,
  Debug,
}

export enum Modifier {
  None,
  LogicalNot,
  BitwiseNot,
}

export interface Call {
  readonly op: Op;
  readonly modifier: Modifier;
  readonly args: readonly number[];
  readonly span: Span;
}

export interface SourceLine {
  readonly number: number;
  /** Never empty: a line with no calls takes one step, exactly as if it held `nop()`. */
  readonly calls: readonly Call[];
}
