import { findExcessSize } from "../../../challenges/judge/source-rules.js";
import { MAX_SOURCE_BYTES } from "../../../challenges/limits.js";
import type { Rules } from "../../../challenges/shapes.js";
import { inlineCode, joinMarkdown, type Markdown, markdown } from "../../../discord/markdown.js";
import { describeBytes } from "../../../interpreters/kit/text.js";
import type { Language } from "../../../interpreters/machine.js";
import { bytesAsItIs, countedBytes, normalise } from "../../../interpreters/size.js";
import { type PlainAnswer, plain } from "../../answer.js";
import { describeDiagnostic } from "../../runs/render.js";

/** Inline code cannot show these characters. */
const NAMES: Readonly<Record<string, string>> = {
  " ": "spaces",
  "\n": "line breaks",
  "\t": "tabs",
  "`": "backticks",
};

/** Gives the card's line about what a program may be made of, if the challenge has such rules. */
export function describeSourceRules({ source: { allowed, forbidden } = {}, limits }: Rules): Markdown[] {
  const parts = [
    ...(allowed === undefined ? [] : [markdown`only ${listCharacters(allowed)}`]),
    ...(forbidden === undefined ? [] : [markdown`without ${listCharacters(forbidden)}`]),
    ...(limits.maxSourceBytes < MAX_SOURCE_BYTES
      ? [markdown`at most ${describeBytes(limits.maxSourceBytes)}`]
      : []),
  ];
  return parts.length === 0 ? [] : [markdown`**Source:** ${joinMarkdown(parts, " · ")}`];
}

/** A program that is too large is refused before it is stored, so that it takes none of the server's storage. */
export function refuseTooLarge(source: string, language: Language, maxBytes: number): PlainAnswer {
  const code = normalise(source, language);
  const isCountedWhole = bytesAsItIs(code, language) === countedBytes(code, language);
  const diagnostic = findExcessSize(isCountedWhole ? code : code.slice(0, -1), language, maxBytes);
  return plain({
    lines: [
      markdown`That is larger than this challenge's limit of ${describeBytes(maxBytes)}.`,
      ...(diagnostic ? [describeDiagnostic("Refused", diagnostic, language.id)] : []),
    ],
  });
}

function listCharacters(list: string): Markdown {
  const visible = Array.from(list).filter((character) => !Object.hasOwn(NAMES, character));
  const named = Object.entries(NAMES).filter(([character]) => list.includes(character));
  const parts = [
    ...(visible.length > 0 ? [inlineCode(visible.join(""))] : []),
    ...named.map(([, name]) => markdown`${name}`),
  ];
  return joinMarkdown(
    [joinMarkdown(parts.slice(0, -1), ", "), ...parts.slice(-1)].filter(({ text }) => text !== ""),
    " and ",
  );
}
