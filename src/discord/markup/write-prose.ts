// Each line closes every style that it opens, so prose can never reach into the message around it.
import { characterStart } from "../../interpreters/kit/text.js";
import { FENCE, forCodeBlock, inlineCode, Markdown, markdown, ZERO_WIDTH_SPACE } from "../markdown.js";
import type { ProseLine, Run, Style } from "./read-prose.js";

/** Every heading is of the smallest kind, since the larger ones are for the bot's own titles. */
const SIZE_SIGNS = { heading: "### ", normal: "", small: "-# " };
const LANGUAGE_TAG = /^[\w+.-]{1,20}(?=\n.*\S)/s;
/** Discord looks for the end of a style without regard to code, so code with these would end a style early. */
const ENDS_STYLES = /[*_~\\]/;
const SIGN_CHARACTER = /[*_~|]/;

export function textOfLine({ runs }: ProseLine): string {
  return runs.map(({ text }) => text).join("");
}

export function writeProse(lines: readonly ProseLine[]): Markdown {
  const written = lines.map(writeLine);
  const kept = written.filter((line, index) => line !== "" || Boolean(written[index - 1]));
  // A server's filter must find a word that a style cuts in two, and also one that only a style sets apart.
  const readings = ["", " "].map((gap) => lines.map(({ runs }) => runs.map(({ text }) => text).join(gap)));
  return Markdown.trusted(kept.join("\n").trimEnd(), readings.flat().join("\n"));
}

/** Keeps the first `length` characters that are shown. A spoiler that is cut short is still a spoiler. */
export function cutProse(lines: readonly ProseLine[], length: number): ProseLine[] {
  let left = length;
  return lines.flatMap((line) => {
    if (left-- <= 0) return [];
    const runs = line.runs.flatMap((run) => {
      const text = run.text.slice(0, characterStart(run.text, Math.max(0, left)));
      left -= run.text.length;
      return text === "" || (run.kind === "link" && text !== run.text) ? [] : [{ ...run, text }];
    });
    return [{ ...line, runs }];
  });
}

function writeLine({ isQuoted, size, bullet, runs }: ProseLine): string {
  const body = writeRuns(runs);
  return body === "" ? "" : `${isQuoted ? "> " : ""}${SIZE_SIGNS[size]}${bullet}${body}`;
}

/** Discord takes no sign that has white space on its inner side, so white space is held back until signs are placed. */
function writeRuns(runs: readonly Run[]): string {
  const open: Style[] = [];
  let [written, space] = ["", ""];
  function addSign(style: Style): void {
    // Two signs that touch could be read as other signs.
    written += (SIGN_CHARACTER.test(written.slice(-1)) ? ZERO_WIDTH_SPACE : "") + style;
  }
  function closeDownTo(depth: number): boolean {
    const closed = open.splice(depth).reverse();
    for (const style of closed) addSign(style);
    return closed.at(-1) === "_";
  }

  for (const run of runs) {
    const core = run.kind === "text" ? run.text.trim() : run.text;
    const lead = run.kind === "text" ? run.text.slice(0, run.text.length - run.text.trimStart().length) : "";
    space += lead;
    // Discord does not take an empty block for one, and would look for its end further on.
    if (core === "" || (run.kind === "block" && core.trim() === "")) continue;
    const styles = stylesOf(run);
    const firstChange = open.findIndex((style, depth) => style !== styles[depth]);
    const isAfterUnderscore = closeDownTo(firstChange < 0 ? open.length : firstChange);
    const opening = styles.slice(open.length);
    // A single underscore counts only at the edge of a word.
    const needsEdge = isAfterUnderscore || (opening[0] === "_" && written !== "");
    written += markdown`${space}`.text || (needsEdge ? ZERO_WIDTH_SPACE : "");
    for (const style of opening) addSign(style);
    open.push(...opening);
    written += writeRun({ ...run, text: core, styles });
    space = run.text.slice(lead.length + core.length);
  }
  closeDownTo(0);
  return written;
}

function stylesOf({ kind, text, styles }: Run): readonly Style[] {
  const isStylable = kind === "text" || (kind !== "block" && !ENDS_STYLES.test(text));
  return isStylable ? styles : styles.filter((style) => style === "||");
}

function writeRun({ kind, text, styles }: Run): string {
  if (kind === "text") return markdown`${text}`.text;
  if (kind === "link") return `<${text}>`;
  const code = styles.includes("||") ? text.replace(/\|(?=\|)/g, `|${ZERO_WIDTH_SPACE}`) : text;
  if (kind === "inline") return inlineCode(code).text;
  const tag = LANGUAGE_TAG.exec(code)?.[0] ?? "";
  return `${FENCE}${tag}\n${forCodeBlock(code.slice(tag.length).replace(/^\n/, "").trimEnd())}\n${FENCE}`;
}
