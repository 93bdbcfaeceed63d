import type { Host } from "../host/host.js";
import { type Fault, type Location, locateCharacter, runtimeFault } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { underflow } from "../kit/number-stack.js";
import { quote } from "../kit/text.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { inspect } from "./inspect.js";
import { NODE_BYTES, type Program, type Text, Texts, type TextsState } from "./texts.js";

/** The cost of an entry on the stack, and of a part of the program that waits to run. */
export const ENTRY_BYTES = 8;
/** A text can have millions of tiny pieces, and writing each alone would be slow. */
const WRITE_UNITS = 4096;

interface UnderloadState {
  readonly stack: Int32Array;
  readonly pending: Int32Array;
  readonly texts: TextsState;
}

export class UnderloadMachine extends MeteredMachine<UnderloadState> {
  private stack: Text[] = [];
  /** What is left to run. The last element runs first, and between steps it starts with a command. */
  private pending: Text[] = [];
  /** The index in the source of the next command. If an `a` made that command, this is the index of the `a`. */
  private commandIndex = 0;
  private readonly texts: Texts;

  constructor(
    private readonly program: Program,
    host: Host,
  ) {
    super(host);
    this.texts = new Texts(program, host.meter);
    this.schedule(0);
    this.findCommand();
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { pending, texts } = this;
    while (pending.length > 0) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const part = this.take(pending);
      if (part >= 0) this.runCommand(part);
      else {
        this.push(texts.retain(texts.first(part)));
        texts.release(part);
      }
      this.findCommand();
    }
    return HALTED;
  }

  locate(): Location | undefined {
    return locateCharacter(this.program.source, this.commandIndex);
  }

  place(): number {
    return this.commandIndex;
  }

  inspect(): View {
    return inspect(this.texts, this.stack, this.pending);
  }

  snapshot(): UnderloadState {
    return {
      stack: new Int32Array(this.stack),
      pending: new Int32Array(this.pending),
      texts: this.texts.snapshot(),
    };
  }

  restore(state: UnderloadState): void {
    this.stack = Array.from(state.stack);
    this.pending = Array.from(state.pending);
    this.texts.restore(state.texts);
    this.findCommand();
  }

  private runCommand(index: number): void {
    const { stack, texts } = this;
    const command = this.program.source[index];
    if (command === "(") {
      this.schedule(index + texts.length(index + 1) + 2);
      this.push(index + 1);
      return;
    }
    this.schedule(index + 1);
    switch (command) {
      case ":":
        this.require(1);
        this.push(texts.retain(stack[stack.length - 1] ?? 0));
        break;
      case "!":
        this.require(1);
        texts.release(this.take(stack));
        break;
      case "~": {
        this.require(2);
        const top = this.take(stack);
        const under = this.take(stack);
        this.push(top);
        this.push(under);
        break;
      }
      case "*": {
        this.require(2);
        const right = this.take(stack);
        this.push(texts.join(this.take(stack), right));
        break;
      }
      case "a":
        this.require(1);
        this.push(texts.quote(this.take(stack), index));
        break;
      case "^":
        this.require(1);
        this.schedule(this.take(stack));
        break;
      case "S":
        this.require(1);
        this.print(this.take(stack));
        break;
      default:
        throw this.unknownCommand(index);
    }
  }

  /** Splits joins into their parts until the part that runs next is a piece of the source or a quotation. */
  private findCommand(): void {
    const { pending, texts } = this;
    while (pending.length > 0) {
      const part = pending[pending.length - 1] ?? 0;
      if (part >= 0 || texts.isQuotation(part)) {
        this.commandIndex = part >= 0 ? part : texts.second(part);
        return;
      }
      this.take(pending);
      this.schedule(texts.retain(texts.second(part)));
      this.schedule(texts.retain(texts.first(part)));
      texts.release(part);
      this.host.meter.work(NODE_BYTES);
    }
    this.commandIndex = this.program.source.length;
  }

  /** A text with no command left in it is dropped, so a `^` at the end of a text is a tail call. */
  private schedule(text: Text): void {
    const part = text < 0 ? text : (this.program.nextCommands[text] ?? text);
    if (part < 0 ? !this.texts.hasCommand(part) : this.texts.length(part) === 0) {
      this.texts.release(part);
      return;
    }
    // The first pending part is not metered, just as no other language is charged for its source.
    if (this.pending.length > 0) this.host.meter.allocate(ENTRY_BYTES);
    this.pending.push(part);
  }

  private push(text: Text): void {
    this.host.meter.allocate(ENTRY_BYTES);
    this.stack.push(text);
  }

  private take(entries: Text[]): Text {
    if (entries === this.stack || entries.length > 1) this.host.meter.allocate(-ENTRY_BYTES);
    return entries.pop() ?? 0;
  }

  private require(count: number): void {
    if (this.stack.length < count) throw underflow(count, this.stack.length);
  }

  private print(text: Text): void {
    const { output, meter } = this.host;
    let unwritten = "";
    this.texts.spell(text, (piece) => {
      unwritten += piece;
      if (unwritten.length < WRITE_UNITS) return true;
      output.write(unwritten);
      unwritten = "";
      return true;
    });
    output.write(unwritten);
    meter.work(this.texts.length(text));
    this.texts.release(text);
  }

  private unknownCommand(index: number): Fault {
    const character = String.fromCodePoint(this.program.source.codePointAt(index) ?? 0);
    const hint = "Text to print goes in parentheses, followed by a capital S.";
    return runtimeFault(`${quote(character)} is not a command.`, undefined, hint);
  }
}
