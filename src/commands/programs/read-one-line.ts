import { FENCE } from "../../discord/markdown.js";
import { isTag, readBlock, readCode, readInput } from "./read-code.js";

/** A program as a slash command's options give it. Discord's client turns each pasted line break into a space. */
export interface OneLine {
  /** The words that may name the language. */
  readonly lead: string;
  readonly tag: string;
  readonly source: string | undefined;
  readonly input: string | undefined;
  readonly mayHaveLostBreaks: boolean;
}

/** People paste a whole typed command into the first option, so either option may hold a code block. */
export function readOneLine(languageOption: string, codeOption: string | null): OneLine {
  if (codeOption !== null && !codeOption.startsWith(FENCE))
    return { lead: languageOption, tag: "", source: codeOption, input: undefined, mayHaveLostBreaks: false };
  const text = `${languageOption} ${codeOption ?? ""}`.replace(/^\s*\.?\/(?:run|debug)\b/i, "").trim();
  const code = readCode(text) ?? readBlock(text + FENCE);
  if (code === undefined) {
    const [, lead = "", source] = /^(\S*)(?:\s+(.+))?$/s.exec(text) ?? [];
    return { lead, tag: "", source, input: undefined, mayHaveLostBreaks: isFlattened(text, source ?? "") };
  }
  const { before: lead, after } = code;
  if (text.includes("\n") || !text.includes(FENCE))
    return { lead, tag: code.tag, source: code.body, input: readInput(after), mayHaveLostBreaks: false };

  // The line breaks after the opening fence and before the closing fence have become spaces too.
  const [, first = "", rest = ""] = /^(\S*) (.*)$/s.exec(code.body) ?? [];
  const hasTag = rest !== "" && (first === "" || isTag(first));
  const source = (hasTag ? rest : code.body).replace(/ $/, "");
  const input = readBlock(after)?.body.trim().concat("\n") ?? readInput(after);
  const mayHaveLostBreaks = isFlattened(text, source) || isFlattened(text, input?.trim() ?? "");
  return { lead, tag: hasTag ? first : "", source, input, mayHaveLostBreaks };
}

/** Any space may have been a line break, unless the text still has one: some phones do send line breaks. */
function isFlattened(whole: string, part: string): boolean {
  return !whole.includes("\n") && part.includes(" ");
}
