// An own language's interpreter writes its standard error and its crash, so each may be of any length and shape.
import { ellipsize } from "../../discord/components.js";
import type { DraftFile } from "../../discord/draft.js";
import { joinMarkdown, type Markdown, markdown } from "../../discord/markdown.js";
import { showOutput } from "../../discord/output-block.js";
import type { Diagnostic } from "../../interpreters/kit/diagnostic.js";
import { textWithoutTerminalCodes } from "../../text/terminal-codes.js";

/** A traceback and standard error each get this many characters, so that both fit beside some output. */
const REPORT_ROOM = 520;
/** With this many lines each, both still fit a phone's screen together. */
const REPORT_LINES = 18;
/** A crash's first line gets this many characters, with its escapes. */
const CRASH_ROOM = 320;

export function describeStandardError(text: string): Markdown[] {
  return text.trim() === "" ? [] : [joinMarkdown([markdown`**Standard error**`, showReport(text)], "\n")];
}

export function showReport(text: string): Markdown {
  const plain = textWithoutTerminalCodes(text);
  const isTall = plain.trimEnd().split("\n").length > REPORT_LINES;
  return showOutput(Buffer.from(plain), REPORT_ROOM, isTall ? "brief" : "most").block;
}

export function describeCrash(message: string): Markdown {
  const plain = textWithoutTerminalCodes(message);
  const whole = markdown`${ellipsize(plain, CRASH_ROOM)}`;
  // Escaping at most doubles a text.
  return whole.text.length <= CRASH_ROOM ? whole : markdown`${ellipsize(plain, CRASH_ROOM / 2)}`;
}

export function crashFile({ message, traceback }: Diagnostic, warnings: readonly Diagnostic[]): DraftFile {
  const parts = [...warnings.map((warning) => warning.message), message, traceback ?? ""];
  const text = parts
    .map((part) => textWithoutTerminalCodes(part).trimEnd())
    .filter(Boolean)
    .join("\n\n");
  return { name: "error.txt", data: Buffer.from(`${text}\n`) };
}
