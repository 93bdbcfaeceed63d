import { type Diagnostic, locateInLine } from "../kit/diagnostic.js";
import { characterCount, counted } from "../kit/text.js";
import { type Hexagon, IGNORED } from "./hexagon.js";

/** The top row of a drawn hexagon is indented, and has a space or a backtick between its cells. */
const DRAWN_ROW = /^[ \t]+`?\S(?:[ `]\S)+[ \t]*$/u;

/** Finds what is allowed in a source, but was hardly meant. */
export function checkLayout(source: string, hexagon: Hexagon): Diagnostic | undefined {
  if (source.replace(IGNORED, "") !== "") return findUnevenRow(source, hexagon);
  const message = "The program is empty, so it is one cell that does nothing, for ever.";
  return { message, hint: "@ ends a program." };
}

/**
 * One cell too many or too few moves every later command, and nothing else shows that. This warns of the first
 * row of a drawn hexagon that does not fit the top one. The last row may stop short.
 */
function findUnevenRow(source: string, hexagon: Hexagon): Diagnostic | undefined {
  const lines = source.split("\n");
  const lengths = lines.map((line) => characterCount(line.replace(IGNORED, "")));
  const first = lengths.findIndex((length) => length > 0);
  const last = lengths.findLastIndex((length) => length > 0);
  if (last - first < 2 || !DRAWN_ROW.test(lines[first] ?? "")) return undefined;
  const radius = (lengths[first] ?? 0) - 1;
  let y = -radius;
  for (const [index, length] of lengths.entries()) {
    if (length === 0) continue;
    const expected = y > radius ? 0 : 2 * radius + 1 - Math.abs(y++);
    const isShortEnd = index === last && length < expected;
    if (length === expected || (isShortEnd && hexagon.radius === radius)) continue;
    const text = lines[index] ?? "";
    return {
      message: `This row has ${counted(length, "cell")}, where a hexagon of side ${radius + 1} has ${expected}.`,
      hint: `Line breaks do not count, and there are no comments: all of the text fills a hexagon of side ${hexagon.radius + 1}.`,
      ...locateInLine(text, index + 1, { start: text.length - text.trimStart().length, end: text.length }),
    };
  }
  return undefined;
}
