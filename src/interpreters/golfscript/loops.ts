import { Action } from "./actions.js";
import type { Program } from "./compile.js";
import { type Frame, type Frames, Sequel } from "./frames.js";
import type { Heap } from "./heap.js";
import { sortBy } from "./lists.js";
import { asSequence } from "./saving.js";
import { flatten } from "./spelling.js";
import type { Stack } from "./stack.js";
import { isBlock, isTrue, Kind, type Sequence, type Value } from "./values.js";

const NOT_SLOT = "!".charCodeAt(0);

/**
 * The operators that run blocks. Each only starts a frame, and `resume` takes the next turn when the frame's block
 * ends, so a program can pause anywhere inside any of them.
 */
export class Loops {
  constructor(
    private readonly program: Program,
    private readonly frames: Frames,
    private readonly stack: Stack,
    private readonly heap: Heap,
  ) {}

  /** Runs a block, and pushes any other value. */
  run(value: Value): void {
    if (isBlock(value)) this.frames.call(value);
    else this.stack.push(value);
  }

  repeat(block: Sequence, count: number): void {
    if (count > 0) this.frames.call(block, Sequel.Repeat).turn = count - 1;
  }

  fold(block: Sequence, list: Sequence): void {
    if (list.length > 0) this.stack.push(list.at(0));
    this.overList(Sequel.Each, block, list, 1);
  }

  /** Starts an each, a map, a filter, a find or a sort. */
  overList(sequel: Sequel, block: Sequence, list: Sequence, firstTurn = 0): void {
    const frame = this.frames.call(block, sequel);
    frame.first = list;
    if (sequel !== Sequel.Each && sequel !== Sequel.Find)
      frame.second = this.heap.make(sequel === Sequel.Filter ? list.kind : Kind.Array, []);
    this.startTurn(frame, list, firstTurn);
  }

  choose(condition: Value, ifTrue: Value, ifFalse: Value): void {
    if (this.hasBuiltInNot()) this.run(isTrue(condition) ? ifTrue : ifFalse);
    else {
      this.stack.push(condition);
      this.test(this.start(Sequel.If, ifTrue, ifFalse));
    }
  }

  /** Starts a `do`, a `while` or an `until`, whose first operand runs first. */
  loop(sequel: Sequel, first: Value, body: Value): void {
    this.start(sequel, first, body);
    this.enter(first, sequel);
  }

  unfold(condition: Value, body: Value): void {
    this.stack.require(1);
    this.start(Sequel.UnfoldTest, condition, body).third = this.heap.make(Kind.Array, []);
    this.startUnfoldTest(condition);
  }

  /** Takes the step at the end of a frame's block. */
  resume(frame: Frame): void {
    const { stack, frames } = this;
    switch (frame.sequel) {
      case Sequel.Repeat:
        if (frame.turn-- > 0) frame.position = frame.code.entry;
        else frames.leave();
        break;
      case Sequel.Each:
      case Sequel.Map:
      case Sequel.Filter:
      case Sequel.Find:
      case Sequel.Sort:
        this.endTurn(frame, asSequence(frame.first));
        break;
      case Sequel.WhileBody:
        this.enter(frame.first, Sequel.WhileTest);
        break;
      case Sequel.UntilBody:
        this.enter(frame.first, Sequel.UntilTest);
        break;
      case Sequel.UnfoldTest:
        this.endUnfoldTest(frame, asSequence(frame.third));
        break;
      case Sequel.UnfoldBody:
        this.startUnfoldTest(frame.first);
        break;
      case Sequel.Finish:
        stack.push(stack.arrayFrom(0));
        frames.enter(this.program.ending, Sequel.Return);
        break;
      default:
        this.test(frame);
    }
  }

  private start(sequel: Sequel, first: Value, second: Value): Frame {
    const frame = this.frames.call(this.program.emptyBlock, sequel);
    frame.first = first;
    frame.second = second;
    return frame;
  }

  /** Runs a value in the current frame. */
  private enter(value: Value, sequel: Sequel): void {
    if (!isBlock(value)) this.stack.push(value);
    this.frames.enter(isBlock(value) ? value : this.program.emptyBlock, sequel);
  }

  private startTurn(frame: Frame, list: Sequence, turn: number): void {
    const { stack } = this;
    if (turn >= list.length) {
      this.endList(frame, list);
      return;
    }
    frame.turn = turn;
    frame.stackSize = stack.size;
    frame.position = frame.code.entry;
    stack.push(list.at(turn));
  }

  private endTurn(frame: Frame, list: Sequence): void {
    const { stack, heap } = this;
    const { sequel, turn } = frame;
    if (sequel === Sequel.Map) stack.moveTo(asSequence(frame.second), frame.stackSize);
    else if (sequel === Sequel.Sort) heap.append(asSequence(frame.second), stack.take());
    else if (sequel !== Sequel.Each && isTrue(stack.take())) {
      if (sequel === Sequel.Filter) heap.append(asSequence(frame.second), list.at(turn));
      else {
        stack.push(list.at(turn));
        this.frames.leave();
        return;
      }
    }
    this.startTurn(frame, list, turn + 1);
  }

  private endList({ sequel, second: results }: Frame, list: Sequence): void {
    const { stack, heap } = this;
    if (sequel === Sequel.Sort) stack.push(sortBy(list, asSequence(results), heap));
    else if (sequel === Sequel.Map && list.kind === Kind.String)
      stack.push(heap.make(Kind.String, flatten(asSequence(results), heap)));
    else if (sequel === Sequel.Map || sequel === Sequel.Filter) stack.push(results);
    this.frames.leave();
  }

  private startUnfoldTest(condition: Value): void {
    this.stack.duplicate();
    this.enter(condition, Sequel.UnfoldTest);
  }

  private endUnfoldTest(frame: Frame, results: Sequence): void {
    const { stack } = this;
    stack.require(2);
    if (isTrue(stack.pop())) {
      this.heap.append(results, stack.at(stack.size - 1));
      this.enter(frame.second, Sequel.UnfoldBody);
    } else {
      stack.pop();
      stack.push(results);
      this.frames.leave();
    }
  }

  private hasBuiltInNot(): boolean {
    return this.program.variables.actions[NOT_SLOT] === Action.Not;
  }

  /** Tests the condition on top of the stack. If the program has its own `!`, that runs first, and then this again. */
  private test(frame: Frame): void {
    const { sequel, isNegating } = frame;
    if (!isNegating && !this.hasBuiltInNot()) {
      frame.isNegating = true;
      this.enter(this.program.variables.values[NOT_SLOT] ?? 0, sequel);
      return;
    }
    frame.isNegating = false;
    const result = this.stack.take();
    // Only 0 from the program's own `!` means that the condition holds. An empty list does not.
    const holds = isNegating ? result === 0 : isTrue(result);
    if (sequel === Sequel.If) this.enter(holds ? frame.first : frame.second, Sequel.Return);
    else if (holds === (sequel === Sequel.UntilTest)) this.frames.leave();
    else if (sequel === Sequel.Do) this.enter(frame.first, sequel);
    else this.enter(frame.second, sequel === Sequel.WhileTest ? Sequel.WhileBody : Sequel.UntilBody);
  }
}
