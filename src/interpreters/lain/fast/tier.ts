import type { Meter } from "../../host/meter.js";
import { fastFuel } from "../../kit/fast/integer-tier.js";
import type { Statement } from "../parse.js";
import type { Program } from "../program.js";

/** A cheap test that spares a program working on text the cost of calling the fast tier before every step. */
export function mayBeFast(statement: Statement | undefined): boolean {
  if (statement === undefined) return false;
  return !Number.isNaN(statement.left.integer) || statement.op === "goto_label" || statement.op === "nothing";
}

/** Takes steps for as long as they jump, write quoted text over a line, or replace one safe integer by another. */
export function takeFastSteps(program: Program, meter: Meter): void {
  const { statements, nextLineNumber, labelsVersion } = program;
  const lineCount = statements.length;
  const startFuel = fastFuel(meter);
  let fuel = startFuel | 0;
  let line = program.line | 0;
  let { lastAssigned } = program;
  for (; fuel > 0 && line < lineCount; fuel--) {
    const statement = statements[line];
    if (statement === undefined) break;
    nextLineNumber.integer = line + 1;
    const { op } = statement;
    const left = statement.left.integer;
    let result = left;
    if (op === "add") result += statement.right.integer;
    else if (op === "goto") {
      if (!(left >= 0 && left < lineCount)) break;
      line = left | 0;
      continue;
    } else if (op === "subtract") result -= statement.right.integer;
    else if (op === "min") result = Math.min(left, statement.right.integer);
    else if (op === "max") result = Math.max(left, statement.right.integer);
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

    const { target } = statement;
    if (!(Math.abs(result) <= Number.MAX_SAFE_INTEGER) || Number.isNaN(target.integer)) break;
    target.integer = result;
    lastAssigned = target.order;
    line++;
  }
  program.line = line;
  program.lastAssigned = lastAssigned;
  meter.countFastSteps(startFuel - fuel);
}
