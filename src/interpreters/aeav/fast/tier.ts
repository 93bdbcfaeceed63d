import type { Meter } from "../../host/meter.js";
import { fastFuel } from "../../kit/fast/integer-tier.js";
import type { Variables } from "../variables.js";
import type { Plan } from "./plan.js";

/** The parts of the machine that the fast tier reads and changes. */
export interface Progress {
  readonly plan: Plan;
  readonly variables: Variables;
  readonly passesLeft: number[];
  position: number;
}

/** Takes steps for as long as they repeat a loop, compare safe integers, or replace one safe integer by another. */
export function takeFastSteps(progress: Progress, meter: Meter): void {
  const { plan, variables, passesLeft } = progress;
  const { numbers } = variables;
  const startFuel = fastFuel(meter);
  let fuel = startFuel | 0;
  let position = progress.position | 0;
  steps: for (; fuel > 0 && position < plan.length; fuel--) {
    const statement = plan[position];
    if (statement === undefined) break;

    const { kind, jump } = statement;
    if (kind === "repeat") {
      const innermost = passesLeft.length - 1;
      const passes = (passesLeft[innermost] ?? 0) - 1;
      if (passes <= 0) break;
      passesLeft[innermost] = passes;
      position = jump;
      continue;
    }

    let previous = 0;
    let result = 0;
    for (let term = statement.terms; term !== undefined; term = term.next) {
      const { operator, address } = term;
      let value: number;
      if (address >= 0) value = numbers[address] ?? Number.NaN;
      else if (term.parameter < 0) value = term.constant;
      else value = numbers[variables.addressOfParameter(term.parameter)] ?? Number.NaN;
      if (operator === "first") {
        previous = result;
        result = value;
        continue;
      }
      // Adding 0 turns JavaScript's -0 into 0.
      if (operator === "add") result += value;
      else if (operator === "sub") result -= value;
      else if (operator === "mul") result = result * value + 0;
      else if (operator === "div") result = Math.floor(result / value) + 0;
      else {
        // The % operator would be a slow call for numbers past 32 bits.
        const multiple = Math.floor(result / value) * value;
        if (multiple > Number.MAX_SAFE_INTEGER || multiple < Number.MIN_SAFE_INTEGER) break steps;
        result -= multiple;
      }
      // This also catches dividing by zero.
      if (!(Math.abs(result) <= Number.MAX_SAFE_INTEGER)) break steps;
    }
    if (Number.isNaN(previous + result)) break;

    if (kind === "assign") {
      const address =
        statement.address >= 0 ? statement.address : variables.addressOfParameter(statement.parameter);
      if (Number.isNaN(numbers[address])) break;
      numbers[address] = result;
      variables.lastSetAddress = address;
      position++;
    } else {
      let holds: boolean;
      if (kind === "=") holds = previous === result;
      else if (kind === "<") holds = previous < result;
      else if (kind === ">") holds = previous > result;
      else if (kind === "!") holds = previous === 0;
      else holds = previous !== 0 && result !== 0;
      if (holds) position++;
      else if (jump >= 0) position = jump;
      else break;
    }
  }
  progress.position = position;
  meter.countFastSteps(startFuel - fuel);
}
