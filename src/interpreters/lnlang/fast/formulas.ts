import { Cell, type Instruction, type Line, type Program } from "../link.js";
import { Modifier, Op } from "../parse.js";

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

/** Neighbouring calls of a line, computed at once. `get(1) ~get(2) get(1)` is 2a - b - 1, and counts three steps. */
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

  /** The cell in which the formula's line stores its sum. */
  cell: Cell = ZERO;
  endsLine = false;
  /** The formula for the rest of the line. At the end of a line, it is the formula for the line below. */
  next: Formula = this;
  /** The formula that the line jumps to. For a line that is in order, it is the formula for the line below. */
  jump: Formula = this;
  hasLanded = false;
  /** These two replace `next` and `jump` after a failed `assert`, which skips a line. */
  nextIfFailed: Formula = this;
  jumpIfFailed: Formula = this;

  /** `first` is the formula's first instruction, and `rest` is the first one on the line that it does not cover. */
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

/** Extends the formula of one call to cover the following formula too, if one formula can compute both. */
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

/** Holds a formula for each instruction, so that the fast tier can start anywhere. Each points at its successors. */
export class Formulas {
  private readonly all: Formula[] = [];
  /** Most jumps are empty lines. Each gets a formula here that passes over the line and starts on the next one. */
  private readonly shortcuts = new Map<Line, Formula>();
  private readonly end = new Formula(undefined, undefined);

  constructor({ instructions }: Program) {
    this.end.kind = "other";
    // A line's instructions are listed backwards, so each one finds the formula for the rest of its line.
    for (const instruction of instructions) this.all.push(this.fold(instruction));
    for (const instruction of instructions) this.addShortcut(instruction);
    for (const instruction of instructions) this.connect(this.at(instruction), instruction.line);
    for (const [line, shortcut] of this.shortcuts) this.connect(shortcut, successorOf(line) ?? line);
  }

  at(instruction: Instruction | undefined): Formula {
    return instruction === undefined ? this.end : (this.all[instruction.index] ?? this.end);
  }

  private fold(instruction: Instruction): Formula {
    const formula = translate(instruction);
    if (instruction.next !== undefined) absorb(formula, this.at(instruction.next));
    return formula;
  }

  private addShortcut(nop: Instruction): void {
    const { op, modifier, line, next } = nop;
    const isEmpty = op === Op.Nop && modifier === Modifier.None && nop === line.first && next === undefined;
    const following = successorOf(line)?.first;
    if (!isEmpty || following === undefined || following.op === Op.Call || line.jump?.hasLanded === true)
      return;
    const shortcut = this.fold(following);
    shortcut.first = nop;
    shortcut.steps++;
    this.shortcuts.set(line, shortcut);
  }

  private connect(formula: Formula, line: Line): void {
    const { cell, below, jump } = line;
    const to = successorOf(line);
    formula.cell = cell;
    formula.endsLine = formula.rest === undefined;
    formula.next = this.at(formula.rest ?? below?.first);
    formula.hasLanded = jump?.hasLanded === true;
    formula.jump = formula.hasLanded ? this.at(to?.first) : this.enter(to);
    formula.nextIfFailed = this.enter(below?.below);
    formula.jumpIfFailed = this.enter(to?.below);
    if (formula.kind === "call") this.connectCall(formula, line);
  }

  /** A `call` that is last on its line returns to an extra formula, which takes no steps and ends the line. */
  private connectCall(call: Formula, line: Line): void {
    call.jump = this.at(call.first?.callee?.first);
    if (!call.endsLine) return;
    call.next = new Formula(undefined, undefined);
    call.next.steps = 0;
    this.connect(call.next, line);
  }

  private enter(line: Line | undefined): Formula {
    return (line && this.shortcuts.get(line)) ?? this.at(line?.first);
  }
}

function successorOf({ jump, below }: Line): Line | undefined {
  return jump === undefined ? below : jump.to;
}
