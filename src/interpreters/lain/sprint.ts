import type { Meter } from "../host/meter.js";
import { sprintFuel } from "../sprinting.js";
import type { Program } from "./program.js";
import type { Statement } from "./statement.js";

/** Spares a run of steps on text the cost of starting a sprint at each. */
export function maySprint(statement: Statement | undefined): boolean {
  if (statement === undefined) return false;
  return !Number.isNaN(statement.left.number) || statement.op === "goto_label" || statement.op === "nothing";
}

/** Takes steps while they jump, swap lines that have run before, or write one safe integer over another. */
export function sprint(program: Program, meter: Meter): void {
  const { statements, nextLineNumber, labelsVersion } = program;
  const lineCount = statements.length;
  const startFuel = sprintFuel(meter);
  let fuel = startFuel | 0;
  let line = program.line | 0;
  let { lastAssigned } = program;
  for (; fuel > 0 && line < lineCount; fuel--) {
    const statement = statements[line];
    if (statement === undefined) break;
    nextLineNumber.number = line + 1;
    const { op, target } = statement;
    const left = statement.left.number;
    let result = left;
    if (op === "add") result += statement.right.number;
    else if (op === "goto") {
      if (!(left >= 0 && left < lineCount)) break;
      line = left | 0;
      continue;
    } else if (op === "subtract") result -= statement.right.number;
    else if (op === "min") result = Math.min(left, statement.right.number);
    else if (op === "max") result = Math.max(left, statement.right.number);
    else if (op === "goto_label" && statement.labelsVersion === labelsVersion) {
      line = statement.labelLine;
      continue;
    } else if (op !== "copy") {
      const isSwapped =
        op === "rewrite" && left >= 0 && left < lineCount && program.trySwap(left | 0, statement.written);
      if (!isSwapped && op !== "nothing") break;
      line++;
      continue;
    }

    if (!(Math.abs(result) <= Number.MAX_SAFE_INTEGER) || Number.isNaN(target.number)) break;
    target.number = result;
    lastAssigned = target.order;
    line++;
  }
  program.line = line;
  program.lastAssigned = lastAssigned;
  meter.fuel -= startFuel - fuel;
}
