import { Op, type Program } from "./parse.js";

/** V8's optimiser takes more than linear time in a function's size and in the depth of its loops. */
export const MAX_REGION_COMMANDS = 2 ** 14;
export const MAX_REGION_DEPTH = 48;

/** Positions from `start` up to `end`, with every bracket's partner among them. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/**
 * Cuts a program into pieces that compile quickly. Most programs are one piece. The brackets of a loop that
 * is too long or holds too many levels belong to none, and are left to the interpreter.
 */
export function findRegions({ ops, partners }: Program): Range[] {
  const depths = innerDepths(ops);
  const regions: Range[] = [];
  let start = 0;
  const cut = (end: number, nextStart: number): void => {
    if (end > start) regions.push({ start, end });
    start = nextStart;
  };
  for (let position = 0; position < ops.length; ) {
    const op = ops[position];
    const end = (op === Op.Open ? (partners[position] ?? 0) : position) + 1;
    const fits = end - position <= MAX_REGION_COMMANDS && (depths[position] ?? 0) <= MAX_REGION_DEPTH;
    if (op === Op.Close || !fits) {
      cut(position, position + 1);
      position++;
      continue;
    }
    if (end - start > MAX_REGION_COMMANDS) cut(position, position);
    position = end;
  }
  cut(ops.length, ops.length);
  return regions;
}

/** For each opening bracket, how many levels of loops it holds, with its own. */
function innerDepths(ops: Uint8Array): Int32Array {
  const depths = new Int32Array(ops.length);
  const open: number[] = [];
  for (let position = 0; position < ops.length; position++) {
    if (ops[position] === Op.Open) {
      depths[position] = 1;
      open.push(position);
    } else if (ops[position] === Op.Close) {
      const depth = depths[open.pop() ?? 0] ?? 0;
      const outer = open.at(-1);
      if (outer !== undefined) depths[outer] = Math.max(depths[outer] ?? 0, depth + 1);
    }
  }
  return depths;
}
