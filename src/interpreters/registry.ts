import { aeav } from "./aeav/index.js";
import { didYouMean } from "./hints.js";
import { lain } from "./lain/index.js";
import { lnlang } from "./lnlang/index.js";
import type { Language } from "./machine.js";
import { quote } from "./text.js";

export const LANGUAGES: readonly Language[] = [lain, aeav, lnlang];

const BY_NAME = new Map(
  LANGUAGES.flatMap((language) =>
    [language.id, ...language.aliases].map((name) => [name, language] as const),
  ),
);

export const LANGUAGE_IDS: string = LANGUAGES.map(({ id }) => id).join(", ");

/** By id or alias, in any letter case. */
export function findLanguage(name: string): Language | undefined {
  return BY_NAME.get(name.toLowerCase());
}

export function describeUnknownLanguage(name: string): string {
  const advice = didYouMean(name, BY_NAME.keys()) ?? `The languages are ${LANGUAGE_IDS}.`;
  return `There is no language called ${quote(name)}. ${advice}`;
}
