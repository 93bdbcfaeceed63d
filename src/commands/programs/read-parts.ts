import type { ChatFile } from "../../discord/attachments.js";
import type { Closing } from "../../discord/markup/find-code.js";
import { type Code, Passage } from "../../discord/markup/passage.js";
import type { MessageContent } from "../../discord/read-message.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import { programPartOf, readCommand } from "../read-command.js";
import { withoutSeparator } from "./read-code.js";

/** What one message holds, before any of its words is taken for a language. */
export interface Parts {
  /** The first word after the command's name, and the same for a pasted command. Chatter has no such word. */
  readonly firstWords: readonly string[];
  /** The words before the code, in one group for the message and one for its paste. */
  readonly wordGroups: readonly (readonly string[])[];
  /** The words after the code, in a message that is no command. */
  readonly laterChatter?: readonly string[];
  readonly code: Code | undefined;
  /** What follows a language's name where there is no code. It is the program if nothing else is. */
  readonly bareCode: Code | undefined;
  readonly isUnclosed: boolean;
  /** A reply without code may name a language on its first line, and give input on the later ones. */
  readonly firstLineWords: readonly string[];
  readonly laterLines: Passage;
  readonly files: readonly ChatFile[];
  readonly isCommand: boolean;
  readonly isOurs: boolean;
}

/** Nobody names a language later than this, and a long paste may have a million words. */
const MAX_WORDS_LENGTH = 4000;

export function partsOfCommand(
  message: MessageContent,
  closing: Closing,
  vocabulary: Vocabulary = BUILT_IN,
): Parts {
  return readParts(message, closing, true, vocabulary);
}

/** Reads a message that was replied to, or whose menu was used. It may be a command, for this bot or for another. */
export function partsOfQuoted(
  message: MessageContent,
  closing: Closing,
  vocabulary: Vocabulary = BUILT_IN,
): Parts {
  const { text, files, isOurs, paste } = message;
  const command = isOurs ? undefined : readCommand(text, "any", files.length > 0 || paste !== undefined);
  const part = programPartOf(text, command);
  return readParts({ ...message, ...part }, closing, part !== undefined, vocabulary);
}

function readParts(
  message: MessageContent,
  closing: Closing,
  isCommand: boolean,
  vocabulary: Vocabulary,
): Parts {
  const passage = Passage.of(message.text, message.lead, closing);
  const code = passage.firstCode();
  const shown = (code?.before ?? passage).shown();
  const words = wordsOf(shown);
  const [firstLine = ""] = shown.split("\n", 1);
  const isUnclosed = code === undefined && passage.hasFence();
  const hidden = (given: Code | undefined): Code | undefined =>
    given && message.isSpoiler ? { ...given, isSpoiler: true } : given;
  const parts: Parts = {
    firstWords: isCommand ? words.slice(0, 1) : [],
    wordGroups: [words],
    laterChatter: isCommand || code === undefined ? [] : wordsBeforeCode(code.after),
    code: hidden(code),
    bareCode:
      isCommand && code === undefined && !isUnclosed
        ? hidden(readBareCode(passage, shown, vocabulary))
        : undefined,
    isUnclosed,
    firstLineWords: wordsOf(firstLine),
    laterLines: passage.after(firstLine.length),
    files: message.files,
    isCommand,
    isOurs: message.isOurs === true,
  };
  return message.paste === undefined
    ? parts
    : withPaste(parts, partsOfCommand(message.paste, closing, vocabulary));
}

/** The words beside a paste were typed later than the paste was written, so they come first. */
function withPaste(beside: Parts, paste: Parts): Parts {
  return {
    ...paste,
    firstWords: [...beside.firstWords, ...paste.firstWords],
    wordGroups: [...(paste.bareCode ? [] : paste.wordGroups), ...beside.wordGroups],
    firstLineWords: [...beside.firstLineWords, ...paste.firstLineWords],
    files: beside.files,
  };
}

function readBareCode(passage: Passage, shown: string, vocabulary: Vocabulary): Code | undefined {
  const [start = ""] = /^\s*[^\s`]+/.exec(shown) ?? [];
  if (vocabulary.named(wordsOf(start)[0] ?? "") === undefined) return undefined;
  const rest = passage.after(start.length);
  if (rest.isBlank()) return undefined;
  const { text, isSpoiler } = rest.literal("code");
  const nothing = Passage.of("");
  return { kind: "inline", text: withoutSeparator(text), isSpoiler, before: nothing, after: nothing };
}

function wordsBeforeCode(passage: Passage): string[] {
  return wordsOf((passage.firstCode()?.before ?? passage).shown());
}

export function wordsOf(shown: string): string[] {
  const words = shown.slice(0, MAX_WORDS_LENGTH).match(/[^\s`]+/g) ?? [];
  return words.map((word) => word.replace(/(?<=\w)[:,.!?]$/, ""));
}
