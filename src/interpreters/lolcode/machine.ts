import type { Host } from "../host/host.js";
import { type Location, locateInSource } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { detach } from "../kit/text.js";
import { join } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { cast, toKey, toTroof, toYarn } from "./casts.js";
import { type Cases, type Code, type Instruction, Op } from "./code.js";
import { inspect } from "./inspect.js";
import { BUKKIT_BYTES } from "./memory.js";
import { areClose, areSame, calculate } from "./operators.js";
import { parse } from "./parse.js";
import { requireBukkit } from "./scopes.js";
import { State, type StoredState } from "./state.js";
import { type Bukkit, isNumbar, type Key, type TypeName, textBytes, type Value } from "./values.js";
import { type Name, Names } from "./variables.js";

interface LolcodeState {
  readonly position: number;
  readonly restOfLine: string | undefined;
  readonly state: StoredState;
}

export class LolcodeMachine extends MeteredMachine<LolcodeState> {
  private readonly names = new Names();
  private readonly code: Code;
  private readonly state: State;
  /** The index of the next instruction, or of the one that failed. */
  private position = 0;
  /** GIMMEH also stops at a lone carriage return. This is what came after one. */
  private restOfLine: string | undefined;

  constructor(
    private readonly source: string,
    host: Host,
  ) {
    super(host);
    this.code = parse(source, this.names);
    this.state = new State(this.names, host.meter);
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { instructions } = this.code;
    const { operands, variables, scopes } = this.state;
    for (let next = this.position; ; ) {
      this.position = next;
      const instruction = instructions[next++] as Instruction;
      switch (instruction.op) {
        case Op.Step:
          if (meter.fuel === 0) return OUT_OF_FUEL;
          meter.fuel--;
          break;
        case Op.Push:
          operands.push(instruction.value);
          break;
        case Op.Load:
          operands.push(scopes.load(instruction.name as Name));
          break;
        case Op.Store:
          scopes.store(instruction.name as Name, operands.pop() as Value);
          break;
        case Op.Declare:
          variables.declare(instruction.name as Name, operands.pop() as Value);
          break;
        case Op.Calculate: {
          const right = operands.pop() as Value;
          operands.push(calculate(instruction.argument, operands.pop() as Value, right, meter));
          break;
        }
        case Op.Same:
        case Op.Differ: {
          const isSame = areSame(operands.pop() as Value, operands.pop() as Value, meter);
          operands.push(isSame === (instruction.op === Op.Same));
          break;
        }
        case Op.Jump:
          next += instruction.argument - 1;
          break;
        case Op.JumpIfWin:
          if (toTroof(operands.pop() as Value)) next += instruction.argument - 1;
          break;
        case Op.JumpIfFail:
          if (!toTroof(operands.pop() as Value)) next += instruction.argument - 1;
          break;
        case Op.Switch:
          next += this.chooseCase(this.code.switches[instruction.argument] as Cases) - 1;
          break;
        case Op.EnterScope:
          variables.enterScope();
          break;
        case Op.LeaveScopes:
          for (let left = instruction.argument; left > 0; left--) scopes.leave(variables.scopeStart);
          break;
        case Op.Call:
          next = this.state.call(instruction.argument, next);
          break;
        case Op.Return:
          next = this.state.return() ?? instructions.length - 1;
          break;
        case Op.Read:
          if (this.read()) break;
          // GIMMEH reads straight after its `Step`, so nothing else needs undoing.
          this.position--;
          return this.waitForInput();
        case Op.Halt:
          return HALTED;
        default:
          this.compute(instruction);
      }
    }
  }

  locate(): Location | undefined {
    const { op, span } = this.code.instructions[this.position] as Instruction;
    return op === Op.Halt ? undefined : locateInSource(this.source, span);
  }

  place(): number {
    return this.code.instructions[this.position]?.span.start ?? 0;
  }

  inspect(): View {
    return inspect(this.state);
  }

  snapshot(): LolcodeState {
    return { position: this.position, restOfLine: this.restOfLine, state: this.state.snapshot() };
  }

  restore(stored: LolcodeState): void {
    this.position = stored.position;
    this.restOfLine = stored.restOfLine;
    this.state.restore(stored.state);
  }

  /** Runs the rarer instructions that neither jump nor pause. */
  private compute({ op, argument, value }: Instruction): void {
    const { meter, output } = this.host;
    const { operands, variables, scopes, memory } = this.state;
    switch (op) {
      case Op.LoadNamed:
        operands.push(scopes.loadNamed(this.popKey()));
        break;
      case Op.StoreNamed:
        scopes.storeNamed(this.popKey(), this.pop());
        break;
      case Op.DeclareNamed:
        variables.declare(this.names.made(String(this.popKey())), this.pop());
        break;
      case Op.LoadSlot:
      case Op.LoadMethod: {
        const key = this.popKey();
        const bukkit = requireBukkit(this.pop());
        operands.push(scopes.loadSlot(bukkit, key));
        if (op === Op.LoadMethod) operands.push(bukkit);
        break;
      }
      case Op.StoreSlot: {
        const key = this.popKey();
        scopes.storeSlot(requireBukkit(this.pop()), key, this.pop());
        break;
      }
      case Op.DeclareSlot: {
        const key = this.popKey();
        scopes.declareSlot(requireBukkit(this.pop()), key, this.pop());
        break;
      }
      case Op.DeclareOwnSlot:
        scopes.declareSlot(scopes.building, this.popKey(), this.pop());
        break;
      case Op.LoadMe:
        operands.push(scopes.me());
        break;
      case Op.NewBukkit: {
        const parent = argument === 0 ? undefined : requireBukkit(this.pop());
        operands.push({ type: "BUKKIT", slots: new Map(), parent });
        memory.chargeBukkit(BUKKIT_BYTES);
        break;
      }
      case Op.OpenBukkit:
        scopes.openBukkit(this.pop() as Bukkit, variables.values.length);
        variables.enterScope();
        break;
      case Op.CloseBukkit:
        operands.push(scopes.building);
        scopes.leave(variables.scopeStart);
        break;
      case Op.Not:
        operands.push(!toTroof(this.pop()));
        break;
      case Op.Xor: {
        const right = toTroof(this.pop());
        operands.push(toTroof(this.pop()) !== right);
        break;
      }
      case Op.Cast:
        operands.push(cast(this.pop(), value as TypeName, meter));
        break;
      case Op.ToYarn:
        operands.push(toYarn(this.pop()));
        break;
      case Op.Join: {
        meter.checkFits(this.state.waitingBytes(operands.length));
        const tail = toYarn(this.pop());
        operands.push(join(this.pop() as string, tail, meter));
        break;
      }
      case Op.Weigh:
        meter.checkFits(this.state.waitingBytes(operands.length));
        break;
      case Op.Print: {
        const text = toYarn(this.pop());
        output.write(text);
        meter.work(text.length);
        break;
      }
      case Op.Drop:
        operands.pop();
        break;
    }
  }

  private pop(): Value {
    return this.state.operands.pop() as Value;
  }

  private popKey(): Key {
    return toKey(this.pop(), this.host.meter);
  }

  private chooseCase({ exact, numbars, otherwise }: Cases): number {
    const value = this.pop();
    this.host.meter.work(textBytes(value) + numbars.size);
    if (!isNumbar(value)) return exact.get(value) ?? otherwise;
    for (const [literal, distance] of numbars) if (areClose(literal, value.value)) return distance;
    return otherwise;
  }

  /** Pushes the next line, or returns false if it has not arrived. */
  private read(): boolean {
    const { input, meter } = this.host;
    if (this.restOfLine === undefined && !input.areLinesReady(1)) return false;
    const line = this.restOfLine ?? input.readLine() ?? "";
    const end = line.indexOf("\r");
    this.restOfLine = end < 0 ? undefined : line.slice(end + 1);
    const text = end < 0 ? line : detach(line.slice(0, end));
    this.state.operands.push(text);
    meter.work(text.length);
    return true;
  }
}
