import { ValueBox } from "../kit/fast/integer-tier.js";
import type { Int } from "../kit/integers.js";
import { type Call, type Modifier, Op, type SourceLine } from "./parse.js";

/** The value stored under a line number. */
export class Cell extends ValueBox<Int> {
  /** Without one, the value stays 0. */
  hasLine = false;

  constructor(readonly number: number) {
    super(0);
  }
}

/** Where the program goes when a line ends. Every jump is known before it starts. */
export interface Exit {
  /** Nothing means that the program ends. */
  readonly to: Line | undefined;
  /** Whether it found the number that it was looking for on a line out of order, which then does not jump. */
  readonly hasLanded: boolean;
}

export interface Line {
  readonly index: number;
  readonly cell: Cell;
  first: Instruction | undefined;
  below: Line | undefined;
  /** Set when the line is out of order. */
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

interface Numbered {
  readonly line: Line;
  readonly number: number;
}

/** Turns line numbers into references, so that running a step looks nothing up. */
export function link(sourceLines: readonly SourceLine[]): Program {
  const cells = new Map<number, Cell>();
  const cellOf = (number: number): Cell => {
    const cell = cells.get(number) ?? new Cell(number);
    cells.set(number, cell);
    return cell;
  };
  const lines = sourceLines.map(({ number, calls }, index) => {
    const line: Line = { index, cell: cellOf(number), first: undefined, below: undefined, jump: undefined };
    line.cell.hasLine = true;
    return { line, number, calls };
  });
  const linesByNumber = groupByNumber(lines);
  const instructions: Instruction[] = [];

  for (const [index, { line, number, calls }] of lines.entries()) {
    line.below = lines[index + 1]?.line;
    if (isOutOfOrder(line, lines)) line.jump = findJump({ line, number }, lines, linesByNumber);
    for (const call of calls.toReversed()) {
      const { op, modifier } = call;
      const [a = 0, b = 0] = call.args;
      const callee = op === Op.Call ? linesByNumber.get(a)?.[0] : undefined;
      const next = line.first;
      line.first = {
        index: instructions.length,
        op,
        modifier,
        a: cellOf(a),
        b: cellOf(b),
        callee,
        line,
        next,
        call,
      };
      instructions.push(line.first);
    }
  }
  return { start: lines[0]?.line.first, instructions, cells: [...cells.values()] };
}

function groupByNumber(lines: readonly Numbered[]): Map<number, Line[]> {
  const groups = new Map<number, Line[]>();
  for (const { line, number } of lines) {
    const group = groups.get(number) ?? [];
    group.push(line);
    groups.set(number, group);
  }
  return groups;
}

function findJump(from: Numbered, lines: readonly Numbered[], linesByNumber: Map<number, Line[]>): Exit {
  const twin = linesByNumber.get(from.number)?.find((line) => line !== from.line);
  const candidate = lines[twin === undefined ? 0 : twin.index + 1];
  const wanted =
    candidate?.number === from.number + 1 ? candidate.line : linesByNumber.get(from.number + 1)?.[0];
  return { to: wanted ?? candidate?.line, hasLanded: wanted !== undefined && isOutOfOrder(wanted, lines) };
}

function isOutOfOrder({ index, cell }: Line, lines: readonly Numbered[]): boolean {
  const above = lines[index - 1];
  return above !== undefined && cell.number !== above.number + 1;
}
