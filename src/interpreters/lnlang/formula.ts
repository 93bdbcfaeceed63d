import { Cell, type Instruction } from "./link.js";
import { Modifier, Op } from "./syntax.js";

/** What a formula does besides adding its constant. */
export type Kind =
  | "constant"
  /** Adds a multiple of `a` and a multiple of `b`. */
  | "multiples"
  /** Adds one of three amounts, by how `a` compares with `b`. */
  | "comparison"
  /** Fails if `a` is 0, and otherwise adds `ifPassed`. */
  | "assert"
  /** Runs the line at `jump`, and then adds `ifPassed`. */
  | "call"
  /** Input, output, or the end of the program. */
  | "other";

const ZERO = new Cell(0);

/** Neighbouring calls of a line, done at once: `get(1) ~get(2) get(1)` is 2a - b - 1, and takes three steps. */
export class Formula {
  kind: Kind = "constant";
  steps = 1;
  constant = 0;
  a: Cell = ZERO;
  b: Cell = ZERO;
  aFactor = 0;
  bFactor = 0;
  ifLess = 0;
  ifEqual = 0;
  ifGreater = 0;
  ifPassed = 0;

  /** Where its line stores the sum. */
  cell: Cell = ZERO;
  endsLine = false;
  /** The rest of the line, or else the line below. */
  next: Formula = this;
  /** Where the line goes if it is out of order, or else the line below. */
  jump: Formula = this;
  hasLanded = false;
  /** The same two after a failed `assert`. */
  nextIfFailed: Formula = this;
  jumpIfFailed: Formula = this;

  /** It starts with the instruction `first`, and `rest` is the one after it on its line. */
  constructor(
    public first: Instruction | undefined,
    public rest: Instruction | undefined,
  ) {}
}

export function translate(instruction: Instruction): Formula {
  const { op, modifier, a, b } = instruction;
  const modified = (result: boolean): number =>
    modifier === Modifier.None ? +result : modifier === Modifier.LogicalNot ? +!result : ~+result;
  const formula = new Formula(instruction, instruction.next);
  formula.a = a;
  if (op === Op.Nop) {
    formula.constant = modified(false);
  } else if (op === Op.Get && modifier === Modifier.LogicalNot) {
    formula.kind = "comparison";
    formula.ifEqual = 1;
  } else if (op === Op.Get) {
    formula.kind = "multiples";
    formula.aFactor = modifier === Modifier.None ? 1 : -1;
    formula.constant = modified(false);
  } else if (op === Op.Equal || op === Op.Less || op === Op.Greater) {
    formula.kind = "comparison";
    formula.b = b;
    formula.ifLess = modified(op === Op.Less);
    formula.ifEqual = modified(op === Op.Equal);
    formula.ifGreater = modified(op === Op.Greater);
  } else {
    formula.kind = op === Op.Assert ? "assert" : instruction.callee === undefined ? "other" : "call";
    formula.ifPassed = modified(false);
  }
  return formula;
}

/** Extends the formula of one call by the formula that follows it, if one formula can do both. */
export function absorb(formula: Formula, following: Formula): void {
  if (!mergeTerms(formula, following)) return;
  formula.steps += following.steps;
  formula.constant += following.constant;
  formula.rest = following.rest;
}

function mergeTerms(formula: Formula, following: Formula): boolean {
  if (!onlyAdds(formula) || !onlyAdds(following)) return false;
  const { kind, a, b, aFactor, bFactor, ifLess, ifEqual, ifGreater } = following;
  if (kind === "constant") return true;
  if (formula.kind === "constant") {
    Object.assign(formula, { kind, a, b, aFactor, bFactor, ifLess, ifEqual, ifGreater });
    return true;
  }
  if (formula.kind !== "multiples" || kind !== "multiples") return false;
  if (formula.a === a) Object.assign(formula, { aFactor: formula.aFactor + aFactor, b, bFactor });
  else if (formula.a === b || b === ZERO)
    Object.assign(formula, { aFactor: formula.aFactor + bFactor, b: a, bFactor: aFactor });
  else return false;
  return true;
}

function onlyAdds({ kind }: Formula): boolean {
  return kind === "constant" || kind === "multiples" || kind === "comparison";
}
