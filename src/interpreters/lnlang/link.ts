import { ValueBox } from "../kit/fast/integer-tier.js";
import type { Int } from "../kit/integers.js";
import { type Call, type Modifier, Op, type SourceLine } from "./parse.js";

/** The value stored under a line number. */
export class Cell extends ValueBox<Int> {
  /** Whether any line has this number. If none has, the value stays 0. */
  hasLine = false;

  constructor(readonly number: number) {
    super(0);
  }
}

/** Where the program goes when a line ends. Every jump is known before it starts. */
export interface Exit {
  /** The program ends if this is `undefined`. */
  readonly to: Line | undefined;
  /** Whether the jump found the number that it wanted on a line that is out of order. That line does not jump. */
  readonly hasLanded: boolean;
}

export interface Line {
  readonly index: number;
  readonly cell: Cell;
  first: Instruction | undefined;
  below: Line | undefined;
  /** Only a line that is out of order has a jump. */
  jump: Exit | undefined;
}

export interface Instruction {
  readonly index: number;
  readonly op: Op;
  readonly modifier: Modifier;
  readonly a: Cell;
  readonly b: Cell;
  readonly callee: Line | undefined;
  readonly line: Line;
  readonly next: Instruction | undefined;
  readonly call: Call;
}

export interface Program {
  readonly start: Instruction | undefined;
  readonly instructions: readonly Instruction[];
  readonly cells: readonly Cell[];
}

/** Turns line numbers into references, so that running a step looks nothing up. */
export function link(sourceLines: readonly SourceLine[]): Program {
  const cells = new Map<number, Cell>();
  const cellOf = (number: number): Cell => {
    const cell = cells.get(number) ?? new Cell(number);
    cells.set(number, cell);
    return cell;
  };
  const linesByNumber = new Map<number, Line[]>();
  const lines = sourceLines.map(({ number }, index) => {
    const line: Line = { index, cell: cellOf(number), first: undefined, below: undefined, jump: undefined };
    line.cell.hasLine = true;
    const twins = linesByNumber.get(number) ?? [];
    twins.push(line);
    linesByNumber.set(number, twins);
    return line;
  });
  const instructions: Instruction[] = [];

  for (const line of lines) {
    line.below = lines[line.index + 1];
    if (isOutOfOrder(line, lines)) line.jump = findJump(line, lines, linesByNumber);
    for (const call of sourceLines[line.index]?.calls.toReversed() ?? []) {
      const { op, modifier } = call;
      const [a = 0, b = 0] = call.args;
      const callee = op === Op.Call ? linesByNumber.get(a)?.[0] : undefined;
      const index = instructions.length;
      line.first = { index, op, modifier, a: cellOf(a), b: cellOf(b), callee, line, next: line.first, call };
      instructions.push(line.first);
    }
  }
  return { start: lines[0]?.first, instructions, cells: [...cells.values()] };
}

/** Follows the rules under "Jumps" in docs/languages/lnlang.md. */
function findJump(from: Line, lines: readonly Line[], linesByNumber: ReadonlyMap<number, Line[]>): Exit {
  const { number } = from.cell;
  const twin = linesByNumber.get(number)?.find((line) => line !== from);
  const candidate = lines[twin === undefined ? 0 : twin.index + 1];
  const wanted = candidate?.cell.number === number + 1 ? candidate : linesByNumber.get(number + 1)?.[0];
  return { to: wanted ?? candidate, hasLanded: wanted !== undefined && isOutOfOrder(wanted, lines) };
}

function isOutOfOrder({ index, cell }: Line, lines: readonly Line[]): boolean {
  const above = lines[index - 1];
  return above !== undefined && cell.number !== above.cell.number + 1;
}

/** An open `call` is metered for the place to return to and the sum so far. */
export const CALL_BYTES = 32;

/** The state that both tiers change, apart from the values of the lines. */
export interface Progress {
  current: Instruction | undefined;
  /** The sum of the calls so far on the running line. */
  readonly sum: ValueBox<Int>;
  hasLanded: boolean;
  lastStored: number;
  callers: Instruction[];
  callerSums: Int[];
}
