import { type Span, syntaxFault } from "../kit/diagnostic.js";

/** Each kind of bracket has three commands in a row: its nilad, its opener and its closer. */
export enum Op {
  One,
  OpenPush,
  ClosePush,
  Height,
  OpenNegate,
  CloseNegate,
  Pop,
  OpenLoop,
  CloseLoop,
  Toggle,
  OpenZero,
  CloseZero,
}

const OPENERS = "([{<";
const CLOSERS = ")]}>";
const OPS_PER_KIND = 3;
const [NILAD, OPENER, CLOSER] = [0, 1, 2];
const COMMENT_HINT = "Brackets in a comment count, unless a # stands before them on their line.";

export interface Program {
  readonly source: string;
  readonly ops: Uint8Array;
  /** Each bracket of a monad has the index of its partner. */
  readonly partners: Int32Array;
  /** Where each command starts in the source. */
  readonly starts: Int32Array;
}

export function parse(source: string): Program {
  const ops = new Uint8Array(source.length);
  const partners = new Int32Array(source.length);
  const starts = new Int32Array(source.length);
  const open: number[] = [];
  let count = 0;
  for (let index = 0, isComment = false; index < source.length; index++) {
    const character = source.charAt(index);
    isComment = character === "#" || (isComment && character !== "\n");
    if (isComment) continue;
    if (OPENERS.includes(character)) {
      open.push(count);
      starts[count] = index;
      ops[count++] = OPS_PER_KIND * OPENERS.indexOf(character) + OPENER;
    } else if (CLOSERS.includes(character)) {
      const kind = CLOSERS.indexOf(character);
      const opener = open.pop();
      checkPair(source, opener === undefined ? undefined : starts[opener], index);
      if (opener === undefined || opener === count - 1) {
        ops[count - 1] = OPS_PER_KIND * kind + NILAD;
        continue;
      }
      partners[opener] = count;
      partners[count] = opener;
      starts[count] = index;
      ops[count++] = OPS_PER_KIND * kind + CLOSER;
    }
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined) {
    const start = starts[unclosed] ?? 0;
    throw syntaxFault(`This ${source[start]} is never closed.`, spanAt(start), COMMENT_HINT);
  }
  return { source, ops: ops.subarray(0, count), partners, starts };
}

function checkPair(source: string, openerIndex: number | undefined, closerIndex: number): void {
  const closer = source.charAt(closerIndex);
  const wanted = OPENERS.charAt(CLOSERS.indexOf(closer));
  if (openerIndex === undefined)
    throw syntaxFault(`This ${closer} has no ${wanted} before it.`, spanAt(closerIndex), COMMENT_HINT);
  const opener = source.charAt(openerIndex);
  if (opener === wanted) return;
  const hint = `Close the ${opener} with ${CLOSERS[OPENERS.indexOf(opener)]} first.`;
  throw syntaxFault(`This ${closer} cannot close a ${opener}.`, spanAt(closerIndex), hint);
}

function spanAt(start: number): Span {
  return { start, end: start + 1 };
}

/** Covers both brackets of a nilad, if they stand side by side. Past the last command, it gives that command. */
export function spanOf({ source, ops, starts }: Program, position: number): Span {
  const index = Math.min(position, ops.length - 1);
  const start = starts[index] ?? 0;
  const isPair =
    (ops[index] ?? OPENER) % OPS_PER_KIND === NILAD && CLOSERS.includes(source.charAt(start + 1));
  return { start, end: start + (isPair ? 2 : 1) };
}
