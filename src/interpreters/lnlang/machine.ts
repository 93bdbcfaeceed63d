import type { Host } from "../host/host.js";
import { type Location, locateInSource, runtimeFault } from "../kit/diagnostic.js";
import { ValueBox, warmUpSteps } from "../kit/fast/integer-tier.js";
import { keyboardHint } from "../kit/hints.js";
import { add, type Int, parseInteger, spellsInteger, subtract } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { isCharacter, quote } from "../kit/text.js";
import { sizeOf, toText } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, HALTED_AT_END_OF_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Formulas } from "./fast/formulas.js";
import { takeFastSteps } from "./fast/tier.js";
import { inspect } from "./inspect.js";
import { CALL_BYTES, type Instruction, type Line, type Program, type Progress } from "./link.js";
import { Modifier, Op } from "./parse.js";

// V8 inlines these constants in the hot loop, whereas it would load an enum's member at every comparison.
const { Nop, Get, Equal, Less, Greater, Assert, Call, Stop, Input, Read, Print, Write } = Op;
const { None, LogicalNot } = Modifier;

/** This is the code of Ctrl+C, which the author's programs take for the end of input. */
const END_OF_TEXT = 3;

interface LnlangState {
  readonly current: number | undefined;
  readonly sum: Int;
  readonly hasLanded: boolean;
  readonly hasReadEnd: boolean;
  readonly lastStored: number;
  readonly values: readonly Int[];
  readonly callers: readonly number[];
  readonly callerSums: readonly Int[];
}

export class LnlangMachine extends MeteredMachine<LnlangState> implements Progress {
  current: Instruction | undefined;
  readonly sum: ValueBox<Int> = new ValueBox<Int>(0);
  hasLanded = false;
  lastStored = 0;
  callers: Instruction[] = [];
  callerSums: Int[] = [];
  private hasReadEnd = false;
  private formulas: Formulas | undefined;

  constructor(
    private readonly source: string,
    private readonly program: Program,
    host: Host,
    private warmUpLeft: number = warmUpSteps(program.instructions.length),
  ) {
    super(host);
    this.current = program.start;
  }

  protected execute(): Pause {
    const { meter } = this.host;
    while (this.current !== undefined) {
      if (this.formulas === undefined && this.warmUpLeft-- === 0) this.formulas = new Formulas(this.program);
      if (this.formulas !== undefined) takeFastSteps(this.formulas, this, meter);
      if (this.current === undefined) break;
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const pause = this.step(this.current);
      if (pause !== undefined) return pause;
    }
    return HALTED;
  }

  locate(): Location | undefined {
    return this.current && locateInSource(this.source, this.current.call.span);
  }

  place(): number {
    return this.current?.index ?? -1;
  }

  inspect(): View {
    const { program, lastStored, sum, callers, callerSums } = this;
    return inspect({ cells: program.cells, lastStored, sum: sum.value, callers, callerSums });
  }

  snapshot(): LnlangState {
    return {
      current: this.current?.index,
      sum: this.sum.value,
      hasLanded: this.hasLanded,
      hasReadEnd: this.hasReadEnd,
      lastStored: this.lastStored,
      values: this.program.cells.map(({ value }) => value),
      callers: this.callers.map(({ index }) => index),
      callerSums: [...this.callerSums],
    };
  }

  restore(state: LnlangState): void {
    const { instructions, cells } = this.program;
    this.current = state.current === undefined ? undefined : instructions[state.current];
    this.sum.value = state.sum;
    this.hasLanded = state.hasLanded;
    this.hasReadEnd = state.hasReadEnd;
    this.lastStored = state.lastStored;
    for (const [index, cell] of cells.entries()) cell.value = state.values[index] ?? 0;
    this.callers = state.callers.map((index) => instructions[index]).filter((caller) => caller !== undefined);
    this.callerSums = [...state.callerSums];
  }

  private step(instruction: Instruction): Pause | undefined {
    let result: Int = 0;
    switch (instruction.op) {
      case Call:
        this.current = this.call(instruction);
        return undefined;
      case Nop:
        break;
      case Get:
        result = instruction.a.value;
        break;
      case Equal:
      case Less:
      case Greater:
        result = this.compare(instruction) ? 1 : 0;
        break;
      case Assert:
        if (instruction.a.value !== 0) break;
        this.current = this.endLine(instruction.line, true);
        return undefined;
      case Stop:
        return HALTED;
      default: {
        const outcome = this.inputOrOutput(instruction);
        if (typeof outcome === "object") return outcome;
        result = outcome;
      }
    }
    this.addToSum(result, instruction.modifier);
    this.current = instruction.next ?? this.endLine(instruction.line, false);
    return undefined;
  }

  private compare({ op, a: { value: a }, b: { value: b } }: Instruction): boolean {
    if (typeof a !== "number") this.host.meter.work(sizeOf(a));
    return op === Equal ? a === b : op === Less ? a < b : a > b;
  }

  private addToSum(result: Int, modifier: Modifier): void {
    const term =
      modifier === None ? result : modifier === LogicalNot ? (result === 0 ? 1 : 0) : subtract(-1, result);
    if (result === 0 && term === 0) return;
    const sum = add(this.sum.value, term);
    if (typeof sum !== "number" || typeof result !== "number")
      this.host.meter.work(sizeOf(sum) + sizeOf(result));
    this.sum.value = sum;
  }

  private call(instruction: Instruction): Instruction | undefined {
    if (instruction.callee === undefined)
      throw runtimeFault(`There is no line ${instruction.call.args[0]} to call.`);
    this.host.meter.allocate(CALL_BYTES + sizeOf(this.sum.value));
    this.callers.push(instruction);
    this.callerSums.push(this.sum.value);
    this.sum.value = 0;
    return instruction.callee.first;
  }

  /** Stores the line's sum and returns what runs next. Ending a called line may end its callers too. */
  private endLine(line: Line, hasFailedAssert: boolean): Instruction | undefined {
    this.store(line);
    return this.callers.length === 0 ? this.leave(line, hasFailedAssert) : this.returnFrom(line);
  }

  private returnFrom(line: Line): Instruction | undefined {
    let outermost = line;
    for (let caller = this.callers.pop(); caller !== undefined; caller = this.callers.pop()) {
      this.sum.value = this.callerSums.pop() ?? 0;
      this.host.meter.allocate(-CALL_BYTES - sizeOf(this.sum.value));
      this.addToSum(0, caller.modifier);
      if (caller.next !== undefined) return caller.next;
      outermost = caller.line;
      this.store(outermost);
    }
    return this.leave(outermost, false);
  }

  private store({ cell }: Line): void {
    if (this.sum.value === 0) return;
    const total = add(cell.value, this.sum.value);
    if (typeof total !== "number" || typeof cell.value !== "number") {
      this.host.meter.work(sizeOf(total));
      this.host.meter.allocate(sizeOf(total) - sizeOf(cell.value));
    }
    cell.value = total;
    this.lastStored = cell.number;
    this.sum.value = 0;
  }

  private leave(line: Line, skipsNext: boolean): Instruction | undefined {
    const jump = this.hasLanded ? undefined : line.jump;
    const next = jump === undefined ? line.below : jump.to;
    this.hasLanded = jump?.hasLanded === true && !skipsNext;
    return (skipsNext ? next?.below : next)?.first;
  }

  private inputOrOutput({ op, a, call }: Instruction): Int | Pause {
    const { output, meter } = this.host;
    switch (op) {
      case Input:
        return this.readInteger();
      case Read:
        return this.readCharacter();
      case Print: {
        const digits = toText(a.value, meter);
        output.write(`${digits}\n`);
        return digits.length;
      }
      case Write:
        output.write(characterOf(a.value));
        return 1;
      default:
        meter.work(call.span.end - call.span.start);
        output.write(`${call.args.map(characterOf).join("")}\n`);
        return 0;
    }
  }

  private readInteger(): Int | Pause {
    const { input, meter } = this.host;
    if (!input.areLinesReady(1)) return this.waitForInput();
    const text = input.readLine()?.trim();
    if (text === undefined) return HALTED_AT_END_OF_INPUT;
    meter.work(sizeOf(text));
    if (spellsInteger(text)) return parseInteger(text);
    throw runtimeFault(
      `input() needs an integer, but was given ${quote(text)}.`,
      undefined,
      keyboardHint(text),
    );
  }

  private readCharacter(): Int | Pause {
    if (!this.host.input.isCharacterReady()) return this.waitForInput();
    const codePoint = this.host.input.readCharacter();
    if (codePoint !== undefined) return codePoint;
    if (this.hasReadEnd) return HALTED_AT_END_OF_INPUT;
    this.hasReadEnd = true;
    return END_OF_TEXT;
  }
}

function characterOf(codePoint: Int): string {
  if (typeof codePoint === "number" && isCharacter(codePoint)) return String.fromCodePoint(codePoint);
  throw runtimeFault(
    `No character has the code ${quote(String(codePoint))}.`,
    undefined,
    "To write a number, use print.",
  );
}
