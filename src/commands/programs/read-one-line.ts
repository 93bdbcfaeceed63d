import { FENCE } from "../../discord/markdown.js";
import { HIGHLIGHTER_TAGS } from "../../discord/markup/highlighter-tags.js";
import { Passage } from "../../discord/markup/passage.js";
import type { Language } from "../../interpreters/machine.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import { bodyOf, inputIn, isTag, wordOnFence } from "./read-code.js";
import { wordsOf } from "./read-parts.js";

/** A program as a slash command's options give it. Discord's client turns each pasted line break into a space. */
export interface OneLine {
  /** The words that may name the language. */
  readonly lead: string;
  readonly tag: string;
  readonly source: string | undefined;
  readonly input: string | undefined;
  readonly mayHaveLostBreaks: boolean;
  readonly isSpoiler?: boolean;
}

/** People paste a whole typed command into the first option, so either option may hold a code block. */
export function readOneLine(
  languageOption: string,
  codeOption: string | null,
  vocabulary: Vocabulary = BUILT_IN,
): OneLine {
  const option = Passage.of(languageOption).shown();
  const named = vocabulary.named(wordsOf(option)[0] ?? "");
  if (codeOption !== null && !isPastedBlock(codeOption, named))
    return { lead: option, tag: "", source: codeOption, input: undefined, mayHaveLostBreaks: false };
  const text = `${languageOption} ${codeOption ?? ""}`.trim();
  const closing = named?.usesBackticks ? "apart" : "first";
  const passage = afterCommand(Passage.of(text, "", closing));
  const code = passage.firstCode() ?? afterCommand(Passage.of(text + FENCE, "", closing)).first("block");
  if (code === undefined) {
    const [start = "", lead = ""] = /^\s*(\S*)/.exec(passage.shown()) ?? [];
    // An option does not show markup, so code without backticks is taken as it stands.
    const source = passage.after(start.length).raw.trim() || undefined;
    return { lead, tag: "", source, input: undefined, mayHaveLostBreaks: isFlattened(text, source ?? "") };
  }
  const lead = code.before.shown();
  const first = vocabulary.named(wordsOf(lead)[0] ?? "");
  const typedInput = inputIn(code.after, first);
  const isSpoiler = code.isSpoiler || typedInput?.isSpoiler === true;
  if (text.includes("\n") || code.kind === "inline") {
    const tag = wordOnFence(code);
    const source = bodyOf(code, first ?? vocabulary.named(tag)).text;
    return { lead, tag, source, input: typedInput?.text, mayHaveLostBreaks: false, isSpoiler };
  }

  // The line breaks after the opening fence and before the closing fence have become spaces too.
  const [, word = "", rest = ""] = /^(\S*) (.*)$/s.exec(code.text) ?? [];
  const isHighlighted = HIGHLIGHTER_TAGS.has(word.toLowerCase()) && rest.endsWith(" ");
  const hasTag =
    rest !== "" && (word === "" || isHighlighted || isTag(word, first ?? vocabulary.named(word)));
  const source = (hasTag ? rest : code.text).replace(/ $/, "");
  const input = code.after.first("block")?.text.trim().concat("\n") ?? typedInput?.text;
  const mayHaveLostBreaks = isFlattened(text, source) || isFlattened(text, input?.trim() ?? "");
  return { lead, tag: hasTag ? word : "", source, input, mayHaveLostBreaks, isSpoiler };
}

/** A program that is written with backticks may start with three, but only a block also ends with them. */
function isPastedBlock(option: string, language: Language | undefined): boolean {
  if (!language?.usesBackticks && option.startsWith(FENCE)) return true;
  const block = Passage.of(option, "", language?.usesBackticks ? "apart" : "first").first("block");
  return block?.before.isBlank() === true;
}

function afterCommand(passage: Passage): Passage {
  return passage.after(/^\s*\.?\/(?:run|debug)\b/i.exec(passage.shown())?.[0].length ?? 0);
}

/** Any space may have been a line break, unless the text still has one: some phones do send line breaks. */
function isFlattened(whole: string, part: string): boolean {
  return !whole.includes("\n") && part.includes(" ");
}
