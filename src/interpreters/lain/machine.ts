import type { Host } from "../host/host.js";
import { type Fault, type Location, runtimeFault, type Span } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { add, type Int, subtract } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { quote } from "../kit/text.js";
import {
  areIntegers,
  fromText,
  join,
  notAnInteger,
  sizeOf,
  toInteger,
  toText,
  unsetVariable,
  type Value,
} from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, HALTED_AT_END_OF_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { mayBeFast, takeFastSteps } from "./fast/tier.js";
import { findPrintedBranch } from "./habits.js";
import { inspect } from "./inspect.js";
import { Cell, Op, type Statement } from "./parse.js";
import { Program, type RewrittenLines } from "./program.js";

// V8 inlines these constants in the hot loop, whereas it would load an enum's member at every comparison.
const { Add, Subtract, Min, Max, Copy, Goto, GotoLabel, Rewrite, Print, Read, Nothing, Unparsed } = Op;

/** A rewritten line can invent variables, so each variable is metered for its cell and its entry in the table. */
export const VARIABLE_BYTES = 96;

interface LainState {
  readonly line: number;
  readonly variables: readonly (readonly [string, Value])[];
  readonly lastAssigned: number;
  readonly rewritten: RewrittenLines;
  readonly lastRewritten: number;
}

export class LainMachine extends MeteredMachine<LainState> {
  private readonly variables = new Map<string, Cell>();
  /** The variables that have a value, in the order in which they got one. */
  private readonly assigned: Cell[] = [];
  private readonly program: Program;

  /** The fast tier has nothing to prepare, so it is used from the first step unless it is turned off. */
  constructor(
    source: string,
    host: Host,
    private readonly usesFastTier = true,
  ) {
    super(host);
    this.program = new Program(source, (name) => this.variable(name), host.meter);
    const printedBranch = findPrintedBranch(source);
    if (printedBranch !== undefined) host.warn(() => printedBranch);
  }

  protected execute(): Pause {
    const { program } = this;
    const { meter } = this.host;
    for (;;) {
      if (this.usesFastTier && mayBeFast(program.statements[program.line])) takeFastSteps(program, meter);
      const { line } = program;
      if (line >= program.statements.length) return HALTED;
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      program.nextLineNumber.integer = line + 1;
      const next = this.step(program.statements[line] ?? program.parse(line), line + 1);
      if (typeof next !== "number") return next;
      program.line = next;
    }
  }

  locate(span?: Span): Location | undefined {
    return this.program.locate(this.program.line, span);
  }

  place(): number {
    return this.program.line;
  }

  inspect(): View {
    return inspect(this.program, this.program.line, this.assigned, this.program.lastAssigned);
  }

  snapshot(): LainState {
    return {
      line: this.program.line,
      variables: this.assigned.map(({ name, value = "" }) => [name, value]),
      lastAssigned: this.program.lastAssigned,
      rewritten: this.program.rewrittenLines(),
      lastRewritten: this.program.lastRewritten,
    };
  }

  restore(state: LainState): void {
    this.program.line = state.line;
    for (const [name, value] of state.variables) {
      const variable = this.variable(name);
      variable.order = this.assigned.push(variable) - 1;
      variable.value = value;
    }
    this.program.lastAssigned = state.lastAssigned;
    this.program.restore(state.rewritten, state.lastRewritten);
  }

  /** Runs any statement, and returns the next line unless the program must pause. */
  private step(statement: Statement, following: number): number | Pause {
    const { meter, output } = this.host;
    switch (statement.op) {
      case Rewrite:
        this.rewrite(statement);
        return following;
      case Add:
        this.plus(statement);
        return following;
      case Subtract:
        this.assign(statement.target, subtract(this.leftInteger(statement), this.rightInteger(statement)));
        return following;
      case Min:
      case Max:
        this.assign(statement.target, this.choose(statement));
        return following;
      case Copy:
        this.copy(statement);
        return following;
      case Goto:
        return this.destination(statement) ?? following;
      case GotoLabel:
        return this.program.followLabel(statement, toText(this.left(statement), meter)) ?? following;
      case Print:
        output.write(toText(this.left(statement), meter));
        return following;
      case Read:
        return this.read(statement.target) ?? following;
      case Nothing:
        return following;
      case Unparsed:
        return this.step(this.program.parse(following - 1), following);
    }
  }

  private plus(statement: Statement): void {
    const left = this.left(statement);
    const right = this.right(statement);
    if (typeof left === "number" && typeof right === "number")
      this.assign(statement.target, add(left, right));
    else this.addOrJoin(statement, left, right);
  }

  private addOrJoin(statement: Statement, left: Value, right: Value): void {
    const { meter } = this.host;
    const { target } = statement;
    if (!statement.left.isPlainText && !statement.right.isPlainText && areIntegers(left, right, meter)) {
      this.assign(target, add(this.leftInteger(statement), this.rightInteger(statement)));
    } else {
      this.assign(target, join(left, right, meter));
      // A join can spell an integer only if one side is empty or the left side is a minus sign.
      target.isPlainText = left !== "" && left !== "-" && right !== "";
    }
  }

  private copy(statement: Statement): void {
    const { isPlainText } = statement.left;
    this.assign(statement.target, this.left(statement));
    statement.target.isPlainText = isPlainText;
  }

  private choose(statement: Statement): Int {
    const left = this.leftInteger(statement);
    const right = this.rightInteger(statement);
    return left < right === (statement.op === Min) ? left : right;
  }

  /** Here and in `rewrite`, `| 0` keeps the line number a 32-bit integer, which the fast tier needs for speed. */
  private destination(statement: Statement): number | undefined {
    const { meter } = this.host;
    const value = this.left(statement);
    const line = toInteger(value, meter);
    if (line === undefined) return this.program.findLabel(toText(value, meter));
    if (line < 0) throw runtimeFault(`There is no line ${quote(String(line))} to go to.`, statement.leftSpan);
    return line < this.program.statements.length ? Number(line) | 0 : this.program.statements.length;
  }

  private rewrite(statement: Statement): void {
    const line = this.leftInteger(statement);
    const lineCount = this.program.statements.length;
    if (line < 0 || line >= lineCount) {
      const hint = `This program's lines are 0 to ${lineCount - 1}.`;
      throw runtimeFault(`There is no line ${quote(String(line))} to rewrite.`, statement.leftSpan, hint);
    }
    this.program.rewrite(Number(line) | 0, toText(this.right(statement), this.host.meter), statement.written);
  }

  private read(target: Cell): Pause | undefined {
    const { input } = this.host;
    if (target.name.includes("=")) {
      this.host.warn(() => ({
        message: `This reads input into a variable named ${quote(target.name)}.`,
        hint: "To assign, put a space on each side of the =.",
        ...this.locate(),
      }));
    }
    if (!input.areLinesReady(1)) return this.waitForInput();
    const text = input.readLine();
    if (text === undefined) return HALTED_AT_END_OF_INPUT;
    this.assign(target, fromText(text));
    return undefined;
  }

  private assign(target: Cell, value: Value): void {
    if (typeof value !== "number" || typeof target.value !== "number") this.makeRoom(target, value);
    target.value = value;
    this.program.lastAssigned = target.order;
  }

  private makeRoom(target: Cell, value: Value): void {
    const isNew = target.value === undefined;
    const creationBytes = isNew ? VARIABLE_BYTES + sizeOf(target.name) : 0;
    this.host.meter.allocate(creationBytes + sizeOf(value) - sizeOf(target.value));
    target.isPlainText = false;
    if (isNew) target.order = this.assigned.push(target) - 1;
  }

  private left({ left, leftSpan }: Statement): Value {
    if (left.value === undefined) throw this.unset(left, leftSpan);
    return left.value;
  }

  private right({ right, rightSpan }: Statement): Value {
    if (right.value === undefined) throw this.unset(right, rightSpan);
    return right.value;
  }

  private leftInteger(statement: Statement): Int {
    const { value } = statement.left;
    return typeof value === "number" ? value : this.integer(this.left(statement), statement.leftSpan);
  }

  private rightInteger(statement: Statement): Int {
    const { value } = statement.right;
    return typeof value === "number" ? value : this.integer(this.right(statement), statement.rightSpan);
  }

  private integer(value: Value, span: Span | undefined): Int {
    const integer = toInteger(value, this.host.meter);
    if (integer !== undefined) return integer;
    throw notAnInteger(value, span);
  }

  private unset({ name }: Cell, span: Span | undefined): Fault {
    const isLabel = this.program.findLabel(name) !== undefined;
    const hint =
      keyboardHint(name) ??
      (isLabel ? `A label's name goes in quotes: goto ${quote(name)};` : undefined) ??
      (/\w[+-]\w/.test(name) ? "An operator needs a space on each side." : undefined) ??
      didYouMean(
        name,
        this.assigned.map((other) => other.name),
      );
    return unsetVariable(name, span, hint);
  }

  private variable(name: string): Cell {
    const known = name === "#" ? this.program.nextLineNumber : this.variables.get(name);
    if (known !== undefined) return known;
    const created = new Cell(name, undefined);
    this.variables.set(name, created);
    return created;
  }
}
