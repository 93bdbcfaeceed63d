import { aeav } from "./aeav/index.js";
import { befunge93 } from "./befunge93/index.js";
import { befunge98 } from "./befunge98/index.js";
import { blc } from "./blc/index.js";
import { brainflak } from "./brainflak/index.js";
import { brainfuck } from "./brainfuck/index.js";
import { chef } from "./chef/index.js";
import { deadfish } from "./deadfish/index.js";
import { falseLanguage } from "./false/index.js";
import { fish } from "./fish/index.js";
import { golfscript } from "./golfscript/index.js";
import { hexagony } from "./hexagony/index.js";
import { didYouMean } from "./kit/hints.js";
import { compareText, quote } from "./kit/text.js";
import { labyrinth } from "./labyrinth/index.js";
import { lain } from "./lain/index.js";
import { lnlang } from "./lnlang/index.js";
import { lolcode } from "./lolcode/index.js";
import type { Language } from "./machine.js";
import { malbolge } from "./malbolge/index.js";
import { describeOwn } from "./own/describe.js";
import { readOwnId } from "./own/id.js";
import { piet } from "./piet/index.js";
import { shakespeare } from "./shakespeare/index.js";
import { slashes } from "./slashes/index.js";
import { underload } from "./underload/index.js";
import { unlambda } from "./unlambda/index.js";
import { whitespace } from "./whitespace/index.js";

export const LANGUAGES: readonly Language[] = [
  lain,
  aeav,
  lnlang,
  brainfuck,
  befunge93,
  whitespace,
  fish,
  underload,
  falseLanguage,
  deadfish,
  slashes,
  befunge98,
  blc,
  brainflak,
  chef,
  golfscript,
  hexagony,
  labyrinth,
  lolcode,
  malbolge,
  piet,
  shakespeare,
  unlambda,
];

const BY_NAME = new Map(
  LANGUAGES.flatMap((language) =>
    [language.id, ...language.aliases].map((name) => [name, language] as const),
  ),
);

/** People scan a long list best in alphabetical order. Only the home languages come before it. */
export function inListOrder(languages: readonly Language[]): Language[] {
  const isHome = ({ family }: Language): boolean => family === "Home languages";
  const others = languages.filter((each) => !isHome(each)).sort((a, b) => compareText(a.id, b.id));
  return [...languages.filter(isHome), ...others];
}

export const LANGUAGE_IDS: string = inListOrder(LANGUAGES)
  .map(({ id }) => id)
  .join(", ");

/** Finds a built-in language by its id or an alias, in any letter case. */
export function findLanguage(name: string): Language | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** Finds the language of a stored id, which may be any server's own. Never give it a word that someone typed. */
export function languageOfId(id: string): Language | undefined {
  const ownId = readOwnId(id);
  return ownId === undefined ? findLanguage(id) : describeOwn(ownId, findLanguage(ownId.runsOn));
}

export function describeUnknownLanguage(name: string): string {
  const advice = didYouMean(name, BY_NAME.keys()) ?? `The languages are ${LANGUAGE_IDS}.`;
  return `There is no language called ${quote(name)}. ${advice}`;
}
