import type { Host } from "../host/host.js";
import { type Location, locateInSource, runtimeFault, type Span } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { type Panel, stackPanel, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Memories } from "./memories.js";
import * as numbers from "./numbers.js";
import { parse } from "./parse.js";
import { Order, type Play, type Step } from "./play.js";
import { Stage } from "./stage.js";

/** V8 folds the constants of a module, but reads an import or the member of an enum at each use. */
const { calculate, readNumber } = numbers;
const { Less, Equal, Greater } = Order;
/** A sentence with more calculations than this counts as work. */
const LONG_SENTENCE = 16;
const MAX_BYTE = 255;
/** A message has no room for more stacks than this, or for more of one. */
const SHOWN_STACKS = 8;
const SHOWN_MEMORIES = 32;

interface ShakespeareState {
  readonly position: number;
  readonly answer: number;
  readonly values: Int32Array;
  readonly onStage: readonly number[];
  readonly memories: readonly Int32Array[];
}

export class ShakespeareMachine extends MeteredMachine<ShakespeareState> {
  private readonly play: Play;
  private readonly stage: Stage;
  private readonly memories: Memories;
  private position = 0;
  /** The last answer: 0 for no, and 1 for yes. */
  private answer = 0;

  constructor(
    private readonly source: string,
    host: Host,
  ) {
    super(host);
    this.play = parse(source);
    this.stage = new Stage(this.play.cast);
    this.memories = new Memories(this.play.cast.length, host.meter);
  }

  /** The position and the answer are in locals while it runs, which is a good deal faster. */
  protected execute(): Pause {
    const { meter } = this.host;
    const { stage } = this;
    const { isOn } = stage;
    const { steps, registers } = this.play;
    const you = this.play.cast.length;
    let { position, answer } = this;
    try {
      for (; position < steps.length; position++) {
        if (meter.fuel === 0) return OUT_OF_FUEL;
        meter.fuel--;
        const step = steps[position] as Step;
        const { speaker, action } = step;
        if (speaker >= 0 && isOn[speaker] === 0) throw stage.absentSpeaker(speaker);
        if (step.skippedOn === answer) continue;
        if (action === "jump") {
          position = step.argument - 1;
          continue;
        }
        let listener = you;
        if (step.needsListener) {
          listener = stage.listenerOf(speaker);
          registers[you] = registers[listener] as number;
        }
        for (let each = step.calculation; each !== undefined; each = each.next) {
          registers[each.result] = calculate(
            each,
            registers[each.left] as number,
            registers[each.right] as number,
          );
        }
        if (step.calculationCount > LONG_SENTENCE) meter.work(step.calculationCount);
        const value = registers[step.left] as number;
        if (action === "assign") registers[listener] = value;
        else if (action === "ask") answer = answerTo(step.argument, value, registers[step.right] as number);
        else if (!this.perform(step, listener, value)) return this.waitForInput();
      }
      return HALTED;
    } finally {
      this.position = position;
      this.answer = answer;
    }
  }

  locate(span: Span | undefined = this.play.steps[this.position]?.span): Location | undefined {
    return span && locateInSource(this.source, span);
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    const { cast, registers } = this.play;
    const characters = cast.map((name, index) => ({
      key: name,
      label: name,
      value: String(registers[index]),
    }));
    const onStage = this.stage.present().map((index) => ({ key: String(index), value: cast[index] ?? "" }));
    const lastAnswer = [{ key: "answer", value: this.answer ? "yes" : "no" }];
    const remembering = [...cast.keys()].filter((index) => this.memories.counts[index] !== 0);
    return {
      panels: [
        { title: "On stage", layout: "strip", cells: onStage },
        { title: "Last answer", layout: "strip", cells: lastAnswer },
        { title: "Characters", layout: "rows", cells: characters },
        ...remembering.slice(0, SHOWN_STACKS).map((index) => this.memoryPanel(index)),
      ],
    };
  }

  snapshot(): ShakespeareState {
    const { position, answer, play } = this;
    const values = play.registers.slice(0, play.cast.length);
    return { position, answer, values, onStage: this.stage.present(), memories: this.memories.snapshot() };
  }

  restore(state: ShakespeareState): void {
    this.position = state.position;
    this.answer = state.answer;
    this.play.registers.set(state.values);
    for (const character of state.onStage) this.stage.enter(character);
    this.memories.restore(state.memories);
  }

  /** Performs one of the rarer actions. Returns false if it must wait for input. */
  private perform({ action, characters }: Step, listener: number, value: number): boolean {
    const { input, output, meter } = this.host;
    const { registers } = this.play;
    switch (action) {
      case "enter":
        for (const character of characters) this.stage.enter(character);
        break;
      case "exit":
        for (const character of characters) this.stage.exit(character);
        break;
      case "exeunt":
        this.stage.clear();
        break;
      case "remember":
        this.memories.push(listener, value);
        break;
      case "recall":
        registers[listener] = this.recall(listener);
        break;
      case "writeNumber":
        output.write(String(registers[listener]));
        break;
      case "writeByte":
        output.writeByte(this.byteOf(listener));
        break;
      case "readByte":
        if (!input.isByteReady()) return false;
        registers[listener] = input.readByte() ?? -1;
        break;
      case "readNumber": {
        if (!input.areLinesReady(1)) return false;
        const { readBytes } = input;
        registers[listener] = readNumber(input);
        meter.work(input.readBytes - readBytes);
        break;
      }
    }
    return true;
  }

  private recall(character: number): number {
    if (this.memories.counts[character] !== 0) return this.memories.pop(character);
    const hint = "Remember and Recall both use the stack of the listener, not of the speaker.";
    throw runtimeFault(`${this.play.cast[character]} has nothing to recall.`, undefined, hint);
  }

  private byteOf(character: number): number {
    const value = this.play.registers[character] ?? 0;
    if (value >= 0 && value <= MAX_BYTE) return value;
    const message = `${this.play.cast[character]} is ${value}, and only 0 to ${MAX_BYTE} can be spoken.`;
    throw runtimeFault(message, undefined, "To print a number, say Open your heart.");
  }

  private memoryPanel(character: number): Panel {
    const count = this.memories.counts[character] ?? 0;
    const top = this.memories.top(character, Math.min(count, SHOWN_MEMORIES));
    return stackPanel(`${this.play.cast[character]} remembers`, count, (index) =>
      String(top.at(index - count)),
    );
  }
}

function answerTo(trueOrders: number, left: number, right: number): number {
  return trueOrders & (left < right ? Less : left === right ? Equal : Greater) ? 1 : 0;
}
