import { isUtf8 } from "node:buffer";
import { readEscapes, spellEscapes } from "../../text/escapes.js";
import type { WrittenCase } from "../shapes.js";

// A form has one test on each line: `2\n3 => 5`.

export const ARROW = "=>";
/** This text stands for a test with no input and no output, since an empty line is skipped. */
const NO_INPUT = "(empty)";

type BadLine = { readonly kind: "bad_line"; readonly line: number; readonly message: string };

export function readCaseLines(
  text: string,
): { readonly kind: "cases"; readonly cases: WrittenCase[] } | BadLine {
  const cases: WrittenCase[] = [];
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (line.trim() === "") continue;
    const badLine = (message: string): BadLine => ({ kind: "bad_line", line: index + 1, message });
    const sides = (line.trim() === NO_INPUT ? "" : line).split(ARROW).map((side) => readEscapes(side.trim()));
    const texts: string[] = [];
    for (const side of sides) {
      if (side.kind === "problem") return badLine(side.problem);
      if (!isUtf8(side.bytes)) return badLine("Its escapes do not spell UTF-8 text.");
      texts.push(side.bytes.toString());
    }
    const [input = "", output, extra] = texts;
    if (extra !== undefined)
      return badLine(String.raw`It has two arrows. Write one that is part of a test as =\x3e.`);
    cases.push(output === undefined ? { input } : { input, output });
  }
  return { kind: "cases", cases };
}

export function writeCaseLines(cases: readonly WrittenCase[]): string {
  const spell = (text: string): string =>
    spellEscapes(Buffer.from(text))
      .replaceAll(ARROW, String.raw`=\x3e`)
      .replaceAll(NO_INPUT, `\\x28${NO_INPUT.slice(1)}`)
      .replace(/^\s|\s$/g, (space) => `\\u{${space.charCodeAt(0).toString(16)}}`);
  const lines = cases.map(({ input, output }) =>
    output === undefined ? spell(input) || NO_INPUT : `${spell(input)} ${ARROW} ${spell(output)}`.trim(),
  );
  return lines.join("\n");
}
