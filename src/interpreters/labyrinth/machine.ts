import type { Host } from "../host/host.js";
import { type Location, runtimeFault } from "../kit/diagnostic.js";
import {
  add,
  appendDigit,
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  floorDivide,
  floorModulo,
  type Int,
  lowByte,
  multiply,
  subtract,
} from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { NumberStack } from "../kit/number-stack.js";
import type { Plane } from "../kit/plane.js";
import { readNextInteger } from "../kit/read-integer.js";
import { toText } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Command } from "./commands.js";
import { Maze, type MazeState } from "./maze.js";

const LINE_FEED = 0x0a;

interface LabyrinthState {
  readonly maze: MazeState;
  readonly main: readonly Int[];
  readonly auxiliary: readonly Int[];
}

export class LabyrinthMachine extends MeteredMachine<LabyrinthState> {
  private readonly maze: Maze;
  private main: NumberStack;
  private auxiliary: NumberStack;

  constructor(source: string, host: Host) {
    super(host);
    this.maze = new Maze(source, host);
    this.main = new NumberStack(host.meter);
    this.auxiliary = new NumberStack(host.meter);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { maze, main } = this;
    if (maze.isEmpty) return HALTED;
    while (meter.fuel > 0) {
      meter.fuel--;
      const pause = this.step(maze.command);
      if (pause !== undefined) return pause;
      maze.advance(main.peekOrZero());
    }
    return OUT_OF_FUEL;
  }

  locate(): Location | undefined {
    return this.maze.locate();
  }

  place(): number {
    return this.maze.place();
  }

  inspect(): View {
    const stacks = [this.main.panel("Main"), this.auxiliary.panel("Auxiliary")];
    return { listing: this.maze.listing(), panels: [...stacks, this.maze.headingPanel()] };
  }

  plane(): Plane {
    return this.maze.plane();
  }

  snapshot(): LabyrinthState {
    return { maze: this.maze.snapshot(), main: this.main.toArray(), auxiliary: this.auxiliary.toArray() };
  }

  restore(state: LabyrinthState): void {
    this.maze.restore(state.maze);
    this.main = new NumberStack(this.host.meter, state.main);
    this.auxiliary = new NumberStack(this.host.meter, state.auxiliary);
  }

  private step(command: Command): Pause | undefined {
    const { host, maze, main, auxiliary } = this;
    switch (command) {
      case Command.Nothing:
      case Command.DebugMark:
        break;
      case Command.End:
        return HALTED;
      case Command.PushZero:
        main.push(0);
        break;
      case Command.Increment:
        main.push(add(main.popOrZero(), 1));
        break;
      case Command.Decrement:
        main.push(subtract(main.popOrZero(), 1));
        break;
      case Command.Negate:
        main.push(subtract(0, main.popOrZero()));
        break;
      case Command.Not:
        main.push(bitwiseNot(main.popOrZero()));
        break;
      case Command.Add:
      case Command.Subtract:
      case Command.Multiply:
      case Command.Divide:
      case Command.Modulo:
      case Command.And:
      case Command.Or:
      case Command.Xor: {
        if (main.peekOrZero() === 0) refuseDivision(command, main.length);
        const right = main.popOrZero();
        main.push(calculate(command, main.popOrZero(), right));
        break;
      }
      case Command.Duplicate:
        main.push(main.peekOrZero());
        break;
      case Command.Drop:
        main.popOrZero();
        break;
      case Command.ToAuxiliary:
        auxiliary.push(main.popOrZero());
        break;
      case Command.FromAuxiliary:
        main.push(auxiliary.popOrZero());
        break;
      case Command.SwapTops: {
        const top = main.popOrZero();
        main.push(auxiliary.popOrZero());
        auxiliary.push(top);
        break;
      }
      case Command.Depth:
        main.push(main.length);
        break;
      case Command.ReadByte:
        if (!host.input.isByteReady()) return this.waitForInput();
        main.push(host.input.readByte() ?? -1);
        break;
      case Command.ReadNumber: {
        const number = readNextInteger(host);
        if (number === undefined) return this.waitForInput();
        main.push(number);
        break;
      }
      case Command.PrintByte:
        host.output.writeByte(lowByte(main.popOrZero()));
        break;
      case Command.PrintNumber:
        host.output.write(toText(main.popOrZero(), host.meter));
        break;
      case Command.PrintLineFeed:
        host.output.writeByte(LINE_FEED);
        break;
      case Command.ShiftLeft:
      case Command.ShiftRight:
        maze.shiftRow(main.popOrZero(), command === Command.ShiftRight ? 1 : -1);
        break;
      case Command.ShiftUp:
      case Command.ShiftDown:
        maze.shiftColumn(main.popOrZero(), command === Command.ShiftDown ? 1 : -1);
        break;
      default:
        // The pointer never stands on a wall, so only the digits are left.
        main.push(appendDigit(main.popOrZero(), command - Command.Zero));
    }
    return undefined;
  }
}

function refuseDivision(command: Command, stackLength: number): void {
  if (command !== Command.Divide && command !== Command.Modulo) return;
  const hint = stackLength === 0 ? "The main stack is empty, and so gives 0." : undefined;
  throw runtimeFault("This divides by zero.", undefined, hint);
}

function calculate(command: Command, left: Int, right: Int): Int {
  if (command === Command.Add) return add(left, right);
  if (command === Command.Subtract) return subtract(left, right);
  if (command === Command.Multiply) return multiply(left, right);
  if (command === Command.Divide) return floorDivide(left, right);
  if (command === Command.Modulo) return floorModulo(left, right);
  if (command === Command.And) return bitwiseAnd(left, right);
  return command === Command.Or ? bitwiseOr(left, right) : bitwiseXor(left, right);
}
