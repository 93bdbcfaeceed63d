import { FENCE } from "../markdown.js";

/** A part of a message's text, from `start` up to but not including `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A code block or inline code. Its range includes its backticks. */
export interface CodeRange extends Range {
  readonly kind: "block" | "inline";
  readonly inside: Range;
}

/**
 * Says which backticks end code. Discord takes the `first` that it can. A language that is itself written with
 * backticks needs `apart`, where code starts only at the start of a word, and ends only at the end of one.
 */
export type Closing = "first" | "apart";

/** A program and its input need two blocks. The rest is room for chatter, and bounds the work on a long paste. */
const MAX_BLOCKS = 16;
const MAX_INLINE_CODES = 256;

/** Closing backticks may touch the marks that enclose the code. */
const MARKS = String.raw`[|*_~\p{DI}]{0,16}`;
const FENCE_ALONE = new RegExp(
  String.raw`${FENCE}(?<=\n(?:> )?${FENCE})(?=${MARKS}[ \t\r]{0,16}(?:\n|$))`,
  "gu",
);
const FENCE_ENDING_WORD = new RegExp(String.raw`${FENCE}(?=${MARKS}(?:\s|$))`, "gu");
const TICKS_STARTING_WORD = new RegExp(String.raw`\x60(?<=(?:^|\s)${MARKS}\x60)\x60*(?=\S)`, "u");
const TICKS_ENDING_WORD = new RegExp(String.raw`(?<=[^\s\x60])\x60{1,2}(?=${MARKS}(?:\s|$))`, "u");
/** Inline code between double backticks may contain a single backtick. An escaped backtick starts nothing. */
const INLINE = /\\[\\`]|``.+?``|`[^`]+`/gs;

/** Finds the code in order. Blocks are found first, so that a stray backtick in chatter cannot swallow a fence. */
export function findCode(text: string, within: Range, closing: Closing): CodeRange[] {
  const part = text.slice(0, within.end);
  const findInline = closing === "first" ? findInlineCode : findInlineCodeApart;
  const found: CodeRange[] = [];
  let start = within.start;
  for (let count = 0; count < MAX_BLOCKS; count++) {
    const block = findBlock(part, start, closing);
    if (block === undefined) break;
    found.push(...findInline(part.slice(start, block.start), start), block);
    start = block.end;
  }
  return [...found, ...findInline(part.slice(start), start)];
}

function findBlock(text: string, from: number, closing: Closing): CodeRange | undefined {
  const start = text.indexOf(FENCE, from);
  if (start < 0) return undefined;
  const close = (closing === "first" ? findFirstFence : findFenceApart)(text, start + FENCE.length);
  return close === undefined ? undefined : enclosed("block", start, close + FENCE.length, FENCE.length);
}

function findFirstFence(text: string, from: number): number | undefined {
  let close = text.indexOf(FENCE, from);
  if (close < 0) return undefined;
  // Code may end in a backtick of its own.
  while (text[close + FENCE.length] === "`") close++;
  return close;
}

function findFenceApart(text: string, from: number): number | undefined {
  FENCE_ALONE.lastIndex = from;
  FENCE_ENDING_WORD.lastIndex = from;
  return (FENCE_ALONE.exec(text) ?? FENCE_ENDING_WORD.exec(text))?.index;
}

function findInlineCode(text: string, offset: number): CodeRange[] {
  const found: CodeRange[] = [];
  for (const { 0: match, index } of text.matchAll(INLINE)) {
    if (match.startsWith("\\")) continue;
    const start = offset + index;
    found.push(enclosed("inline", start, start + match.length, match.startsWith("``") ? 2 : 1));
    if (found.length === MAX_INLINE_CODES) break;
  }
  return found;
}

/** The program may start with backticks of its own, so the closing ones tell how many belong to the markup. */
function findInlineCodeApart(text: string, offset: number): CodeRange[] {
  const open = TICKS_STARTING_WORD.exec(text);
  const close = open && TICKS_ENDING_WORD.exec(text.slice(open.index));
  if (!open || !close) return [];
  const start = offset + open.index;
  const tickCount = Math.min(open[0].length, close[0].length);
  return [enclosed("inline", start, start + close.index + close[0].length, tickCount)];
}

function enclosed(kind: CodeRange["kind"], start: number, end: number, tickCount: number): CodeRange {
  return { kind, start, end, inside: { start: start + tickCount, end: end - tickCount } };
}
