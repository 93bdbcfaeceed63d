import { Op, type Program } from "../parse.js";
import { isArithmetic } from "./idioms.js";
import type { Region } from "./regions.js";

/**
 * V8 optimises only the functions that are hot, and in a very large function it keeps the head and the fuel on the
 * stack. At this size a function is optimised in a few milliseconds, and still holds its inner loops whole.
 */
const MAX_FUNCTION_SIZE = 400;
/** Less code than this would not repay a call. */
const MIN_FUNCTION_SIZE = 50;

export interface Part {
  readonly start: number;
  readonly end: number;
  readonly isFunction: boolean;
}

/** Measures the code of one region, and cuts it into functions. A size counts a run such as `+++` as one. */
export class Parts {
  private readonly sizesBefore: Int32Array;

  constructor(
    private readonly program: Program,
    private readonly region: Region,
  ) {
    const { ops } = program;
    this.sizesBefore = new Int32Array(region.end - region.start + 1);
    for (let position = region.start, size = 0; position < region.end; position++) {
      const op = ops[position] ?? 0;
      if (op !== ops[position - 1] || !isArithmetic(op)) size++;
      this.sizesBefore[position + 1 - region.start] = size;
    }
  }

  sizeOf(start: number, end: number): number {
    const { sizesBefore, region } = this;
    return (sizesBefore[end - region.start] ?? 0) - (sizesBefore[start - region.start] ?? 0);
  }

  /** A loop that is too large for a function is a part of its own, which stays in the caller. Its body is cut in turn. */
  cut(start: number, end: number): Part[] {
    if (this.sizeOf(start, end) <= MAX_FUNCTION_SIZE) return [{ start, end, isFunction: false }];
    const { ops, partners } = this.program;
    const parts: Part[] = [];
    let partStart = start;
    const endPart = (partEnd: number): void => {
      const size = this.sizeOf(partStart, partEnd);
      const isFunction = size >= MIN_FUNCTION_SIZE && size <= MAX_FUNCTION_SIZE;
      parts.push({ start: partStart, end: partEnd, isFunction });
      partStart = partEnd;
    };
    for (let position = start; position < end; ) {
      const next = (ops[position] === Op.Open ? (partners[position] ?? 0) : position) + 1;
      if (this.sizeOf(partStart, next) > MAX_FUNCTION_SIZE) endPart(position);
      position = next;
    }
    endPart(end);
    return parts;
  }
}
