import type { Host } from "../host/host.js";
import {
  catchLoadFault,
  type Failure,
  type Fault,
  type Location,
  locateByte,
  locateInSource,
  runtimeFault,
} from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { inspect, type Registers } from "./inspect.js";
import { type Program, parse } from "./parse.js";
import * as words from "./words.js";
import { characterFor, getCrazyHalves } from "./words.js";

// The engine folds a module's own constants into the hot loop, and would load imported ones at each use.
const { CELL_COUNT, CHARACTER_COUNT, ENCRYPTION, FIRST_CHARACTER, crazy } = words;
const {
  jump: JUMP,
  write: WRITE,
  read: READ,
  rotate: ROTATE,
  point: POINT,
  crazy: CRAZY,
  halt: HALT,
} = words.INSTRUCTIONS;

const LAST_CHARACTER = FIRST_CHARACTER + CHARACTER_COUNT - 1;
const END_OF_INPUT = CELL_COUNT - 1;
const TOP_TRIT = CELL_COUNT / 3;

interface MalbolgeState {
  readonly registers: Registers;
  /** The address and the value of each cell that has changed. All of memory is too large to store at every reply. */
  readonly changes: Uint16Array;
}

export function load(source: string, host: Host): MalbolgeMachine | Failure {
  return catchLoadFault(source, () => new MalbolgeMachine(parse(source), host));
}

class MalbolgeMachine extends MeteredMachine<MalbolgeState> {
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
    const halves = getCrazyHalves();
    let { a, c, d } = this.registers;
    let { fuel } = meter;
    try {
      while (fuel > 0) {
        fuel--;
        const value = cells[c] ?? 0;
        if (value < FIRST_CHARACTER || value > LAST_CHARACTER) throw this.cannotRun(c);
        const instruction = (value + c) % CHARACTER_COUNT;
        if (instruction === JUMP) c = cells[d] ?? 0;
        else if (instruction === POINT) d = cells[d] ?? 0;
        else if (instruction === CRAZY) {
          a = crazy(halves, a, cells[d] ?? 0);
          cells[d] = a;
        } else if (instruction === ROTATE) {
          const word = cells[d] ?? 0;
          a = ((word / 3) | 0) + (word % 3) * TOP_TRIT;
          cells[d] = a;
        } else if (instruction === WRITE) output.writeByte(a);
        else if (instruction === READ) {
          if (!input.isByteReady()) {
            fuel++;
            return NEEDS_INPUT;
          }
          a = input.readByte() ?? END_OF_INPUT;
        } else if (instruction === HALT) return HALTED;

        const used = cells[c] ?? 0;
        if (used >= FIRST_CHARACTER && used <= LAST_CHARACTER)
          cells[c] = ENCRYPTION.charCodeAt(used - FIRST_CHARACTER);
        c = c === CELL_COUNT - 1 ? 0 : c + 1;
        d = d === CELL_COUNT - 1 ? 0 : d + 1;
      }
      return OUT_OF_FUEL;
    } finally {
      this.registers = { a, c, d };
      meter.fuel = fuel;
    }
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
