import type { Host } from "../host/host.js";
import { type Fault, runtimeFault } from "../kit/diagnostic.js";
import * as integers from "../kit/integers.js";
import { Action } from "./actions.js";
import { digitsOf, valueOfDigits } from "./base.js";
import { concatenate, join } from "./coercion.js";
import { areEqual, compare } from "./compare.js";
import { type Frames, Sequel } from "./frames.js";
import type { Heap } from "./heap.js";
import * as lists from "./lists.js";
import type { Loops } from "./loops.js";
import { print, sourceOf } from "./spelling.js";
import type { Stack } from "./stack.js";
import {
  describeKind,
  isBlock,
  isSequence,
  isTrue,
  Kind,
  kindOf,
  type Sequence,
  type Value,
} from "./values.js";

type Int = integers.Int;
const { add, subtract, multiply, floorDivide, floorModulo } = integers;

/** Chooses what an operator means for the kinds of its operands. */
export class Operators {
  constructor(
    private readonly stack: Stack,
    private readonly frames: Frames,
    private readonly loops: Loops,
    private readonly heap: Heap,
    private readonly host: Host,
  ) {}

  onStack(action: Action): void {
    const { stack } = this;
    if (action === Action.Open) stack.open();
    else if (action === Action.Close) stack.close();
    else if (action === Action.Duplicate) stack.duplicate();
    else if (action === Action.Swap) stack.raise(1);
    else if (action === Action.Rotate) stack.raise(2);
    else if (action === Action.Not) stack.push(isTrue(stack.take()) ? 0 : 1);
    else if (stack.size > 0) stack.pop();
  }

  unary(action: Action, value: Value): void {
    const { stack, heap } = this;
    if (action === Action.Backtick) stack.push(heap.make(Kind.String, sourceOf(value, heap)));
    else if (action === Action.Print) print(value, heap, this.host.output);
    else if (action === Action.Do) this.loops.loop(Sequel.Do, value, 0);
    else if (action === Action.Zip) stack.push(lists.zip(value, heap));
    else if (isSequence(value)) this.onSequence(action, value);
    else this.onInteger(action, value);
  }

  binary(action: Action, left: Value, right: Value): void {
    const { stack, heap } = this;
    if (action === Action.While) this.loops.loop(Sequel.WhileTest, left, right);
    else if (action === Action.Until) this.loops.loop(Sequel.UntilTest, left, right);
    else if (action === Action.Base) stack.push(this.base(left, right));
    else if (!isSequence(left) && !isSequence(right)) {
      if (typeof left === "bigint") heap.meter.work(integers.bigintBytes(left));
      if (typeof right === "bigint") heap.meter.work(integers.bigintBytes(right));
      stack.push(heap.integer(calculate(action, left, right)));
    } else if (action === Action.Plus) stack.push(concatenate(left, right, heap));
    else if (action === Action.Minus) stack.push(lists.combineSets(left, right, lists.DIFFERENCE, heap));
    else if (action === Action.Or) stack.push(lists.combineSets(left, right, lists.UNION, heap));
    else if (action === Action.And) stack.push(lists.combineSets(left, right, lists.INTERSECTION, heap));
    else if (action === Action.Xor) stack.push(lists.combineSets(left, right, lists.EITHER_NOT_BOTH, heap));
    else if (isSequence(right) && kindOf(left) < right.kind) this.inOrder(action, right, left);
    else if (isSequence(left)) this.inOrder(action, left, right);
  }

  private onInteger(action: Action, value: Int): void {
    const { stack, heap } = this;
    if (action === Action.First) stack.push(heap.integer(subtract(value, 1)));
    else if (action === Action.Last) stack.push(heap.integer(add(value, 1)));
    else if (action === Action.Dollar) {
      const index = value < 0 ? -Number(value) - 1 : stack.size - 1 - Number(value);
      if (index >= 0 && index < stack.size) stack.push(stack.at(index));
    } else if (action === Action.Comma) stack.push(lists.range(Number(value), heap));
    else if (action === Action.Tilde) stack.push(heap.integer(integers.bitwiseNot(value)));
    else if (action === Action.Abs) stack.push(value < 0 ? heap.integer(subtract(0, value)) : value);
    else stack.push(value > 1 ? heap.integer(this.randomBelow(value)) : 0);
  }

  private randomBelow(limit: Int): Int {
    return this.host.random.between(0, subtract(limit, 1));
  }

  private onSequence(action: Action, list: Sequence): void {
    const { stack, heap } = this;
    const { kind, length } = list;
    if (action === Action.Abs || action === Action.Rand) throw wrongKind("an integer", list);
    if (action === Action.First || action === Action.Last) {
      if (length === 0) throw runtimeFault(`This takes an item from ${describeKind(list)} that is empty.`);
      const isFirst = action === Action.First;
      stack.push(heap.slice(list, isFirst ? 1 : 0, isFirst ? length : length - 1));
      stack.push(list.at(isFirst ? 0 : length - 1));
    } else if (action === Action.Tilde) {
      if (kind !== Kind.Array) this.frames.call(list);
      else for (let index = 0; index < length; index++) stack.push(list.at(index));
      heap.meter.work(length);
    } else if (kind === Kind.Block)
      this.overList(action === Action.Comma ? Sequel.Filter : Sequel.Sort, list, stack.take());
    else stack.push(action === Action.Comma ? length : lists.sortBy(list, list, heap));
  }

  /** These operators take their operands in either order. `main` is the one of the later kind, or else the left. */
  private inOrder(action: Action, main: Sequence, other: Value): void {
    const { stack, heap } = this;
    if (action === Action.Less || action === Action.Greater || action === Action.Equal) {
      if (!isSequence(other)) this.atIndex(action, main, Number(other));
      else if (action === Action.Equal) stack.push(Number(areEqual(main, other, heap)));
      else stack.push(Number(compare(main, other, heap) * (action === Action.Less ? -1 : 1) > 0));
    } else if (main.kind === Kind.Block) this.withBlock(action, main, other);
    else
      stack.push(
        isSequence(other) ? this.ofLists(action, main, other) : this.ofListAndInteger(action, main, other),
      );
  }

  private atIndex(action: Action, list: Sequence, index: number): void {
    const { stack, heap } = this;
    const { length } = list;
    if (action === Action.Less) stack.push(heap.slice(list, 0, lists.cutAt(list, index)));
    else if (action === Action.Greater) stack.push(heap.slice(list, lists.cutAt(list, index), length));
    else if (index >= -length && index < length) stack.push(list.at(index < 0 ? length + index : index));
  }

  private withBlock(action: Action, block: Sequence, other: Value): void {
    const { loops } = this;
    if (action === Action.Percent) this.overList(Sequel.Map, block, other);
    else if (action === Action.Question) this.overList(Sequel.Find, block, other);
    else if (action === Action.Slash) {
      if (isBlock(other) || !isSequence(other)) loops.unfold(block, other);
      else loops.overList(Sequel.Each, block, other);
    } else if (isSequence(other)) loops.fold(block, other);
    else loops.repeat(block, Number(other));
  }

  private overList(sequel: Sequel, block: Sequence, list: Value): void {
    if (isSequence(list)) this.loops.overList(sequel, block, list);
    else
      throw wrongKind("a list for its block", list, "A comma turns an integer into a list: 3, is [0 1 2].");
  }

  private ofListAndInteger(action: Action, list: Sequence, integer: Int): Value {
    const { heap } = this;
    if (action === Action.Times) return lists.repeat(list, Number(integer), heap);
    if (action === Action.Slash) return lists.groups(list, Number(integer), heap);
    if (action === Action.Percent) return lists.everyNth(list, Number(integer), heap);
    return lists.indexOfItem(list, integer, heap);
  }

  private ofLists(action: Action, main: Sequence, other: Sequence): Value {
    const { heap } = this;
    const isMixed = main.kind !== other.kind;
    if (action === Action.Times) return isMixed ? join(other, main, heap) : join(main, other, heap);
    if (action !== Action.Question) return lists.split(main, other, action === Action.Slash, heap);
    if (isMixed) return lists.indexOfItem(other, main, heap);
    return main.kind === Kind.String
      ? lists.indexOfRun(main, other, 0, heap)
      : lists.indexOfItem(main, other, heap);
  }

  private base(value: Value, base: Value): Value {
    if (isSequence(base)) throw wrongKind("an integer as its base", base);
    return isSequence(value) ? valueOfDigits(value, base, this.heap) : digitsOf(value, base, this.heap);
  }
}

function calculate(action: Action, left: Int, right: Int): Int {
  switch (action) {
    case Action.Plus:
      return add(left, right);
    case Action.Minus:
      return subtract(left, right);
    case Action.Times:
      return multiply(left, right);
    case Action.Slash:
    case Action.Percent:
      if (right === 0) throw runtimeFault("This divides by zero.");
      return action === Action.Slash ? floorDivide(left, right) : floorModulo(left, right);
    case Action.Less:
      return left < right ? 1 : 0;
    case Action.Greater:
      return left > right ? 1 : 0;
    case Action.Equal:
      return left === right ? 1 : 0;
    case Action.Or:
      return integers.bitwiseOr(left, right);
    case Action.And:
      return integers.bitwiseAnd(left, right);
    case Action.Xor:
      return integers.bitwiseXor(left, right);
    default:
      if (right < 0) throw runtimeFault("This raises to a negative power, and there are no fractions here.");
      return integers.power(left, right);
  }
}

function wrongKind(wanted: string, found: Value, hint?: string): Fault {
  return runtimeFault(`This needs ${wanted}, but got ${describeKind(found)}.`, undefined, hint);
}
