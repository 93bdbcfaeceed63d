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

export type Operator =
  "sum" | "difference" | "product" | "quotient" | "remainder" | "cube" | "root" | "factorial";

export interface Calculation {
  readonly operator: Operator;
  readonly left: number;
  readonly right: number;
  readonly result: number;
  readonly span: Span;
  /** The calculation that follows this one in its sentence. */
  next: Calculation | undefined;
}

export type Action =
  | "assign"
  | "ask"
  | "jump"
  | "remember"
  | "recall"
  | "writeNumber"
  | "writeByte"
  | "readNumber"
  | "readByte"
  | "enter"
  | "exit"
  | "exeunt"
  | "pause";

/** The ways in which two values can compare, as bits. A question is true for some of them. */
export enum Order {
  Less = 1,
  Equal = 2,
  Greater = 4,
  Any = 7,
}

const NOBODY = -1;
const NEVER = -1;

/** A sentence or a stage direction. */
export interface Step {
  readonly action: Action;
  /** A stage direction is spoken by `NOBODY`. */
  readonly speaker: number;
  /** The answer for which the sentence is skipped: 0 for no, 1 for yes, or `NEVER`. Numbers compare fastest. */
  readonly skippedOn: number;
  readonly needsListener: boolean;
  /** The first of the calculations that come before the action, and how many there are. */
  readonly calculation: Calculation | undefined;
  readonly calculationCount: number;
  /** The registers of the action's values. */
  readonly left: number;
  readonly right: number;
  /** The `Order` bits of a question, or the index of the step to jump to. */
  argument: number;
  /** Who enters or leaves. */
  readonly characters: readonly number[];
  readonly span: Span;
}

/** Gives every step the same fields in the same order, which keeps the machine's loop fast. */
export function step(action: Action, span: Span, details: Partial<Step>): Step {
  return {
    action,
    speaker: details.speaker ?? NOBODY,
    skippedOn: details.skippedOn ?? NEVER,
    needsListener: details.needsListener ?? false,
    calculation: details.calculation,
    calculationCount: details.calculationCount ?? 0,
    left: details.left ?? 0,
    right: details.right ?? 0,
    argument: details.argument ?? 0,
    characters: details.characters ?? [],
    span,
  };
}
