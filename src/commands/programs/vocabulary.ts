// A message must keep its meaning when languages are added, though their names may be everyday words, such as "lol"
// and "chef". So a message is first read with the original names alone, and with all names only if that runs nothing.

import { extname } from "node:path";
import { type ChatFile, isPicture } from "../../discord/attachments.js";
import type { Language } from "../../interpreters/machine.js";
import { findLanguage, LANGUAGES } from "../../interpreters/registry.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";

/** These lists never grow, not even by a new alias or extension of an original language. */
const ORIGINAL_NAMES = new Set(
  `lain aeav lnlang ln brainfuck bf brainf befunge93 befunge befunge-93 b93 bef whitespace ws wspace fish ><>
  underload ul false deadfish df slashes ///`.split(/\s+/),
);
const ORIGINAL_EXTENSIONS = new Set(
  ".lain .aeav .ln .b .bf .b93 .bef .befunge .ws .fish .ul .f .false .df .deadfish .slashes".split(" "),
);

export const ORIGINAL_LANGUAGES: Vocabulary = {
  ...BUILT_IN,
  named: (word) => (isOriginalName(word) ? findLanguage(word) : undefined),
  ofFile: (file) => (ORIGINAL_EXTENSIONS.has(extensionOf(file)) ? BUILT_IN.ofFile(file) : undefined),
};

export function isOriginalName(word: string): boolean {
  return ORIGINAL_NAMES.has(word.toLowerCase());
}

/** Whoever writes `befunge98` means it, and their code is likely to have the tag or the extension of the older one. */
export function isVersionOfOriginal(language: Language | undefined): boolean {
  const id = language?.id ?? "";
  return !isOriginalName(id) && isOriginalName(id.replace(/\d{1,4}$/, ""));
}

/** A file that was given as the program is meant to run, so any picture goes to the language that can explain it. */
export function languageOfUpload(file: ChatFile, vocabulary: Vocabulary = BUILT_IN): Language | undefined {
  return isPicture(file) ? LANGUAGES.find(takesPictures) : vocabulary.ofFile(file);
}

export function takesPictures(language: Language | undefined): boolean {
  return language?.extensions.includes(".png") === true;
}

function extensionOf({ name }: Pick<ChatFile, "name">): string {
  return extname(name).toLowerCase();
}
