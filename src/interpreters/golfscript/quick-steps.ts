// Most steps only move values or do small sums. This loop takes those with its state in locals, and stops at any step
// that could fail, allocate or lower a mark. Its cases are literals, since V8 makes a jump table only of those.
import type { Meter } from "../host/meter.js";
import type { Action } from "./actions.js";
import type { Frame, Sequel } from "./frames.js";
import type { Stack } from "./stack.js";
import { isTrue } from "./values.js";
import { LATE_SLOT, type Variables } from "./variables.js";

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_INT32 = 2 ** 31 - 1;

export function takeQuickSteps(frame: Frame, stack: Stack, variables: Variables, meter: Meter): void {
  const { words, entry } = frame.code;
  const { actions, values: variableValues } = variables;
  const { values, mark, paidSize } = stack;
  let { position } = frame;
  let { size } = stack;
  let { fuel } = meter;
  steps: for (; fuel > 0; fuel--) {
    const slot = words[position] ?? 0;
    const action = actions[slot] ?? 0;
    switch (action) {
      case 0 satisfies Action.Nothing:
        break;
      case 1 satisfies Action.Push:
        if (size === paidSize) break steps;
        values[size++] = variableValues[slot] ?? 0;
        break;
      case 3 satisfies Action.End: {
        const { sequel, first: list, turn } = frame;
        if (sequel === (2 satisfies Sequel.Repeat) && turn > 0) frame.turn = turn - 1;
        else {
          if (typeof list !== "object" || turn + 1 >= list.length) break steps;
          if (sequel === (5 satisfies Sequel.Filter) && size > mark && values[size - 1] === 0) size--;
          else if (sequel !== (3 satisfies Sequel.Each) || size === paidSize) break steps;
          frame.turn = turn + 1;
          values[size++] = list.at(turn + 1);
        }
        position = entry;
        continue;
      }
      case 4 satisfies Action.Assign: {
        const target = words[position + 1] ?? LATE_SLOT;
        if (size === 0 || target === LATE_SLOT) break steps;
        variables.assign(target, values[size - 1] ?? 0);
        position++;
        break;
      }
      case 10 satisfies Action.Duplicate:
        if (size <= mark || size === paidSize) break steps;
        values[size] = values[size - 1] ?? 0;
        size++;
        break;
      case 11 satisfies Action.Drop:
        if (size <= mark) break steps;
        size--;
        break;
      case 12 satisfies Action.Swap: {
        if (size - 2 < mark) break steps;
        const top = values[size - 1] ?? 0;
        values[size - 1] = values[size - 2] ?? 0;
        values[size - 2] = top;
        break;
      }
      case 13 satisfies Action.Rotate: {
        if (size - 3 < mark) break steps;
        const third = values[size - 3] ?? 0;
        values[size - 3] = values[size - 2] ?? 0;
        values[size - 2] = values[size - 1] ?? 0;
        values[size - 1] = third;
        break;
      }
      case 14 satisfies Action.Not:
        if (size <= mark) break steps;
        values[size - 1] = isTrue(values[size - 1] ?? 0) ? 0 : 1;
        break;
      case 17 satisfies Action.Dollar: {
        if (size <= mark) break steps;
        const depth = values[size - 1];
        if (typeof depth !== "number" || depth < 0 || depth > size - 2) break steps;
        values[size - 1] = values[size - 2 - depth] ?? 0;
        break;
      }
      case 19 satisfies Action.First:
      case 20 satisfies Action.Last: {
        if (size <= mark) break steps;
        const top = values[size - 1];
        if (typeof top !== "number" || top === MAX_SAFE || top === -MAX_SAFE) break steps;
        values[size - 1] = action === (19 satisfies Action.First) ? top - 1 : top + 1;
        break;
      }
      default: {
        if (size - 2 < mark) break steps;
        const left = values[size - 2];
        const right = values[size - 1];
        if (typeof left !== "number" || typeof right !== "number") break steps;
        const result = calculateQuickly(action, left, right);
        if (result === undefined) break steps;
        values[--size - 1] = result;
      }
    }
    position++;
  }
  frame.position = position;
  stack.size = size;
  meter.fuel = fuel;
}

function calculateQuickly(action: Action, left: number, right: number): number | undefined {
  switch (action) {
    case 26 satisfies Action.Plus:
      return ifSafe(left + right);
    case 27 satisfies Action.Minus:
      return ifSafe(left - right);
    case 28 satisfies Action.Times:
      return ifSafe(left * right + 0);
    case 29 satisfies Action.Slash:
      return areSmall(left, right) ? ((left | 0) / (right | 0)) | 0 : undefined;
    case 30 satisfies Action.Percent:
      return areSmall(left, right) ? (left | 0) % (right | 0) : undefined;
    case 34 satisfies Action.Less:
      return left < right ? 1 : 0;
    case 35 satisfies Action.Greater:
      return left > right ? 1 : 0;
    case 36 satisfies Action.Equal:
      return left === right ? 1 : 0;
    default:
      return undefined;
  }
}

function ifSafe(result: number): number | undefined {
  return result >= -MAX_SAFE && result <= MAX_SAFE ? result : undefined;
}

/** For these, the processor's own division rounds down. */
function areSmall(dividend: number, divisor: number): boolean {
  return dividend >= 0 && dividend <= MAX_INT32 && divisor > 0 && divisor <= MAX_INT32;
}
