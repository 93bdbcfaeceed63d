import type { Location } from "../diagnostic.js";
import { runtimeFault } from "../fault.js";
import type { Host } from "../host/host.js";
import { pointerPanel } from "../listing.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { MeteredMachine } from "../metered-machine.js";
import { STACK_ENTRY_BYTES } from "../number-stack.js";
import { stackPanel } from "../stacks.js";
import type { View } from "../view.js";
import { Command, type Core, FLOOR, runCore, turned } from "./core.js";
import {
  findCutOff,
  HEADING_BITS,
  HEADING_MASK,
  listPlayfield,
  loadPlayfield,
  locatePointer,
  MOVES,
  NEXT_POINTERS,
  type Pointer,
} from "./playfield.js";
import { MIN_INTEGER, scanInteger } from "./scan-integer.js";

const MIN_CAPACITY = 256;
/** A swap on an empty stack adds this many entries, and no step adds more. */
const MAX_GROWTH = 2;
/** Keeps the core's count a small integer. */
const MAX_CORE_FUEL = 2 ** 30;

interface BefungeState {
  readonly cells: Int8Array;
  readonly pointer: Pointer;
  readonly isInString: boolean;
  readonly stack: BigInt64Array;
  readonly hasAsked: boolean;
}

/** Runs the core, and takes the steps that it leaves: input, output, chance and faults. */
export class BefungeMachine extends MeteredMachine<BefungeState> {
  private readonly core: Core;
  /** Whether the division by zero that runs next has already asked for its answer. */
  private hasAsked = false;

  constructor(source: string, host: Host) {
    super(host);
    const cells = loadPlayfield(source);
    this.core = { cells, pointer: 0, isInString: false, stack: new BigInt64Array(), top: FLOOR, maxTop: 0 };
    this.resizeStack();
    const cutOff = findCutOff(source);
    if (cutOff !== undefined) host.warn(() => cutOff);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { core } = this;
    while (meter.fuel > 0) {
      const fuel = Math.min(meter.fuel, MAX_CORE_FUEL) | 0;
      const left = runCore(core, fuel);
      meter.fuel -= fuel - left;
      if (core.top <= core.maxTop) {
        if (left === 0) continue;
        meter.fuel--;
        const pause = this.step();
        if (pause === NEEDS_INPUT) meter.refundStep();
        if (pause !== undefined) return pause;
      }
      if (core.top > core.maxTop) {
        meter.checkFits((core.top - FLOOR) * STACK_ENTRY_BYTES);
        this.resizeStack();
      }
      core.pointer = NEXT_POINTERS[core.pointer] ?? 0;
    }
    return OUT_OF_FUEL;
  }

  locate(): Location {
    return locatePointer(this.core.cells, this.core.pointer);
  }

  place(): number {
    return this.core.pointer >> HEADING_BITS;
  }

  inspect(): View {
    const { cells, pointer, stack, top, isInString } = this.core;
    const [dx, dy] = MOVES[pointer & HEADING_MASK] ?? [0, 0];
    return {
      listing: listPlayfield(cells, pointer),
      panels: [
        stackPanel("Stack", top - FLOOR, (index) => String(stack[FLOOR + index])),
        pointerPanel(dx, dy, isInString),
      ],
    };
  }

  snapshot(): BefungeState {
    const { cells, pointer, isInString, stack, top } = this.core;
    return { cells: cells.slice(), pointer, isInString, stack: stack.slice(0, top), hasAsked: this.hasAsked };
  }

  restore({ cells, pointer, isInString, stack, hasAsked }: BefungeState): void {
    this.core.cells.set(cells);
    Object.assign(this.core, { pointer, isInString, stack, top: stack.length });
    this.resizeStack();
    this.hasAsked = hasAsked;
  }

  private step(): Pause | undefined {
    const { input, output, random } = this.host;
    const { core } = this;
    switch (core.cells[core.pointer >> HEADING_BITS]) {
      case Command.Random:
        core.pointer = turned(core.pointer, Number(random.between(0, HEADING_MASK)));
        return undefined;
      case Command.PrintNumber:
        output.write(`${this.pop()} `);
        return undefined;
      case Command.PrintByte:
        output.writeByte(Number(BigInt.asUintN(8, this.pop())));
        return undefined;
      case Command.ReadNumber:
        return this.pushInput(scanInteger(input, -1n));
      case Command.ReadByte:
        return this.pushInput(
          input.isByteReady() ? BigInt.asIntN(8, BigInt(input.readByte() ?? -1)) : undefined,
        );
      case Command.Divide:
        return this.peek(0) === 0n ? this.askForQuotient() : this.pushInput(-this.popDividend());
      case Command.Modulo:
        if (this.peek(0) === 0n) throw runtimeFault("This takes a remainder after dividing by zero.");
        this.popDividend();
        return this.pushInput(0n);
      default:
        return HALTED;
    }
  }

  /** For a divisor of -1, which is the one way that a division can overflow. */
  private popDividend(): bigint {
    if (this.peek(1) === MIN_INTEGER) throw runtimeFault("This quotient does not fit in 64 bits.");
    this.pop();
    return this.pop();
  }

  /** The language leaves the result of a division by zero to the user. */
  private askForQuotient(): Pause | undefined {
    const dividend = this.peek(1);
    if (!this.hasAsked) this.host.output.write(`What do you want ${dividend}/0 to be? `);
    const answer = scanInteger(this.host.input, dividend);
    this.hasAsked = answer === undefined;
    if (answer !== undefined) this.core.top = Math.max(this.core.top - 2, FLOOR);
    return this.pushInput(answer);
  }

  private pushInput(value: bigint | undefined): Pause | undefined {
    if (value === undefined) return NEEDS_INPUT;
    this.core.stack[this.core.top++] = value;
    return undefined;
  }

  private peek(depth: number): bigint {
    return this.core.stack[this.core.top - 1 - depth] ?? 0n;
  }

  private pop(): bigint {
    const value = this.peek(0);
    this.core.top = Math.max(this.core.top - 1, FLOOR);
    return value;
  }

  private resizeStack(): void {
    const { core } = this;
    const maxEntries = Math.floor(this.host.meter.maxMemoryBytes / STACK_ENTRY_BYTES);
    core.maxTop = Math.max(core.top, FLOOR + Math.min(maxEntries, Math.max(MIN_CAPACITY, 2 * core.top)));
    const stack = new BigInt64Array(core.maxTop + MAX_GROWTH);
    stack.set(core.stack.subarray(0, core.top));
    core.stack = stack;
  }
}
