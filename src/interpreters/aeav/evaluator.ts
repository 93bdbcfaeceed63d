import type { Host } from "../host/host.js";
import type { Meter } from "../host/meter.js";
import { Fault, runtimeFault } from "../kit/diagnostic.js";
import { didYouMean } from "../kit/hints.js";
import { add, floorDivide, floorModulo, type Int, multiply, power, subtract } from "../kit/integers.js";
import { characterCount, compareText, reverseText } from "../kit/text.js";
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
import { type Operand, Operator, Source, type Statement, type Transform } from "./syntax.js";
import type { Variables } from "./variables.js";

/**
 * A statement cannot pause, and may have thousands of operands. Working through this many bytes takes a second or
 * two, and still allows one pass over the largest text that any memory limit admits.
 */
export const MAX_STATEMENT_BYTES = 2 ** 28;
/** Multiplying, dividing or printing a large integer is about this much slower than a pass over text. */
export const INTEGER_WEIGHT = 64;

/** Bounds the work that one statement does on large values. */
export class StatementBudget {
  private step = 0;
  private bytes = 0;

  constructor(private readonly meter: Meter) {}

  spendOn(value: Value): void {
    const { meter } = this;
    if (this.step !== meter.steps) [this.step, this.bytes] = [meter.steps, 0];
    this.bytes += sizeOf(value) * (typeof value === "bigint" ? INTEGER_WEIGHT : 1);
    meter.work(sizeOf(value));
    if (this.bytes <= MAX_STATEMENT_BYTES) return;
    throw new Fault("time_limit", "This statement does too much work on large values for one step.", {
      hint: "Split it into several statements.",
    });
  }
}

// V8 inlines these constants in the hot loop, whereas it would load an enum's member at every comparison.
const { Constant, Variable, Random, Input } = Source;
const { Add, Subtract, Multiply, Divide, Modulo, Power } = Operator;

const JOIN_HINT = 'To join text, append with $$ or write "[a][b]".';

/** `_input_` can meet the end of input in the middle of an expression; this abandons the statement. */
export class EndOfInput extends Error {}

export class Evaluator {
  private readonly budget: StatementBudget;

  constructor(
    private readonly variables: Variables,
    private readonly host: Host,
  ) {
    this.budget = new StatementBudget(host.meter);
  }

  evaluate(first: Operand): Value {
    let result = this.operand(first);
    for (let operand = first.next; operand !== undefined; operand = operand.next) {
      result = calculate(this.integer(result, first), this.integer(this.operand(operand), operand), operand);
    }
    if (typeof result === "bigint") this.host.meter.work(sizeOf(result));
    return result;
  }

  holds(condition: Statement): boolean {
    const left = this.evaluate(condition.left);
    const right = this.evaluate(condition.right);
    switch (condition.comparison) {
      case "=":
        return this.order(left, right, condition) === 0;
      case "<":
        return this.order(left, right, condition) < 0;
      case ">":
        return this.order(left, right, condition) > 0;
      case "!":
        return this.isZeroOrEmpty(left);
      case "&":
        return !this.isZeroOrEmpty(left) && !this.isZeroOrEmpty(right);
    }
  }

  integer(value: Value, from: Operand): Int {
    return typeof value === "number" ? value : this.largeInteger(value, from);
  }

  private largeInteger(value: bigint | string, from: Operand): Int {
    if (typeof value === "string") this.budget.spendOn(value);
    const integer = toInteger(value, this.host.meter);
    if (integer === undefined) {
      const isAdded = from.next?.operator === Add;
      throw notAnInteger(value, from.span, isAdded ? JOIN_HINT : undefined);
    }
    this.budget.spendOn(integer);
    return integer;
  }

  private operand(operand: Operand): Value {
    if (operand.transforms === undefined) {
      if (operand.source === Constant) return operand.constant;
      const value = operand.source === Variable ? this.variables.get(operand.variable) : undefined;
      if (value !== undefined) return value;
    }
    return this.transform(this.produce(operand), operand.transforms);
  }

  private produce(operand: Operand): Value {
    const { source, range, template } = operand;
    const { input, meter, random } = this.host;
    if (source === Constant) return operand.constant;
    if (source === Variable) {
      const value = this.variables.get(operand.variable);
      if (value === undefined) throw this.unset(operand);
      return value;
    }
    if (source === Random) {
      meter.work(INTEGER_WEIGHT * (sizeOf(range[0]) + sizeOf(range[1])));
      return random.between(range[0], range[1]);
    }
    if (source === Input) {
      const line = input.readLine();
      if (line === undefined) throw new EndOfInput();
      return fromText(line);
    }
    let text = "";
    for (const part of template) {
      const value = typeof part === "string" ? part : (this.variables.get(part) ?? `[${part.name}]`);
      if (typeof value === "bigint") this.budget.spendOn(value);
      text = join(text, value, meter);
    }
    return text;
  }

  private transform(value: Value, transforms: readonly Transform[] = []): Value {
    let result = value;
    for (const transform of transforms) {
      this.budget.spendOn(result);
      const text = toText(result, this.host.meter);
      result = transform === "len" ? characterCount(text) : reverseText(text);
    }
    return result;
  }

  private order(left: Value, right: Value, condition: Statement): number {
    return typeof left === "number" && typeof right === "number"
      ? left - right
      : this.orderLarge(left, right, condition);
  }

  private orderLarge(left: Value, right: Value, condition: Statement): number {
    const { meter } = this.host;
    if (!areIntegers(left, right, meter)) return compareText(toText(left, meter), toText(right, meter));
    const [a, b] = [this.integer(left, condition.left), this.integer(right, condition.right)];
    return a < b ? -1 : a > b ? 1 : 0;
  }

  private isZeroOrEmpty(value: Value): boolean {
    if (typeof value !== "string") return value === 0;
    this.host.meter.work(sizeOf(value));
    return /^(?:-?0+)?$/.test(value);
  }

  private unset({ variable, span }: Operand): Fault {
    const name = this.variables.nameOf(variable);
    const hint = didYouMean(
      name,
      this.variables.assignedGlobals().map((other) => other.name),
    );
    return unsetVariable(name, span, hint);
  }
}

function calculate(left: Int, right: Int, { operator, span }: Operand): Int {
  switch (operator) {
    case Add:
      return add(left, right);
    case Subtract:
      return subtract(left, right);
    case Multiply:
      return multiply(left, right);
    case Divide:
    case Modulo:
      if (right === 0) throw runtimeFault("Cannot divide by zero.", span);
      return operator === Divide ? floorDivide(left, right) : floorModulo(left, right);
    case Power:
      if (right < 0) throw runtimeFault("A power cannot be negative: AEAV has only integers.", span);
      return power(left, right);
  }
}
