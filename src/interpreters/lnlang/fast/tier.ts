import type { Meter } from "../../host/meter.js";
import { fastFuel, freeBytes } from "../../kit/fast/integer-tier.js";
import { CALL_BYTES, type Progress } from "../link.js";
import type { Formulas } from "./formulas.js";

/**
 * Takes steps, a formula at a time, until one reads, writes or nears 2^53. The range check uses squares: three
 * numbers whose squares add up to less than 2^102 have a sum below 2^52, which leaves room for a line's constants.
 */
export function takeFastSteps(formulas: Formulas, progress: Progress, meter: Meter): void {
  const { sum: lineSum, callers, callerSums } = progress;
  const startDepth = callers.length;
  const maxDepth = startDepth + Math.floor(freeBytes(meter) / CALL_BYTES);
  if (!(Math.abs(lineSum.integer) < 2 ** 52) || maxDepth < startDepth) return;
  const startFuel = fastFuel(meter);
  let fuel = startFuel | 0;
  let depth = startDepth;
  let { hasLanded, lastStored } = progress;
  let formula = formulas.at(progress.current);
  for (;;) {
    const { kind, steps } = formula;
    if (steps > fuel) break;
    let sum = lineSum.integer + formula.constant;
    let hasFailed = false;
    if (kind === "multiples") {
      const a = formula.a.integer * formula.aFactor;
      const b = formula.b.integer * formula.bFactor;
      if (!(a * a + b * b + sum * sum < 2 ** 102)) break;
      sum += a + b;
    } else if (kind === "comparison") {
      const a = formula.a.integer;
      const b = formula.b.integer;
      if (a > b) sum += formula.ifGreater;
      else if (a < b) sum += formula.ifLess;
      else if (a === b) sum += formula.ifEqual;
      else break;
    } else if (kind === "assert") {
      if (formula.a.integer === 0) hasFailed = true;
      else sum += formula.ifPassed;
    } else if (kind !== "constant") {
      if (kind !== "call" || formula.first === undefined || depth === maxDepth) break;
      callers.push(formula.first);
      callerSums.push(sum);
      lineSum.integer = 0;
      depth++;
      formula = formula.jump;
      fuel = (fuel - steps) | 0;
      continue;
    }

    if (!hasFailed && formula.endsLine !== true) {
      lineSum.integer = sum;
      formula = formula.next;
      fuel = (fuel - steps) | 0;
      continue;
    }
    if (depth > 0) {
      // A line with nothing after its `call` ends in this same step, so check first that this tier can end it too.
      const { cell, endsLine } = formulas.at(callers[depth - 1]);
      const callerSum = callerSums[depth - 1];
      if (typeof callerSum !== "number" || (endsLine === true && depth > 1)) break;
      if (!(cell.integer * cell.integer + callerSum * callerSum + sum * sum < 2 ** 102)) break;
    }
    if (sum !== 0) {
      const { cell } = formula;
      const total = cell.integer + sum;
      if (!(Math.abs(total) <= Number.MAX_SAFE_INTEGER)) break;
      cell.integer = total;
      lastStored = cell.number;
    }
    lineSum.integer = 0;
    fuel = (fuel - steps) | 0;
    if (depth > 0) {
      const call = formulas.at(callers.pop());
      lineSum.integer = Number(callerSums.pop()) + call.ifPassed;
      formula = call.next;
      depth--;
    } else if (hasLanded === true) {
      hasLanded = false;
      formula = hasFailed ? formula.nextIfFailed : formula.next;
    } else if (hasFailed) {
      formula = formula.jumpIfFailed;
    } else {
      hasLanded = formula.hasLanded;
      formula = formula.jump;
    }
  }
  progress.current = formula.first;
  progress.hasLanded = hasLanded;
  progress.lastStored = lastStored;
  meter.countFastSteps(startFuel - fuel);
  meter.allocate((depth - startDepth) * CALL_BYTES);
}
