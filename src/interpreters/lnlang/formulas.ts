import { absorb, Formula, translate } from "./formula.js";
import type { Instruction, Line, Program } from "./link.js";
import { Modifier, Op } from "./syntax.js";

/** A formula for each instruction, so that a sprint can start anywhere, each pointing at those that follow it. */
export class Formulas {
  private readonly all: Formula[] = [];
  /** By line that is empty, as most jumps are: a formula that passes over it and starts on the next. */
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

  /** A call that is last on its line comes back to a formula of no steps, which ends the line. */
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
