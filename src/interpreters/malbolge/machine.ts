import type { Host } from "../host/host.js";
import { type Fault, type Location, locateByte, locateInSource, runtimeFault } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { inspect, type Registers } from "./inspect.js";
import type { Program } from "./parse.js";
import * as words from "./words.js";
import { characterFor, getTables } from "./words.js";

// The engine folds a module's own constants into the hot loop, and would load imported ones at each use.
const { CELL_COUNT, CHARACTER_COUNT, crazy, isPrintable, rotate } = words;
const {
  jump: JUMP,
  write: WRITE,
  read: READ,
  rotate: ROTATE,
  point: POINT,
  crazy: CRAZY,
  halt: HALT,
} = words.INSTRUCTIONS;

const END_OF_INPUT = CELL_COUNT - 1;

const after = (address: number): number => (address === CELL_COUNT - 1 ? 0 : address + 1);

interface MalbolgeState {
  readonly registers: Registers;
  /** The address and the value of each cell that has changed. All of memory is too large to store at every reply. */
  readonly changes: Uint16Array;
}

export class MalbolgeMachine extends MeteredMachine<MalbolgeState> {
  private readonly cells: Uint16Array;
  private registers: Registers = { a: 0, c: 0, d: 0 };

  constructor(
    private readonly program: Program,
    host: Host,
  ) {
    super(host);
    this.cells = program.cells.slice();
  }

  protected execute(): Pause {
    const { cells } = this;
    const { meter, input, output } = this.host;
    for (;;) {
      this.compute();
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const { a, c, d } = this.registers;
      const value = cells[c] ?? 0;
      if (!isPrintable(value)) throw this.cannotRun(c);
      const instruction = (value + c) % CHARACTER_COUNT;
      if (instruction === HALT) return HALTED;
      if (instruction === WRITE) output.writeByte(a);
      else if (!input.isByteReady()) return this.waitForInput();
      cells[c] = getTables().encryption[value] ?? 0;
      this.registers = {
        a: instruction === READ ? (input.readByte() ?? END_OF_INPUT) : a,
        c: after(c),
        d: after(d),
      };
    }
  }

  /** Takes steps until the fuel is gone, or the next one reads, writes, halts or fails. */
  private compute(): void {
    const { cells } = this;
    const { meter } = this.host;
    const { crazyHalves, encryption, remainders } = getTables();
    let { a, c, d } = this.registers;
    let { fuel } = meter;
    for (; fuel > 0; fuel--) {
      let value = cells[c] ?? 0;
      if (!isPrintable(value)) break;
      const instruction = remainders[value + c];
      if (instruction === JUMP) {
        c = cells[d] ?? 0;
        value = cells[c] ?? 0;
      } else if (instruction === POINT) d = cells[d] ?? 0;
      else if (instruction === CRAZY || instruction === ROTATE) {
        a = instruction === CRAZY ? crazy(crazyHalves, a, cells[d] ?? 0) : rotate(cells[d] ?? 0);
        cells[d] = a;
        value = cells[c] ?? 0;
      } else if (instruction === WRITE || instruction === READ || instruction === HALT) break;
      if (isPrintable(value)) cells[c] = encryption[value] ?? 0;
      c = after(c);
      d = after(d);
    }
    this.registers = { a, c, d };
    meter.fuel = fuel;
  }

  /** A cell that the source did not fill is located just after the source. */
  locate(): Location {
    const { source, byteOffsets } = this.program;
    const { c } = this.registers;
    const offset = byteOffsets[c];
    const end = source.trimEnd().length;
    const location = offset === undefined ? undefined : locateByte(source, offset);
    return { ...(location ?? locateInSource(source, { start: end, end: end + 1 })), remark: `address ${c}` };
  }

  place(): number {
    return Math.min(this.registers.c, this.program.byteOffsets.length);
  }

  inspect(): View {
    return inspect(this.cells, this.registers);
  }

  snapshot(): MalbolgeState {
    const [now, loaded] = [this.cells, this.program.cells];
    const changes: number[] = [];
    for (let address = 0; address < CELL_COUNT; address++) {
      if (now[address] !== loaded[address]) changes.push(address, now[address] ?? 0);
    }
    return { registers: this.registers, changes: Uint16Array.from(changes) };
  }

  restore({ registers, changes }: MalbolgeState): void {
    this.registers = registers;
    for (let index = 0; index < changes.length; index += 2)
      this.cells[changes[index] ?? 0] = changes[index + 1] ?? 0;
  }

  private cannotRun(address: number): Fault {
    const { length } = this.program.byteOffsets;
    const message = `This cell holds ${this.cells[address]}, and only a value from 33 to 126 can be run.`;
    if (address >= length) {
      const advice = `If it should halt there, add ${characterFor(HALT, length)} at its end.`;
      return runtimeFault(message, undefined, `The program went past its last character. ${advice}`);
    }
    const wasChanged = this.cells[address] !== this.program.cells[address];
    const hint = "Rotate and crazy change the cell at D, so keep D away from code that has yet to run.";
    return runtimeFault(message, undefined, wasChanged ? hint : undefined);
  }
}
