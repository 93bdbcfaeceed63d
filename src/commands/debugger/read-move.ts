import type { Move } from "../../debugger/moves.js";
import { quote } from "../../interpreters/kit/text.js";
import type { Problem } from "../../text/problem.js";
import { problem } from "../../text/problem.js";

export type MoveOrProblem = Move | Problem;

/** Digits in groups of three may have commas, spaces or underscores between them. */
const STEP = /^([+\-–—−]?)\s*(\d+|\d{1,3}(?:[,_\s]\d{3})+)$/;
const PLACE = /^(?:line\s*)?(\d{1,9})(?:(?:\s*[:,]\s*|\s+)(?:col(?:umn)?\s*)?([1-9]\d{0,8}))?$/i;

const BUTTON_MOVES: ReadonlyMap<string, Move> = new Map<string, Move>([
  ["start", { kind: "to", step: 0 }],
  ["end", { kind: "end" }],
  ["output", { kind: "output" }],
  ["stop", { kind: "stop" }],
  ["end-input", { kind: "input", bytes: Buffer.alloc(0), isLast: true }],
]);

export function readButton(action: string): Move | undefined {
  const steps = /^by(-?\d{1,9})$/.exec(action)?.[1];
  return steps === undefined ? BUTTON_MOVES.get(action) : { kind: "by", steps: Number(steps) };
}

export function readStep(text: string): MoveOrProblem {
  const [, sign, digits] = STEP.exec(text.trim()) ?? [];
  if (digits === undefined)
    return problem(`${quote(text)} is not a step. Write a whole number such as 1,500, or +5000 or -25.`);
  const count = Number(digits.replace(/\D/g, ""));
  return sign === "" ? { kind: "to", step: count } : { kind: "by", steps: sign === "+" ? count : -count };
}

export function readPlace(text: string): MoveOrProblem {
  const [, line, column] = PLACE.exec(text.trim()) ?? [];
  if (line === undefined)
    return problem(`${quote(text)} is not a line. Write a number such as 3, or 3:14 for its column 14.`);
  return {
    kind: "place",
    lineLabel: Number(line),
    column: column === undefined ? undefined : Number(column),
  };
}
