import type { Range } from "./find-code.js";

/** A mark is one use of Discord's markup. Its range is all that it applies to, and includes its signs. */
export interface Mark extends Range {
  readonly kind:
    | "spoiler"
    | "emphasis"
    | "strike"
    /** `> ` quotes its own line, and `>>> ` quotes the rest of the message. */
    | "quoted_line"
    | "quoted_rest"
    | "heading"
    | "escape"
    | "invisible"
    /** An invisible character that shapes its neighbours, as in an emoji or in Persian. */
    | "joiner";
  /** The characters that make the mark, which Discord does not show. */
  readonly signs: readonly Range[];
}

/** Nobody writes this many signs outside code as markup. Any further ones are left as text, which bounds the work. */
const MAX_SIGNS = 1000;

// These patterns look behind only after they have found a sign, which is many times faster on a long paste.

/** A backslash before any other character is kept, since it is far more often data than an escape. */
const ESCAPE = String.raw`\\\\|(?<escape>\\(?<!¯\\)[*_~|\x60]|\\(?<=(?:^|\n)\\)[>#-])`;
const PAIRED = String.raw`(?<paired>\|\||\*\*|__|~~|[*_])`;
const SPACERS = String.raw`\p{Bidi_Control}\u00ad\u200b\u2060-\u2064\ufeff`;
const INVISIBLE = String.raw`(?<invisible>[${SPACERS}]+)|(?<joiner>\p{DI})`;
const SIGN = new RegExp([ESCAPE, PAIRED, INVISIBLE].join("|"), "gu");
/** Other marks may open before a line's own sign, as in `||> secret||`. */
const LINE_SIGN = /(?=[>#-])(?<=(?:^|\n)[ |*_~\p{DI}]{0,16})(>>> |> )?(#{1,3} |-# )?/gu;
const SHAPED = new RegExp(String.raw`[^\p{ASCII}${SPACERS}]`, "u");
const LETTER = /[\p{L}\p{N}]/u;

/** Finds the marks outside `code`. An opening sign that is never closed is plain text, as it is in Discord. */
export function findMarks(text: string, code: readonly Range[]): Mark[] {
  const masked = maskCode(text, code);
  return [...findLineMarks(masked), ...findInlineMarks(masked)];
}

/** Fills code with backticks, line breaks included, so that it holds no sign and stays on the line where it starts. */
function maskCode(text: string, code: readonly Range[]): string {
  const parts = code.map(
    ({ start, end }, index) => text.slice(code[index - 1]?.end ?? 0, start) + "`".repeat(end - start),
  );
  return parts.join("") + text.slice(code.at(-1)?.end ?? 0);
}

function findLineMarks(text: string): Mark[] {
  const marks: Mark[] = [];
  let isRestQuoted = false;
  for (const { 1: quote = "", 2: heading = "", index: start } of matchesOf(text, LINE_SIGN)) {
    // Quotes do not nest, so Discord shows a second quote's sign as text.
    if (isRestQuoted && quote !== "") continue;
    const lineBreak = text.indexOf("\n", start);
    const end = lineBreak < 0 ? text.length : lineBreak;
    const signs = [rangeAt(start, quote.length)];
    if (quote === "> ") marks.push({ kind: "quoted_line", start, end, signs });
    if (quote === ">>> ") marks.push({ kind: "quoted_rest", start, end: text.length, signs });
    isRestQuoted ||= quote === ">>> ";
    if (heading !== "")
      marks.push({ kind: "heading", start, end, signs: [rangeAt(start + quote.length, heading.length)] });
  }
  return marks;
}

function findInlineMarks(text: string): Mark[] {
  const marks: Mark[] = [];
  const openings = new Map<string, Range>();
  for (const { 0: sign, index, groups = {} } of matchesOf(text, SIGN)) {
    const range = rangeAt(index, sign.length);
    const [before, after] = [text[range.start - 1] ?? " ", text[range.end] ?? " "];
    if (groups.escape)
      marks.push({ kind: "escape", start: index, end: range.end, signs: [rangeAt(index, 1)] });
    if (groups.invisible || groups.joiner) {
      const isJoiner = groups.joiner !== undefined && SHAPED.test(before + after);
      marks.push({ kind: isJoiner ? "joiner" : "invisible", start: index, end: range.end, signs: [range] });
    }
    if (!groups.paired) continue;
    const opening = openings.get(sign);
    if (opening === undefined) {
      if (mayEnclose(sign, before, after)) openings.set(sign, range);
    } else if (opening.end < range.start && mayEnclose(sign, after, before)) {
      const kind = sign === "||" ? "spoiler" : sign === "~~" ? "strike" : "emphasis";
      marks.push({ kind, start: opening.start, end: range.end, signs: [opening, range] });
      openings.delete(sign);
    }
  }
  return marks;
}

/** The signs in `snake_case` and in `2 * 3` enclose nothing. */
function mayEnclose(sign: string, outerNeighbour: string, innerNeighbour: string): boolean {
  if (sign === "_") return !LETTER.test(outerNeighbour);
  return sign !== "*" || innerNeighbour.trim() !== "";
}

function* matchesOf(text: string, pattern: RegExp): Generator<RegExpExecArray> {
  let count = 0;
  for (const match of text.matchAll(pattern)) {
    if (count++ === MAX_SIGNS) return;
    yield match;
  }
}

function rangeAt(start: number, length: number): Range {
  return { start, end: start + length };
}
