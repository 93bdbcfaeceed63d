import type { Host } from "../host/host.js";
import { catchFault, type Failure, type Location, locateInSource } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { bytesOfSource, indexOfByte } from "../kit/source-bytes.js";
import { textOfUnits } from "../kit/text.js";
import type { View } from "../kit/view.js";
import { HALTED, type Machine, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Action } from "./actions.js";
import { compileProgram, type Program } from "./compile.js";
import { type Frame, Frames, type FramesState, Sequel, siteOf } from "./frames.js";
import { Heap, type HeapState } from "./heap.js";
import { inspect } from "./inspect.js";
import { lateBlock, lateName, lateValue } from "./late.js";
import { Loops } from "./loops.js";
import { Operators } from "./operators.js";
import { takeQuickSteps } from "./quick-steps.js";
import { reviver, type SavedValues, Saver } from "./saving.js";
import { Stack, type StackState } from "./stack.js";
import { tokenEnd } from "./tokens.js";
import { isSequence, Kind, type Value } from "./values.js";
import { END_SLOT, LATE_SLOT, type Slot, type VariablesState } from "./variables.js";
import { warnOfSlips } from "./warnings.js";

interface GolfScriptState {
  readonly stack: StackState;
  readonly frames: FramesState;
  readonly variables: VariablesState;
  readonly values: SavedValues;
  readonly heap: HeapState;
  readonly wantsInput: boolean;
}

export function load(source: string, host: Host): Machine | Failure {
  const text = textOfUnits(bytesOfSource(source));
  const start = (): Machine => {
    const program = compileProgram(text, host.meter);
    warnOfSlips(source, text, host);
    return new GolfScriptMachine(program, source, text, host);
  };
  return catchFault(start, (span) => locateBytes(source, span?.start ?? 0, span?.end ?? 0));
}

function locateBytes(source: string, start: number, end: number): Location {
  return locateInSource(source, { start: indexOfByte(source, start), end: indexOfByte(source, end) });
}

class GolfScriptMachine extends MeteredMachine<GolfScriptState> {
  private readonly heap: Heap;
  private readonly stack: Stack;
  private readonly frames: Frames;
  private readonly loops: Loops;
  private readonly operators: Operators;
  private wantsInput = true;
  /** A step moves on before it acts, since it may call a block. The site of one that failed is therefore kept here. */
  private failedSite: number | undefined;

  constructor(
    private readonly program: Program,
    private readonly source: string,
    private readonly text: string,
    host: Host,
  ) {
    super(host);
    this.heap = new Heap(host.meter);
    this.stack = new Stack(this.heap);
    this.frames = new Frames(program.main, program.variables, this.heap);
    this.loops = new Loops(program, this.frames, this.stack, this.heap);
    this.operators = new Operators(this.stack, this.frames, this.loops, this.heap, host);
  }

  protected execute(): Pause {
    const { meter, input } = this.host;
    const { frames } = this;
    if (this.wantsInput) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      if (!input.isRestReady()) return NEEDS_INPUT;
      const bytes = input.readRest();
      this.heap.checkLength(bytes.length);
      this.stack.push(this.heap.make(Kind.String, Array.from(bytes)));
      this.wantsInput = false;
      // The input comes with the first step, so a pause must not fall between them.
      if (meter.fuel === 0) meter.refuel(1);
    }
    this.takeSteps();
    // Returning from a block is no step.
    while (isReturning(frames.current) && frames.outer.length > 0) frames.leave();
    return isReturning(frames.current) ? HALTED : OUT_OF_FUEL;
  }

  private takeSteps(): void {
    const { stack, frames } = this;
    const { meter } = this.host;
    const { variables } = this.program;
    let frame = frames.current;
    let { position } = frame;
    try {
      while (meter.fuel > 0) {
        frame = frames.current;
        takeQuickSteps(frame, stack, variables, meter);
        if (meter.fuel === 0) break;
        position = frame.position;
        const slot = frame.code.words[position] ?? END_SLOT;
        if (slot !== END_SLOT) {
          meter.fuel--;
          frame.position++;
          this.runToken(frame, position, slot);
        } else if (frame.sequel !== Sequel.Return) {
          meter.fuel--;
          this.loops.resume(frame);
        } else if (frames.outer.length > 0) frames.leave();
        else break;
      }
      // A step that makes a count due also takes away the fuel, so the count follows that very step.
      if (this.heap.isCountDue) this.countMemory();
    } catch (error) {
      this.failedSite = siteOf(frame, position);
      throw error;
    }
  }

  private runToken(frame: Frame, position: number, slot: Slot): void {
    const { stack, heap, loops, operators } = this;
    const { variables } = this.program;
    const action: Action = variables.actions[slot] ?? Action.Nothing;
    if (action >= Action.Plus) {
      stack.require(action === Action.If ? 3 : 2);
      const right = stack.pop();
      const left = stack.pop();
      if (action === Action.If) loops.choose(stack.pop(), left, right);
      else operators.binary(action, left, right);
    } else if (action >= Action.Tilde) {
      const operand = stack.take();
      if (!this.dropsMissingItem(action, operand)) operators.unary(action, operand);
    } else if (action >= Action.Open) operators.onStack(action);
    else if (action === Action.Push) stack.push(variables.values[slot] ?? 0);
    else if (action === Action.Call) loops.run(variables.values[slot] ?? 0);
    else if (action === Action.Assign) this.assign(frame, frame.position++);
    else if (action === Action.Late) {
      const value = lateValue(frame.code, position, variables, heap);
      if (value !== undefined) loops.run(value);
    } else if (action !== Action.Nothing)
      stack.push(lateBlock(frame.code, position, action === Action.LateBlock, heap));
  }

  /** `);` and `(;` are the usual ways to trim a list, and they work on an empty one too. */
  private dropsMissingItem(action: Action, operand: Value): boolean {
    if (!isSequence(operand) || operand.length > 0 || (action !== Action.First && action !== Action.Last))
      return false;
    const { code, position } = this.frames.current;
    if (this.program.variables.actions[code.words[position] ?? END_SLOT] !== Action.Drop) return false;
    this.stack.push(operand);
    this.stack.push(0);
    return true;
  }

  private assign({ code }: Frame, position: number): void {
    const { stack, heap } = this;
    const { variables } = this.program;
    stack.require(1);
    const value = stack.at(stack.size - 1);
    const slot = code.words[position] ?? LATE_SLOT;
    if (slot === LATE_SLOT) variables.assignByName(lateName(code, position, heap), value, heap);
    else variables.assign(slot, value);
  }

  private countMemory(): void {
    const roots = [this.stack.trim(), this.frames.trim(), this.program.variables.held()];
    const rootBytes = roots.reduce((sum, { bytes }) => sum + bytes, 0);
    this.heap.count(
      rootBytes,
      roots.map(({ values }) => values),
    );
  }

  locate(): Location {
    const { text } = this;
    const start = this.place();
    return locateBytes(this.source, start, tokenEnd(text, text[start] === ":" ? start + 1 : start));
  }

  place(): number {
    const { current } = this.frames;
    return this.failedSite ?? siteOf(current, current.position);
  }

  inspect(): View {
    return inspect(this.stack, this.program.variables, this.frames);
  }

  snapshot(): GolfScriptState {
    const saver = new Saver();
    return {
      stack: this.stack.snapshot(saver),
      frames: this.frames.snapshot(saver),
      variables: this.program.variables.snapshot(saver),
      values: saver.finish(),
      heap: this.heap.snapshot(),
      wantsInput: this.wantsInput,
    };
  }

  restore(state: GolfScriptState): void {
    const revive = reviver(state.values, this.program.literals);
    this.stack.restore(state.stack, revive);
    this.program.variables.restore(state.variables, revive);
    this.frames.restore(state.frames, revive);
    this.heap.restore(state.heap);
    this.wantsInput = state.wantsInput;
  }
}

function isReturning({ code, position, sequel }: Frame): boolean {
  return sequel === Sequel.Return && code.words[position] === END_SLOT;
}
