import type { Span } from "../kit/diagnostic.js";
import type { Int } from "../kit/integers.js";
import type { Value } from "../kit/values.js";

/** `index` is a global's address in `Variables`, or a parameter's position in the running function. */
export interface Variable {
  readonly name: string;
  readonly isParameter: boolean;
  readonly index: number;
}

export enum Source {
  Constant,
  Variable,
  Template,
  Input,
  Random,
}

export enum Operator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
}

export type Transform = "len" | "rev";
export type Comparison = "=" | "<" | ">" | "!" | "&";

/**
 * An operand and the rest of the expression after it. Operands and statements have every field, used or not,
 * because V8 is fastest on objects of one shape.
 */
export interface Operand {
  readonly source: Source;
  readonly constant: Value;
  readonly variable: Variable;
  readonly template: readonly (string | Variable)[];
  readonly range: readonly [Int, Int];
  /** The transforms in the order in which they apply: `rev len x` has `len` first. */
  readonly transforms: readonly Transform[] | undefined;
  readonly span: Span;
  /** The operator that joins this operand to the result of the operands before it. */
  operator: Operator;
  next: Operand | undefined;
}

export enum Op {
  Assign,
  Append,
  Out,
  If,
  OpenLoop,
  CloseLoop,
  Define,
  Call,
  Return,
}

export interface Statement {
  readonly op: Op;
  readonly target: Variable;
  readonly left: Operand;
  readonly comparison: Comparison;
  readonly right: Operand;
  readonly args: readonly Operand[];
  /** A call has the parameter names of its function here. */
  readonly parameters: readonly string[];
  /** The opener of the innermost block that is open when the statement is about to run. */
  readonly block: Statement | undefined;
  /** How many lines of input the statement reads. They must all have arrived before it starts. */
  readonly inputCount: number;
  /** Whether the statement is short and reads no input, as nearly all statements do. */
  readonly isQuick: boolean;
  readonly span: Span;
  /** An opener or `new` jumps to just after its closer. A closer or a call jumps to the start of the body. */
  jump: number;
}

export interface Program {
  readonly statements: readonly Statement[];
  readonly globalNames: readonly string[];
}

/** A longer statement can have so many operands that it counts as work, which makes the machine pause sooner. */
const MAX_QUICK_LENGTH = 128;

const NO_VARIABLE: Variable = { name: "", isParameter: false, index: 0 };

export function operand(source: Source, span: Span, fields: Partial<Operand> = {}): Operand {
  return {
    source,
    constant: fields.constant ?? "",
    variable: fields.variable ?? NO_VARIABLE,
    template: fields.template ?? [],
    range: fields.range ?? [0, 0],
    transforms: fields.transforms,
    span: { start: span.start, end: span.end },
    operator: Operator.Add,
    next: undefined,
  };
}

const NO_OPERAND = operand(Source.Constant, { start: 0, end: 0 });

export function statement(op: Op, span: Span, inputCount: number, fields: Partial<Statement>): Statement {
  return {
    op,
    target: fields.target ?? NO_VARIABLE,
    left: fields.left ?? NO_OPERAND,
    comparison: fields.comparison ?? "=",
    right: fields.right ?? NO_OPERAND,
    args: fields.args ?? [],
    parameters: fields.parameters ?? [],
    block: fields.block,
    inputCount,
    isQuick: inputCount === 0 && span.end - span.start <= MAX_QUICK_LENGTH,
    span,
    jump: fields.jump ?? 0,
  };
}

/** Returns the variable of an expression that is just one variable, such as `x` but not `len x`. */
export function loneVariable({ source, variable, transforms, next }: Operand): Variable | undefined {
  return source === Source.Variable && transforms === undefined && next === undefined ? variable : undefined;
}
