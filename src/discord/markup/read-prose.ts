// Prose is a person's Markdown that the bot shows inside a message of its own. It is read into lines of styled runs,
// and `write-prose.ts` writes those out afresh, so no sign that the person typed reaches Discord as markup.
import { type CodeRange, findCode, type Range } from "./find-code.js";
import { findMarks, type Mark } from "./find-marks.js";
import { unquoted } from "./passage.js";

/** A style is named by its sign. When styles are written one inside another, the earlier ones here go outside. */
export const STYLES = ["||", "~~", "__", "**", "_", "*"] as const;
export type Style = (typeof STYLES)[number];

export interface Run {
  readonly kind: "text" | "link" | CodeRange["kind"];
  readonly text: string;
  readonly styles: readonly Style[];
}

/** A code block has a line to itself. */
export interface ProseLine {
  readonly isQuoted: boolean;
  readonly size: "heading" | "normal" | "small";
  /** A list item's indentation and its dash, or the empty text. */
  readonly bullet: string;
  readonly runs: Run[];
}

/** An atom is code or a link, inside which no sign counts. */
interface Atom extends Range {
  readonly kind: Exclude<Run["kind"], "text">;
  readonly inside: Range;
}

const ADDRESS = /<?https?:\/\/[^\s<>*|`]+>?/gi;
const TRAILING_PUNCTUATION = ".,:;!?'\")]_~>";
/** A user name before the host, or a letter that only looks Latin, could make an address pass for another. */
const PLAIN_ADDRESS = /^https?:\/\/[a-z\d.-]+(?::\d+)?(?:[/?#][\w.~:/?#@!$&'()+,;=%-]*)?$/i;
const BULLET = /^(>>> |> )?( {0,8})[-*] (?=\S)/;
const OPERATION = /^(?:[\p{L}\p{N})]\*[\p{L}\p{N}(]|\d\*\*[\w(]|[\w)]\*\*\d)$/u;

export function readProse(text: string): ProseLine[] {
  const atoms = findAtoms(text);
  const marks = findMarks(text, atoms).filter((mark) => mark.kind !== "joiner" && !isArithmetic(text, mark));
  const isSign = new Uint8Array(text.length);
  for (const { start, end } of marks.flatMap(({ signs }) => signs)) isSign.fill(1, start, end);
  const styled = findStyled(text, marks);
  const atomsByStart = new Map(atoms.map((atom) => [atom.start, atom]));

  const lines: ProseLine[] = [];
  function startLine(start: number): ProseLine {
    const { bulletLength, ...shape } = shapeOfLine(text, start, marks);
    isSign.fill(1, start, start + bulletLength);
    const line = { ...shape, runs: [] };
    lines.push(line);
    return line;
  }

  let line = startLine(0);
  for (let index = 0; index < text.length; ) {
    const atom = atomsByStart.get(index);
    const styles = STYLES.filter((style) => styled.get(style)?.[index]);
    if (atom !== undefined) {
      const inside = text.slice(atom.inside.start, atom.inside.end);
      const isQuotedBlock = atom.kind === "block" && line.isQuoted;
      line.runs.push({ kind: atom.kind, text: isQuotedBlock ? unquoted(inside) : inside, styles });
    } else if (text[index] === "\n") line = startLine(index + 1);
    else if (!isSign[index]) addText(line.runs, text.charAt(index), styles);
    index = atom?.end ?? index + 1;
  }
  return lines.flatMap(setBlocksApart);
}

/** Puts `replacement` in the place of each spoiler that `readProse` finds, and leaves the rest as it was typed. */
export function replaceSpoilers(text: string, replacement: string): string {
  const spoilers = findMarks(text, findAtoms(text))
    .filter(({ kind }) => kind === "spoiler")
    .sort((left, right) => left.start - right.start);
  const starts = [0, ...spoilers.map(({ end }) => end)];
  return starts.map((start, index) => text.slice(start, spoilers[index]?.start)).join(replacement);
}

function findAtoms(text: string): Atom[] {
  const code = findCode(text, { start: 0, end: text.length }, "first");
  const links = [...text.matchAll(ADDRESS)].flatMap(
    ({ 0: match, index }) => toLink(text, match, index) ?? [],
  );
  const apart = links.filter((link) => !code.some(({ start, end }) => start < link.end && link.start < end));
  return [...code, ...apart].sort((left, right) => left.start - right.start);
}

/** The address of a masked link stays text, as the rest of that link does. */
function toLink(text: string, match: string, index: number): Atom | undefined {
  const start = index + (match.startsWith("<") ? 1 : 0);
  let end = index + match.length;
  const isBracketed = start > index && match.endsWith(">");
  if (isBracketed) end--;
  else
    while (TRAILING_PUNCTUATION.includes(text.charAt(end - 1)) && !closesBracket(text.slice(start, end)))
      end--;
  if (
    /\]\(\s*$/.test(text.slice(Math.max(0, index - 8), index)) ||
    !PLAIN_ADDRESS.test(text.slice(start, end))
  )
    return undefined;
  const inside = { start, end };
  return { kind: "link", ...(isBracketed ? { start: index, end: end + 1 } : inside), inside };
}

function closesBracket(address: string): boolean {
  return address.endsWith(")") && address.includes("(");
}

/** Discord takes the stars of `2*3*4` for italics, but in prose about programs they are nearly always a product. */
function isArithmetic(text: string, { kind, signs: [opening] }: Mark): boolean {
  if (kind !== "emphasis" || opening === undefined || opening.start === 0) return false;
  return OPERATION.test(text.slice(opening.start - 1, opening.end + 1));
}

/** Gives, for each style, a flag for every character that has the style. */
function findStyled(text: string, marks: readonly Mark[]): Map<string, Uint8Array> {
  const styled = new Map<string, Uint8Array>(STYLES.map((style) => [style, new Uint8Array(text.length)]));
  for (const { start, end, signs } of marks)
    if (signs.length === 2) styled.get(text.slice(start, signs[0]?.end))?.fill(1, start, end);
  return styled;
}

function shapeOfLine(
  text: string,
  start: number,
  marks: readonly Mark[],
): Omit<ProseLine, "runs"> & { readonly bulletLength: number } {
  const lineBreak = text.indexOf("\n", start);
  const end = lineBreak < 0 ? text.length : lineBreak;
  const own = marks.filter((mark) => mark.start <= end && start <= mark.end);
  const heading = own.find(({ kind }) => kind === "heading")?.signs[0];
  const bullet = BULLET.exec(text.slice(start, end));
  return {
    isQuoted: own.some(({ kind }) => kind === "quoted_line" || kind === "quoted_rest"),
    size: heading === undefined ? "normal" : text[heading.start] === "#" ? "heading" : "small",
    bullet: bullet ? `${bullet[2]}- ` : "",
    bulletLength: bullet?.[0].length ?? 0,
  };
}

function addText(runs: Run[], character: string, styles: readonly Style[]): void {
  const last = runs.at(-1);
  if (last?.kind === "text" && String(last.styles) === String(styles))
    runs[runs.length - 1] = { ...last, text: last.text + character };
  else runs.push({ kind: "text", text: character, styles });
}

function setBlocksApart(line: ProseLine): ProseLine[] {
  if (!line.runs.some(({ kind }) => kind === "block")) return [line];
  const lines: ProseLine[] = [{ ...line, runs: [] }];
  const plain = { isQuoted: false, size: "normal", bullet: "" } as const;
  for (const run of line.runs) {
    if (run.kind === "block") lines.push({ ...plain, runs: [run] }, { ...plain, runs: [] });
    else lines.at(-1)?.runs.push(run);
  }
  return lines.filter(({ runs }) => runs.some(({ text }) => text.trim() !== ""));
}
