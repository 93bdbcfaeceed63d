import type { Host } from "../host/host.js";
import type { Location } from "../kit/diagnostic.js";
import { type GraphState, type Link, NOTHING } from "../kit/graph.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { inspect } from "./inspect.js";
import type { Program } from "./parse.js";
import { Reducer } from "./reducer.js";
import {
  FALSE,
  FIRST_MARKER,
  getConstants,
  KINDS,
  OWN_VARIABLE,
  PAIR,
  PROGRAM,
  type Term,
  UNREAD_INPUT,
} from "./terms.js";

const DIGIT_ZERO = 0x30;

/** How far the writing of the result has got. */
interface Printer {
  /** What the term that is being reduced should turn out to be. */
  wanted: "list" | "byte" | "bit";
  restOfList: Link;
  restOfByte: Link;
  /** The last eight bits. A byte with fewer keeps some from the one before, as in the reference. */
  byte: number;
}

interface BlcState {
  readonly graph: GraphState;
  readonly term: Term;
  readonly variables: Link;
  readonly stack: Link;
  readonly printer: Printer;
  readonly embeddedReadBytes: number;
}

export class BlcMachine extends MeteredMachine<BlcState> {
  private readonly reducer: Reducer;
  private printer: Printer = { wanted: "list", restOfList: NOTHING, restOfByte: NOTHING, byte: 0 };
  private embeddedReadBytes = 0;

  constructor(
    private readonly program: Program,
    host: Host,
  ) {
    super(host);
    this.reducer = new Reducer(program.scopes, host.meter, (move) => {
      this.printer.restOfList = move(this.printer.restOfList);
      this.printer.restOfByte = move(this.printer.restOfByte);
    });
    this.pushMarkers();
    this.reducer.push(this.reducer.graph.add(0, ~UNREAD_INPUT, NOTHING));
    // With no fuel, this only finds the first step.
    this.reducer.reduce();
  }

  protected execute(): Pause {
    const { reducer } = this;
    const { meter } = this.host;
    for (;;) {
      reducer.reduce();
      if (!this.hasStep()) return this.halt();
      if (meter.fuel === 0) return OUT_OF_FUEL;
      if (reducer.kind === KINDS.UNREAD && !this.isInputReady()) return NEEDS_INPUT;
      meter.fuel--;
      if (reducer.kind === KINDS.UNREAD) this.read();
      else this.print(reducer.term === FIRST_MARKER);
    }
  }

  locate(): Location {
    const start = this.place();
    return this.program.bits.locate({ start, end: start + (this.reducer.term < PROGRAM ? 1 : 2) });
  }

  place(): number {
    return this.program.offsets[this.reducer.term] ?? 0;
  }

  inspect(): View {
    const listing = this.program.bits.listAround?.(this.place());
    return {
      ...(listing && { listing }),
      panels: inspect(this.program, this.reducer, this.printer.wanted),
    };
  }

  snapshot(): BlcState {
    const graph = this.reducer.graph.snapshot();
    const { term, variables, stack } = this.reducer;
    const { printer, embeddedReadBytes } = this;
    return { graph, term, variables, stack, printer: { ...printer }, embeddedReadBytes };
  }

  restore({ graph, term, variables, stack, printer, embeddedReadBytes }: BlcState): void {
    this.reducer.graph.restore(graph);
    Object.assign(this.reducer, { term, variables, stack });
    this.printer = { ...printer };
    this.embeddedReadBytes = embeddedReadBytes;
  }

  /** There is no step left at the end of the list, or where the result turns out not to be one. */
  private hasStep(): boolean {
    const { reducer } = this;
    if (reducer.kind !== KINDS.MARKER) return reducer.kind !== KINDS.BUSY && reducer.stack !== NOTHING;
    const { wanted } = this.printer;
    if (wanted === "bit") return true;
    return reducer.term === FIRST_MARKER ? reducer.hasTwoArguments() : wanted === "byte";
  }

  private halt(): Pause {
    const isAtEndOfList = this.reducer.kind === KINDS.MARKER && this.reducer.term !== FIRST_MARKER;
    if (!isAtEndOfList && this.host.output.writtenBytes === 0) {
      this.host.warn(() => ({
        message: `The result is not a list of ${this.program.bits.isPacked ? "bytes" : "bits"}, so nothing was written.`,
        hint: "The program is applied to its input. A list is λ1 head tail, and the empty one is λλ1.",
      }));
    }
    return HALTED;
  }

  private isInputReady(): boolean {
    return this.embeddedReadBytes < this.program.embeddedInput.length || this.host.input.isByteReady();
  }

  private read(): void {
    const { reducer } = this;
    const { embeddedInput, bits } = this.program;
    const isEmbedded = this.embeddedReadBytes < embeddedInput.length;
    const byte = isEmbedded ? embeddedInput[this.embeddedReadBytes++] : this.host.input.readByte();
    reducer.term = byte === undefined ? FALSE : PAIR;
    if (byte === undefined) return;
    const { graph } = reducer;
    const head = bits.isPacked ? getConstants().bytes[byte] : getConstants().bits[byte & 1];
    const tail = graph.add(0, ~UNREAD_INPUT, NOTHING);
    reducer.variables = graph.add(0, head ?? NOTHING, graph.add(0, tail, NOTHING));
  }

  /** A pair and the bit 0 choose the first marker. The empty list and the bit 1 choose the second. */
  private print(choseFirst: boolean): void {
    const { printer, reducer } = this;
    const { isPacked } = this.program.bits;
    if (printer.wanted !== "bit" && choseFirst) {
      const head = reducer.pop();
      printer[printer.wanted === "list" ? "restOfList" : "restOfByte"] = reducer.pop();
      this.ask(head, printer.wanted === "list" && isPacked ? "byte" : "bit");
    } else if (printer.wanted === "bit" && isPacked) {
      printer.byte = ((printer.byte << 1) | (choseFirst ? 0 : 1)) & 0xff;
      this.ask(printer.restOfByte, "byte");
      printer.restOfByte = NOTHING;
    } else {
      this.host.output.writeByte(isPacked ? printer.byte : DIGIT_ZERO + (choseFirst ? 0 : 1));
      this.ask(printer.restOfList, "list");
      printer.restOfList = NOTHING;
    }
  }

  /** Starts to reduce a closure that is applied to the two markers. */
  private ask(closure: Link, wanted: Printer["wanted"]): void {
    const { reducer } = this;
    this.printer.wanted = wanted;
    reducer.term = OWN_VARIABLE;
    reducer.variables = reducer.graph.add(0, closure, NOTHING);
    this.pushMarkers();
  }

  private pushMarkers(): void {
    this.reducer.stack = NOTHING;
    this.reducer.push(getConstants().secondMarker);
    this.reducer.push(getConstants().firstMarker);
  }
}
