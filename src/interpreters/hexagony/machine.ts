import type { Host } from "../host/host.js";
import { type Location, runtimeFault } from "../kit/diagnostic.js";
import {
  add,
  appendDigit,
  floorDivide,
  floorModulo,
  type Int,
  lowByte,
  multiply,
  signOf,
  subtract,
} from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { Plane } from "../kit/plane.js";
import { isDigit, readNextInteger } from "../kit/read-integer.js";
import { sizeOf, toText } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Command } from "./commands.js";
import { forked, HEADING_COUNT, Heading, mirrored } from "./headings.js";
import { Hexagon, type Pointer } from "./hexagon.js";
import { listHexagon, locateInHexagon, planeOf, pointersPanel } from "./inspect.js";
import { checkLayout } from "./layout.js";
import { Memory, type MemoryState, Side } from "./memory.js";

/** `|` runs halfway between two headings. */
const SOUTH = (Heading.SouthEast + Heading.SouthWest) / 2;

interface HexagonyState {
  readonly memory: MemoryState;
  readonly pointers: readonly Readonly<Pointer>[];
  readonly activeIndex: number;
}

export class HexagonyMachine extends MeteredMachine<HexagonyState> {
  private readonly hexagon: Hexagon;
  private readonly memory: Memory;
  private readonly pointers: Pointer[];
  private activeIndex = 0;

  constructor(source: string, host: Host) {
    super(host);
    this.hexagon = new Hexagon(source);
    this.memory = new Memory(host.meter);
    this.pointers = this.hexagon.startingPointers();
    const warning = checkLayout(source, this.hexagon);
    if (warning !== undefined) host.warn(() => warning);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { hexagon, memory } = this;
    while (meter.fuel > 0) {
      meter.fuel--;
      // A pointer that hands over to another still moves on.
      const pointer = this.active;
      const command = hexagon.at(pointer.x, pointer.y);
      const pause = command === Command.Nothing ? undefined : this.step(command, pointer);
      if (pause !== undefined) return pause;
      hexagon.advance(pointer, memory.value);
    }
    return OUT_OF_FUEL;
  }

  locate(): Location {
    return locateInHexagon(this.hexagon, this.active);
  }

  place(): number {
    return this.hexagon.indexOf(this.active.x, this.active.y);
  }

  inspect(): View {
    const { hexagon, memory, pointers, activeIndex } = this;
    return {
      listing: listHexagon(hexagon, this.active),
      panels: [memory.inspectNeighbourhood(), memory.inspectEdges(), pointersPanel(pointers, activeIndex)],
    };
  }

  plane(): Plane {
    const { active } = this;
    return planeOf(this.hexagon, [active, ...this.pointers.filter((pointer) => pointer !== active)]);
  }

  snapshot(): HexagonyState {
    const pointers = this.pointers.map((pointer) => ({ ...pointer }));
    return { memory: this.memory.snapshot(), pointers, activeIndex: this.activeIndex };
  }

  restore(state: HexagonyState): void {
    this.memory.restore(state.memory);
    for (const [index, { x, y, heading }] of state.pointers.entries())
      this.pointers[index] = { x, y, heading };
    this.activeIndex = state.activeIndex;
  }

  private get active(): Pointer {
    return this.pointers[this.activeIndex] as Pointer;
  }

  private step(command: Command, pointer: Pointer): Pause | undefined {
    const { memory, host } = this;
    const { value } = memory;
    switch (command) {
      case Command.End:
        return HALTED;
      case Command.Increment:
        memory.store(add(value, 1));
        break;
      case Command.Decrement:
        memory.store(subtract(value, 1));
        break;
      case Command.Negate:
        memory.store(subtract(0, value));
        break;
      case Command.Add:
      case Command.Subtract:
      case Command.Multiply:
      case Command.Divide:
      case Command.Modulo:
        memory.store(this.calculate(command));
        break;
      case Command.ReadByte:
        if (!host.input.isByteReady()) return this.waitForInput();
        memory.store(host.input.readByte() ?? -1);
        break;
      case Command.ReadNumber: {
        const number = readNextInteger(host);
        if (number === undefined) return this.waitForInput();
        memory.store(number);
        break;
      }
      case Command.PrintByte:
        host.output.writeByte(lowByte(value));
        break;
      case Command.PrintNumber:
        host.output.write(toText(value, host.meter));
        break;
      case Command.Skip:
        this.hexagon.advance(pointer, value);
        break;
      case Command.Underscore:
        pointer.heading = mirrored(pointer.heading, Heading.East);
        break;
      case Command.Backslash:
        pointer.heading = mirrored(pointer.heading, Heading.SouthEast);
        break;
      case Command.Bar:
        pointer.heading = mirrored(pointer.heading, SOUTH);
        break;
      case Command.Slash:
        pointer.heading = mirrored(pointer.heading, Heading.SouthWest);
        break;
      case Command.ForkEast:
        pointer.heading = forked(pointer.heading, Heading.East, signOf(value) > 0);
        break;
      case Command.ForkWest:
        pointer.heading = forked(pointer.heading, Heading.West, signOf(value) > 0);
        break;
      case Command.PreviousPointer:
        this.activate(this.activeIndex - 1);
        break;
      case Command.NextPointer:
        this.activate(this.activeIndex + 1);
        break;
      case Command.ChoosePointer:
        this.activate(value);
        break;
      case Command.MoveLeft:
        memory.move(Side.Left);
        break;
      case Command.MoveRight:
        memory.move(Side.Right);
        break;
      case Command.BackLeft:
        memory.moveBack(Side.Left);
        break;
      case Command.BackRight:
        memory.moveBack(Side.Right);
        break;
      case Command.Reverse:
        memory.reverse();
        break;
      case Command.MoveBySign:
        memory.move(signOf(value) > 0 ? Side.Right : Side.Left);
        break;
      case Command.CopyNeighbour:
        memory.store(memory.neighbour(signOf(value) > 0 ? Side.Right : Side.Left));
        break;
      default:
        memory.store(isDigit(command) ? appendDigit(value, command - Command.Zero) : command);
    }
    return undefined;
  }

  private activate(index: Int): void {
    this.host.meter.work(sizeOf(index));
    this.activeIndex = Number(floorModulo(index, HEADING_COUNT));
  }

  private calculate(command: Command): Int {
    const left = this.memory.neighbour(Side.Left);
    const right = this.memory.neighbour(Side.Right);
    this.host.meter.work(sizeOf(left) + sizeOf(right));
    if (command === Command.Add) return add(left, right);
    if (command === Command.Subtract) return subtract(left, right);
    if (command === Command.Multiply) return multiply(left, right);
    if (right === 0) {
      const hint = "It divides the edge ahead on the left by the edge ahead on the right, which holds 0.";
      throw runtimeFault("This divides by zero.", undefined, hint);
    }
    return command === Command.Divide ? floorDivide(left, right) : floorModulo(left, right);
  }
}
