import { checkBrackets } from "../kit/diagnostic.js";

/** The members are in the order of `SPELLINGS`. */
export enum Op {
  Increment,
  Decrement,
  Right,
  Left,
  Open,
  Close,
  Write,
  Read,
}

const SPELLINGS = "+-><[].,";

/** The commands of a source. A position is an index into each of its arrays. */
export interface Program {
  readonly source: string;
  readonly ops: Uint8Array;
  /** Holds the position of each bracket's partner. */
  readonly partners: Int32Array;
  readonly sourceIndexes: Int32Array;
}

export function parse(source: string): Program {
  checkBrackets(source, "[", "]", "Brackets count even in comments.");
  const ops = new Uint8Array(source.length);
  const partners = new Int32Array(source.length);
  const sourceIndexes = new Int32Array(source.length);
  const open: number[] = [];
  let position = 0;
  for (let index = 0; index < source.length; index++) {
    const op = SPELLINGS.indexOf(source.charAt(index));
    if (op < 0) continue;
    if (op === Op.Open) open.push(position);
    if (op === Op.Close) {
      const partner = open.pop() ?? 0;
      partners[partner] = position;
      partners[position] = partner;
    }
    ops[position] = op;
    sourceIndexes[position++] = index;
  }
  return {
    source,
    ops: ops.slice(0, position),
    partners: partners.slice(0, position),
    sourceIndexes: sourceIndexes.slice(0, position),
  };
}
