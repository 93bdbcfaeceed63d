import { ellipsize } from "../../discord/components.js";
import { HIGHLIGHTER_TAGS } from "../../discord/markup/highlighter-tags.js";
import { type Code, type Given, Passage } from "../../discord/markup/passage.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { findLanguage } from "../../interpreters/registry.js";
import { wordFor, wordOfName } from "../../languages/vocabulary.js";
import { isOriginalName } from "./vocabulary.js";

/** These are tags even where Discord would show them, such as before a space. Some are not the highlighter's own. */
const COMMON_TAGS = new Set(
  `ansi asm bash basic c c# c++ cpp cs csharp css diff fix go haskell hs html ini java javascript js json
  lisp lua markdown md perl php plain plaintext py python rb rs ruby rust scss sh shell sql text ts txt
  typescript x86asm xml yaml yml`.split(/\s+/),
);

/** Discord takes any first line of this shape for a tag and hides it, provided that more follows. */
const HIDDEN_LINE = /^([\w+.#-]+)\r?\n(?=.)/s;

/** This is enough to recognise a line by. */
const MAX_NOTED_LINE_LENGTH = 30;

/** The part of code that is meant, without its tag. */
export interface Body extends Given {
  /** The start of a first line that is a part of the text, although Discord does not show it. */
  readonly hiddenLine?: string | undefined;
}

/** A later language's name is a tag only on that language's code. Elsewhere it was code before, and stays code. */
export function isTag(name: string, language?: Language): boolean {
  return (
    isOriginalName(name) ||
    COMMON_TAGS.has(name.toLowerCase()) ||
    (language !== undefined && names(name, language))
  );
}

/** An attached interpreter is called after its file, and a tag leaves the file's extension out. */
function names(word: string, language: Language): boolean {
  if (!isOwnId(language.id)) return findLanguage(word) === language;
  return wordOfName(word) === wordFor(language).split(".")[0];
}

/** Gives the word on a block's opening fence, which may or may not be a tag. */
export function wordOnFence(code: Code | undefined): string {
  const line = code === undefined ? "" : lineOnFence(code);
  return /^[ \t]/.test(line) ? "" : line.trim().toLowerCase();
}

export function bodyOf(code: Code, language: Language | undefined): Body {
  const { kind, text, isSpoiler } = code;
  const line = lineOnFence(code);
  const word = wordOnFence(code);
  const hiddenLine = kind === "block" ? HIDDEN_LINE.exec(text)?.[1] : undefined;
  const hasTag = isTag(word, language) || (hiddenLine !== undefined && HIGHLIGHTER_TAGS.has(word));
  // The line break after a bare fence belongs to the fence. Every other one stays, as blank lines matter in LAIN.
  if (hasTag || line.trim() === "") return { text: text.slice(line.length), isSpoiler };
  return { text, isSpoiler, hiddenLine: hiddenLine && ellipsize(hiddenLine, MAX_NOTED_LINE_LENGTH) };
}

function lineOnFence({ kind, text }: Code): string {
  return kind === "block" ? text.slice(0, text.indexOf("\n") + 1) : "";
}

/** Removes the fences that people also paste into a form or a file, where none are needed. */
export function withoutFences(text: string, language?: Language): string {
  const code = Passage.of(text, "", language?.usesBackticks ? "apart" : "first").onlyCode();
  return code?.kind === "block" ? bodyOf(code, language).text : text;
}

/** Reads the input that follows a program: the contents of a code block, or else the text itself. */
export function inputIn(passage: Passage, language?: Language): Body | undefined {
  const block = passage.first("block");
  if (block !== undefined) return bodyOf(block, language);
  const inline = passage.onlyCode();
  const { text, isSpoiler } = inline ?? passage.literal("input");
  if (inline === undefined && text.trim() === "") return undefined;
  // Discord trims a message's last line break. It is put back, so that this input is whole lines, as a reply is.
  return { text: (inline ? text : withoutSeparator(text)).replace(/(?<!\n)$/, "\n"), isSpoiler };
}

/** Reads a message that answers a prompt. The text has no final line break, and is empty if the message shows none. */
export function readReply(content: string): Given {
  const passage = Passage.of(content);
  const code = passage.onlyCode();
  if (code === undefined) return passage.literal("input");
  return { text: bodyOf(code, undefined).text.replace(/\n$/, ""), isSpoiler: code.isSpoiler };
}

/** Drops the spaces, and the one line break, that set a text apart from what comes before it. */
export function withoutSeparator(text: string): string {
  return text.replace(/^[ \t]*(?:\r?\n)?/, "");
}
