import { didYouMean } from "../kit/hints.js";
import { quote } from "../kit/text.js";

/** A keyword of several words is one token. A word that is only part of one, such as SUM, can be a name. */
export const KEYWORDS = [
  ...(["HAI", "KTHXBYE", "CAN HAS", "VISIBLE", "INVISIBLE", "GIMMEH", "!"] as const),
  ...(["HAS A", "HAS AN", "ITZ", "ITZ A", "ITZ LIEK A", "R", "IS NOW A", "IT", "SRS", "'Z"] as const),
  ...(["NOOB", "TROOF", "NUMBR", "NUMBAR", "YARN", "BUKKIT", "WIN", "FAIL", "MAEK", "A"] as const),
  ...(["SUM OF", "DIFF OF", "PRODUKT OF", "QUOSHUNT OF", "MOD OF", "BIGGR OF", "SMALLR OF"] as const),
  ...(["BOTH OF", "EITHER OF", "WON OF", "NOT", "ALL OF", "ANY OF", "BOTH SAEM", "DIFFRINT"] as const),
  ...(["SMOOSH", "AN", "MKAY"] as const),
  ...(["O RLY?", "YA RLY", "MEBBE", "NO WAI", "OIC", "WTF?", "OMG", "OMGWTF", "GTFO"] as const),
  ...(["IM IN YR", "UPPIN", "NERFIN", "YR", "TIL", "WILE", "IM OUTTA YR"] as const),
  ...(["HOW IZ", "IZ", "AN YR", "FOUND YR", "IF U SAY SO", "O HAI IM", "IM LIEK", "KTHX"] as const),
] as const;

export type Keyword = (typeof KEYWORDS)[number];

/** Nearly every short name is one letter away from a short keyword. */
const MIN_SUGGESTED_LENGTH = 3;

/** Wordings that come from English or from older versions, and are not near their keyword in spelling. */
const SLIPS: Readonly<Record<string, string>> = {
  "HOW DUZ": "Write HOW IZ I to define a function, and I IZ name MKAY to call it.",
  "IM OUT": "A loop ends with IM OUTTA YR and its label.",
  IS: "Write I HAS A x ITZ 1 to declare, x R 2 to assign, and BOTH SAEM x AN 2 to compare.",
};

export const isInCapitals = (text: string): boolean => text === text.toUpperCase();

let byFirstWord: Map<string, (readonly string[])[]> | undefined;

/** Returns the words of each keyword that starts with this word, the longest keyword first. */
export function keywordsStartingWith(word: string): readonly (readonly string[])[] {
  if (byFirstWord === undefined) {
    byFirstWord = new Map();
    for (const words of KEYWORDS.map((each) => each.split(" ")).sort((a, b) => b.length - a.length)) {
      const [first = ""] = words;
      byFirstWord.set(first, [...(byFirstWord.get(first) ?? []), words]);
    }
  }
  return byFirstWord.get(word) ?? [];
}

/** Names the keyword that these words are in another letter case, or that replaced them. */
export function respelling(words: string): string | undefined {
  const capitals = words.toUpperCase();
  if (Object.hasOwn(SLIPS, capitals)) return SLIPS[capitals];
  const isKeyword = [...KEYWORDS, "BTW", "OBTW"].includes(capitals);
  return isKeyword && capitals !== words ? `Keywords are in capitals: ${capitals}` : undefined;
}

/** Suggests a keyword with the same initial and as many words, and almost the same spelling. */
export function similarKeyword(words: string): string | undefined {
  const wordCount = (text: string): number => text.split(" ").length;
  const candidates = KEYWORDS.filter(
    (keyword) => keyword[0] === words[0] && wordCount(keyword) === wordCount(words),
  );
  return words.length < MIN_SUGGESTED_LENGTH ? undefined : didYouMean(words, candidates);
}

/** Suggests the keyword that a word in capitals begins, or almost begins, as PRODUCT does PRODUKT OF. */
function unfinishedKeyword(word: string): string | undefined {
  const [begun] = keywordsStartingWith(word);
  if (begun !== undefined) return `Did you mean ${quote(begun.join(" "))}?`;
  const isLong = word.length > MIN_SUGGESTED_LENGTH;
  return isLong && isInCapitals(word) ? similarKeyword(`${word} OF`) : undefined;
}

/** Suggests the keyword that a lone word was meant to be. */
export function keywordHint(word: string): string | undefined {
  return (
    respelling(word) ?? (isInCapitals(word) ? (unfinishedKeyword(word) ?? similarKeyword(word)) : undefined)
  );
}
