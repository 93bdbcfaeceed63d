import type { Host } from "../host/host.js";
import { type Location, locateInSource, runtimeFault, type Span } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { type Panel, stackPanel, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Memories } from "./memories.js";
import { calculate, readNumber } from "./numbers.js";
import { parse } from "./parse.js";
import { Action, Answer, type Calculation, NOBODY, Order, type Play, type Step } from "./play.js";
import { Stage } from "./stage.js";

/** A sentence with more calculations than this counts as work. */
const LONG_SENTENCE = 16;
const MAX_BYTE = 255;
/** A message has no room for more stacks than this, or for more of one. */
const SHOWN_STACKS = 8;
const SHOWN_MEMORIES = 32;

interface ShakespeareState {
  readonly position: number;
  readonly answer: Answer;
  readonly values: Int32Array;
  readonly onStage: readonly number[];
  readonly memories: readonly Int32Array[];
}

export class ShakespeareMachine extends MeteredMachine<ShakespeareState> {
  private readonly play: Play;
  private readonly stage: Stage;
  private readonly memories: Memories;
  private position = 0;
  private answer = Answer.No;

  constructor(
    private readonly source: string,
    host: Host,
  ) {
    super(host);
    this.play = parse(source);
    this.stage = new Stage(this.play.cast);
    this.memories = new Memories(this.play.cast.length, host.meter);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { stage } = this;
    const { steps, registers, cast } = this.play;
    while (this.position < steps.length) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const step = steps[this.position] as Step;
      const { speaker, action, calculations } = step;
      if (speaker !== NOBODY && stage.isOn[speaker] === 0) throw stage.absentSpeaker(speaker);
      if (step.skippedOn === this.answer) {
        this.position++;
        continue;
      }
      const listener = stage.listenerOf(speaker);
      if (step.needsListener) {
        if (listener === NOBODY) throw stage.noListener(speaker);
        registers[cast.length] = registers[listener] ?? 0;
      }
      for (let index = 0; index < calculations.length; index++) {
        const each = calculations[index] as Calculation;
        registers[each.result] = calculate(each, registers[each.left] ?? 0, registers[each.right] ?? 0);
      }
      if (calculations.length > LONG_SENTENCE) meter.work(calculations.length);
      const value = registers[step.left] ?? 0;
      if (action === Action.Jump) {
        this.position = step.argument;
        continue;
      }
      if (action === Action.Assign) registers[listener] = value;
      else if (action === Action.Ask) this.answer = answer(step.argument, value, registers[step.right] ?? 0);
      else if (!this.perform(step, listener, value)) return this.waitForInput();
      this.position++;
    }
    return HALTED;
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
    const lastAnswer = [{ key: "answer", value: this.answer === Answer.Yes ? "yes" : "no" }];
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
      case Action.Enter:
        for (const character of characters) this.stage.enter(character);
        break;
      case Action.Exit:
        for (const character of characters) this.stage.exit(character);
        break;
      case Action.Exeunt:
        this.stage.clear();
        break;
      case Action.Remember:
        this.memories.push(listener, value);
        break;
      case Action.Recall:
        registers[listener] = this.recall(listener);
        break;
      case Action.WriteNumber:
        output.write(String(registers[listener]));
        break;
      case Action.WriteByte:
        output.writeByte(this.byteOf(listener));
        break;
      case Action.ReadByte:
        if (!input.isByteReady()) return false;
        registers[listener] = input.readByte() ?? -1;
        break;
      case Action.ReadNumber: {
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

function answer(trueOrders: number, left: number, right: number): Answer {
  const order = left < right ? Order.Less : left === right ? Order.Equal : Order.Greater;
  return trueOrders & order ? Answer.Yes : Answer.No;
}
