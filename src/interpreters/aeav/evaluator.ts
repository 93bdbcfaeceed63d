import { type Fault, runtimeFault } from "../fault.js";
import { didYouMean } from "../hints.js";
import type { Host } from "../host/host.js";
import { add, floorDivide, floorModulo, type Int, multiply, power, subtract } from "../integers.js";
import { characterCount, compareText, reverseText } from "../text.js";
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
} from "../values.js";
import { type Operand, Operator, Source, type Statement, type Transform } from "./syntax.js";
import type { Variables } from "./variables.js";

/** `_input_` can meet the end of input in the middle of an expression; this abandons the statement. */
export class EndOfInput extends Error {}

export class Evaluator {
  constructor(
    private readonly variables: Variables,
    private readonly host: Host,
  ) {}

  evaluate(first: Operand): Value {
    const value = this.operand(first);
    if (first.next === undefined) return value;
    let result = this.integer(value, first);
    for (let operand: Operand | undefined = first.next; operand !== undefined; operand = operand.next) {
      result = calculate(result, this.integer(this.operand(operand), operand), operand);
      if (typeof result !== "number") this.host.meter.work(sizeOf(result));
    }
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
    const integer = typeof value === "number" ? value : toInteger(value, this.host.meter);
    if (integer !== undefined) return integer;
    const hint =
      from.next?.operator === Operator.Add ? 'To join text, append with $$ or write "[a][b]".' : undefined;
    throw notAnInteger(value, from.span, hint);
  }

  private operand(operand: Operand): Value {
    const value =
      operand.source === Source.Constant
        ? operand.constant
        : operand.source === Source.Variable
          ? this.variables.get(operand.variable)
          : this.produce(operand);
    if (value === undefined) throw this.unset(operand);
    return operand.transforms === undefined ? value : this.transform(value, operand.transforms);
  }

  private produce({ source, range, template }: Operand): Value {
    const { input, meter, random } = this.host;
    if (source === Source.Random) {
      meter.work(sizeOf(range[0]) + sizeOf(range[1]));
      return random.between(range[0], range[1]);
    }
    if (source === Source.Input) {
      const line = input.readLine();
      if (line === undefined) throw new EndOfInput();
      return fromText(line);
    }
    let text = "";
    for (const part of template) {
      text = join(
        text,
        typeof part === "string" ? part : (this.variables.get(part) ?? `[${part.name}]`),
        meter,
      );
    }
    return text;
  }

  private transform(value: Value, transforms: readonly Transform[]): Value {
    let result = value;
    for (const transform of transforms) {
      const text = toText(result, this.host.meter);
      this.host.meter.work(sizeOf(text));
      result = transform === "len" ? characterCount(text) : reverseText(text);
    }
    return result;
  }

  private order(left: Value, right: Value, condition: Statement): number {
    if (typeof left === "number" && typeof right === "number") return left - right;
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
    case Operator.Add:
      return add(left, right);
    case Operator.Subtract:
      return subtract(left, right);
    case Operator.Multiply:
      return multiply(left, right);
    case Operator.Divide:
    case Operator.Modulo:
      if (right === 0) throw runtimeFault("Cannot divide by zero.", span);
      return operator === Operator.Divide ? floorDivide(left, right) : floorModulo(left, right);
    case Operator.Power:
      if (right < 0) throw runtimeFault("A power cannot be negative: AEAV has only integers.", span);
      return power(left, right);
  }
}
