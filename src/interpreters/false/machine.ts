import type { Host } from "../host/host.js";
import { type Location, locateInSource, runtimeFault, type Span } from "../kit/diagnostic.js";
import type { Int } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { NumberStack } from "../kit/number-stack.js";
import { counted } from "../kit/text.js";
import { unsetVariable } from "../kit/values.js";
import { type Cell, shorten, stackPanel, type View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { type Instruction, Op } from "./instruction.js";
import { asLambda, asNumber, asVariable, calculate, kindOf, lambdaAt, VARIABLE_NAMES } from "./values.js";

interface FalseState {
  readonly next: number;
  readonly stack: readonly Int[];
  readonly control: readonly Int[];
  readonly variables: readonly (Int | undefined)[];
}

export class FalseMachine extends MeteredMachine<FalseState> {
  private next = 0;
  private stack: NumberStack;
  /** Where each running lambda returns to, and the condition and body of each running loop. */
  private control: NumberStack;
  private variables: (Int | undefined)[] = Array.from(VARIABLE_NAMES, () => undefined);

  constructor(
    private readonly source: string,
    private readonly instructions: readonly Instruction[],
    host: Host,
  ) {
    super(host);
    this.stack = new NumberStack(host.meter);
    this.control = new NumberStack(host.meter);
  }

  protected execute(): Pause {
    const { meter, input, output } = this.host;
    const { stack, instructions } = this;
    for (;;) {
      const instruction = instructions[this.next];
      if (instruction === undefined) return this.finish();
      if (meter.fuel === 0) return OUT_OF_FUEL;
      if (instruction.op === Op.ReadByte && !input.isByteReady()) return NEEDS_INPUT;
      meter.fuel--;
      stack.require(instruction.operandCount);
      let next = this.next + 1;
      switch (instruction.op) {
        case Op.Push:
          stack.push(instruction.value);
          break;
        case Op.Lambda:
          stack.push(lambdaAt(next));
          next = instruction.value;
          break;
        case Op.Return:
          next = Number(this.control.pop());
          break;
        case Op.Negate:
          stack.push(-asNumber(stack.pop()) | 0);
          break;
        case Op.Not:
          stack.push(~asNumber(stack.pop()));
          break;
        case Op.Duplicate:
          stack.push(stack.peek(0));
          break;
        case Op.Drop:
          stack.pop();
          break;
        case Op.Swap:
          stack.swap(0, 1);
          break;
        case Op.Rotate:
          stack.swap(1, 2);
          stack.swap(0, 1);
          break;
        case Op.Pick:
          stack.copyToTop(asNumber(stack.pop()), "pick");
          break;
        case Op.Store:
          this.variables[asVariable(stack.pop())] = stack.pop();
          break;
        case Op.Fetch:
          stack.push(this.fetch(asVariable(stack.pop())));
          break;
        case Op.Apply:
          next = this.call(asLambda(stack.pop()), next);
          break;
        case Op.If: {
          const body = asLambda(stack.pop());
          if (asNumber(stack.pop()) !== 0) next = this.call(body, next);
          break;
        }
        case Op.While:
          next = this.startLoop();
          break;
        case Op.WhileTest:
          next = this.testLoop();
          break;
        case Op.PrintText:
          output.write(this.source.slice(instruction.start + 1, instruction.end - 1));
          break;
        case Op.PrintNumber:
          output.write(String(asNumber(stack.pop())));
          break;
        case Op.PrintByte:
          output.writeByte(asNumber(stack.pop()));
          break;
        case Op.ReadByte:
          stack.push(input.readByte() ?? -1);
          break;
        case Op.Flush:
          break;
        default: {
          const right = stack.pop();
          stack.push(calculate(instruction.op, stack.pop(), right));
        }
      }
      this.next = next;
    }
  }

  locate(span: Span | undefined = this.instructions[this.next]): Location | undefined {
    return span && locateInSource(this.source, span);
  }

  place(): number {
    return this.instructions[this.next]?.start ?? this.source.length;
  }

  inspect(): View {
    const { stack } = this;
    const cells = Array.from(VARIABLE_NAMES).flatMap((name, index): Cell[] => {
      const value = this.variables[index];
      return value === undefined ? [] : [{ key: name, label: name, value: this.show(value) }];
    });
    return {
      panels: [
        stackPanel("Stack", stack.length, (index) => this.show(stack.at(index))),
        { title: "Variables", layout: "rows", cells },
      ],
    };
  }

  snapshot(): FalseState {
    const { next, stack, control, variables } = this;
    return { next, stack: stack.toArray(), control: control.toArray(), variables: variables.slice() };
  }

  restore(state: FalseState): void {
    this.next = state.next;
    this.stack = new NumberStack(this.host.meter, state.stack);
    this.control = new NumberStack(this.host.meter, state.control);
    this.variables = state.variables.slice();
  }

  private call(lambda: number, returnTo: number): number {
    this.control.push(returnTo);
    return lambda;
  }

  private startLoop(): number {
    const body = asLambda(this.stack.pop());
    const condition = asLambda(this.stack.pop());
    this.control.push(condition);
    this.control.push(body);
    return this.call(condition, this.next + 1);
  }

  private testLoop(): number {
    const { control } = this;
    if (asNumber(this.stack.pop()) === 0) {
      control.pop();
      control.pop();
      return this.next + 1;
    }
    // The body returns into the condition, which returns to this test.
    const body = Number(control.peek(0));
    return this.call(body, this.call(Number(control.peek(1)), this.next));
  }

  private fetch(variable: number): Int {
    const value = this.variables[variable];
    if (value !== undefined) return value;
    const name = VARIABLE_NAMES.charAt(variable);
    throw unsetVariable(name, undefined, `Store one first, as in 0${name}:`);
  }

  private finish(): Pause {
    if (this.stack.length === 0) return HALTED;
    const message = `The program ended with ${counted(this.stack.length, "value")} on the stack.`;
    throw runtimeFault(message, this.instructions.at(-1), "A % drops a value.");
  }

  private show(value: Int): string {
    const kind = kindOf(value);
    if (kind === "number") return String(value);
    if (kind === "variable") return VARIABLE_NAMES.charAt(asVariable(value));
    const opener = this.instructions[asLambda(value) - 1];
    const closer = opener && this.instructions[opener.value - 1];
    return shorten(this.source.slice(opener?.start, closer?.end)).replace(/\s+/g, " ");
  }
}
