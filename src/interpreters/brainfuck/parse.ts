import { type Fault, syntaxFault } from "../kit/fault.js";

/** In the order of `SPELLINGS`. */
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
  /** For a bracket, the position of its partner. */
  readonly partners: Int32Array;
  readonly sourceIndexes: Int32Array;
}

export function parse(source: string): Program {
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
      const partner = open.pop();
      if (partner === undefined) throw unmatched("This ] has no [ before it.", index);
      partners[partner] = position;
      partners[position] = partner;
    }
    ops[position] = op;
    sourceIndexes[position++] = index;
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined) throw unmatched("This [ is never closed.", sourceIndexes[unclosed] ?? 0);
  return {
    source,
    ops: ops.slice(0, position),
    partners: partners.slice(0, position),
    sourceIndexes: sourceIndexes.slice(0, position),
  };
}

function unmatched(message: string, start: number): Fault {
  return syntaxFault(message, { start, end: start + 1 }, "Brackets count even in comments.");
}
