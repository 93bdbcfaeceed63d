import type { Span } from "../kit/diagnostic.js";

/**
 * A play is decoded so that every value is a register. The first registers are the characters' values, and the next is
 * the value of whoever is spoken to. The others hold constants and the results of calculations.
 */
export interface Play {
  readonly cast: readonly string[];
  readonly registers: Int32Array;
  readonly steps: readonly Step[];
}

export enum Operator {
  Sum,
  Difference,
  Product,
  Quotient,
  Remainder,
  Cube,
  Root,
  Factorial,
}

export interface Calculation {
  readonly operator: Operator;
  readonly left: number;
  readonly right: number;
  readonly result: number;
  readonly span: Span;
}

export enum Action {
  Assign,
  Ask,
  Jump,
  Remember,
  Recall,
  WriteNumber,
  WriteByte,
  ReadNumber,
  ReadByte,
  Enter,
  Exit,
  Exeunt,
  Pause,
}

/** The ways in which two values can compare, as bits. A question is true for some of them. */
export enum Order {
  Less = 1,
  Equal = 2,
  Greater = 4,
  Any = 7,
}

/** The last answer, or the one for which a sentence is skipped. */
export enum Answer {
  No,
  Yes,
  Neither,
}

export const NOBODY = -1;

/** A sentence or a stage direction. */
export interface Step {
  readonly action: Action;
  /** A stage direction is spoken by `NOBODY`. */
  readonly speaker: number;
  readonly skippedOn: Answer;
  readonly needsListener: boolean;
  /** These run in order, before the action. */
  readonly calculations: readonly Calculation[];
  /** The registers of the action's values. */
  readonly left: number;
  readonly right: number;
  /** The `Order` bits of a question, or the index of the step to jump to. */
  argument: number;
  /** Who enters or leaves. */
  readonly characters: readonly number[];
  readonly span: Span;
}

const NONE: readonly never[] = [];

/** Gives every step the same fields in the same order, which keeps the machine's loop fast. */
export function step(action: Action, span: Span, details: Partial<Step>): Step {
  return {
    action,
    speaker: details.speaker ?? NOBODY,
    skippedOn: details.skippedOn ?? Answer.Neither,
    needsListener: details.needsListener ?? false,
    calculations: details.calculations ?? NONE,
    left: details.left ?? 0,
    right: details.right ?? 0,
    argument: details.argument ?? 0,
    characters: details.characters ?? NONE,
    span,
  };
}
