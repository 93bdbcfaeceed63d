// In 0.2.0 a message's code was read from its raw text, and the parts around it were plain strings.

import { bodyOf, inputIn, wordOnFence } from "../commands/programs/read-code.js";
import type { ChatFile } from "../discord/attachments.js";
import { type Code, Passage } from "../discord/markup/passage.js";
import type { Language } from "../interpreters/machine.js";
import { findLanguage } from "../interpreters/registry.js";
import { BUILT_IN } from "../languages/vocabulary.js";

interface ReleasedCode {
  readonly before: string;
  readonly tag: string;
  readonly body: string;
  readonly after: string;
}

function released(code: Code | undefined): ReleasedCode | undefined {
  if (code === undefined) return undefined;
  const word = wordOnFence(code);
  const body = bodyOf(code, findLanguage(word)).text;
  return { before: code.before.raw, tag: body === code.text ? "" : word, body, after: code.after.raw };
}

export function readCode(text: string): ReleasedCode | undefined {
  return released(Passage.of(text).firstCode());
}

export function readBlock(text: string): ReleasedCode | undefined {
  return released(Passage.of(text).first("block"));
}

export function readInput(after: string): string | undefined {
  return inputIn(Passage.of(after))?.text;
}

export function languageOfFile(file: ChatFile): Language | undefined {
  return BUILT_IN.ofFile(file);
}
