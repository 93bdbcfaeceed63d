import { Op, type Program } from "../parse.js";
import { readTransfer } from "./idioms.js";

/**
 * V8's optimiser takes more than linear time in a function's branches and in the depth of its loops. A weight
 * estimates that work: 1 for a command, and more for one that branches or for a loop that may be unrolled.
 */
export const MAX_REGION_WEIGHT = 40_000;
export const MAX_REGION_DEPTH = 32;
const INNERMOST_LOOP_WEIGHT = 96;
const OUTER_LOOP_WEIGHT = 48;
const INPUT_OUTPUT_WEIGHT = 32;

/** The positions from `start` up to `end`. Both brackets of a loop are always in the same region. */
export interface Region {
  readonly start: number;
  readonly end: number;
  readonly weight: number;
}

/**
 * Cuts a program into regions that compile quickly. Most programs are one region. If a loop is too heavy or too
 * deep, its body is cut up and its own brackets are left to the plain tier.
 */
export function findRegions(program: Program): Region[] {
  const { ops, partners } = program;
  const depths = innerDepths(ops);
  const weightsBefore = new Float64Array(ops.length + 1);
  for (let position = 0, total = 0; position < ops.length; position++) {
    total += weightAt(program, position, depths);
    weightsBefore[position + 1] = total;
  }
  const weigh = (from: number, to: number): number => (weightsBefore[to] ?? 0) - (weightsBefore[from] ?? 0);

  const regions: Region[] = [];
  let start = 0;
  const cut = (end: number, nextStart: number): void => {
    if (end > start) regions.push({ start, end, weight: weigh(start, end) });
    start = nextStart;
  };
  for (let position = 0; position < ops.length; ) {
    const op = ops[position];
    const end = (op === Op.Open ? (partners[position] ?? 0) : position) + 1;
    if (
      op === Op.Close ||
      weigh(position, end) > MAX_REGION_WEIGHT ||
      (depths[position] ?? 0) > MAX_REGION_DEPTH
    ) {
      cut(position, position + 1);
      position++;
      continue;
    }
    if (weigh(start, end) > MAX_REGION_WEIGHT) cut(position, position);
    position = end;
  }
  cut(ops.length, ops.length);
  return regions;
}

function weightAt({ ops, partners }: Program, position: number, depths: Int32Array): number {
  const op = ops[position];
  if (op === Op.Write || op === Op.Read) return INPUT_OUTPUT_WEIGHT;
  if (op !== Op.Open) return 1;
  if (depths[position] !== 1) return OUTER_LOOP_WEIGHT;
  return readTransfer(ops.subarray(position + 1, partners[position])) === undefined
    ? INNERMOST_LOOP_WEIGHT
    : 1;
}

/** Returns how many levels of loops each opening bracket holds, counting its own: 2 for the first in `[[]]`. */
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
