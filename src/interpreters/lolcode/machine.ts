import type { Host } from "../host/host.js";
import { type Location, locateInSource } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { detach } from "../kit/text.js";
import { join } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { cast, toKey, toTroof, toYarn } from "./casts.js";
import type { Cases, Code, Instruction } from "./code.js";
import { inspect } from "./inspect.js";
import { BUKKIT_BYTES } from "./memory.js";
import { areClose, areSame, calculate, type Operator } from "./operators.js";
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
        case "step":
          if (meter.fuel === 0) return OUT_OF_FUEL;
          meter.fuel--;
          break;
        case "push":
          operands.push(instruction.value);
          break;
        case "load":
          operands.push(scopes.load(instruction.name as Name));
          break;
        case "store":
          scopes.store(instruction.name as Name, operands.pop() as Value);
          break;
        case "declare":
          variables.declare(instruction.name as Name, operands.pop() as Value);
          break;
        case "calculate": {
          const right = operands.pop() as Value;
          operands.push(calculate(instruction.value as Operator, operands.pop() as Value, right, meter));
          break;
        }
        case "same":
        case "differ": {
          const isSame = areSame(operands.pop() as Value, operands.pop() as Value, meter);
          operands.push(isSame === (instruction.op === "same"));
          break;
        }
        case "jump":
          next += instruction.argument - 1;
          break;
        case "jumpIfWin":
          if (toTroof(operands.pop() as Value)) next += instruction.argument - 1;
          break;
        case "jumpIfFail":
          if (!toTroof(operands.pop() as Value)) next += instruction.argument - 1;
          break;
        case "switch":
          next += this.chooseCase(this.code.switches[instruction.argument] as Cases) - 1;
          break;
        case "enterScope":
          variables.enterScope();
          break;
        case "leaveScopes":
          for (let left = instruction.argument; left > 0; left--) scopes.leave(variables.scopeStart);
          break;
        case "call":
          next = this.state.call(instruction.argument, next);
          break;
        case "return":
          next = this.state.return() ?? instructions.length - 1;
          break;
        case "read":
          if (this.read()) break;
          // GIMMEH reads straight after its `step`, so nothing else needs undoing.
          this.position--;
          return this.waitForInput();
        case "halt":
          return HALTED;
        default:
          this.compute(instruction);
      }
    }
  }

  locate(): Location | undefined {
    const { op, span } = this.code.instructions[this.position] as Instruction;
    return op === "halt" ? undefined : locateInSource(this.source, span);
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
      case "loadNamed":
        operands.push(scopes.loadNamed(this.popKey()));
        break;
      case "storeNamed":
        scopes.storeNamed(this.popKey(), this.pop());
        break;
      case "declareNamed":
        variables.declare(this.names.made(String(this.popKey())), this.pop());
        break;
      case "loadSlot":
      case "loadMethod": {
        const key = this.popKey();
        const bukkit = requireBukkit(this.pop());
        operands.push(scopes.loadSlot(bukkit, key));
        if (op === "loadMethod") operands.push(bukkit);
        break;
      }
      case "storeSlot": {
        const key = this.popKey();
        scopes.storeSlot(requireBukkit(this.pop()), key, this.pop());
        break;
      }
      case "declareSlot": {
        const key = this.popKey();
        scopes.declareSlot(requireBukkit(this.pop()), key, this.pop());
        break;
      }
      case "declareOwnSlot":
        scopes.declareSlot(scopes.building, this.popKey(), this.pop());
        break;
      case "loadMe":
        operands.push(scopes.me());
        break;
      case "newBukkit": {
        const parent = argument === 0 ? undefined : requireBukkit(this.pop());
        operands.push({ type: "BUKKIT", slots: new Map(), parent });
        memory.chargeBukkit(BUKKIT_BYTES);
        break;
      }
      case "openBukkit":
        scopes.openBukkit(this.pop() as Bukkit, variables.values.length);
        variables.enterScope();
        break;
      case "closeBukkit":
        operands.push(scopes.building);
        scopes.leave(variables.scopeStart);
        break;
      case "not":
        operands.push(!toTroof(this.pop()));
        break;
      case "xor": {
        const right = toTroof(this.pop());
        operands.push(toTroof(this.pop()) !== right);
        break;
      }
      case "cast":
        operands.push(cast(this.pop(), value as TypeName, meter));
        break;
      case "toYarn":
        operands.push(toYarn(this.pop()));
        break;
      case "join": {
        meter.checkFits(this.state.waitingBytes(operands.length));
        const tail = toYarn(this.pop());
        operands.push(join(this.pop() as string, tail, meter));
        break;
      }
      case "weigh":
        meter.checkFits(this.state.waitingBytes(operands.length));
        break;
      case "print": {
        const text = toYarn(this.pop());
        output.write(text);
        meter.work(text.length);
        break;
      }
      case "drop":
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
