import { counted, quote } from "../../interpreters/kit/text.js";
import { type Problem, problem } from "../problem.js";
import { readingsOf } from "./readings.js";

/** The whole list fits in one field of a form, and that also bounds the work of preparing it for matching. */
export const MAX_LIST_LENGTH = 4000;
/** AutoMod allows a keyword this many characters, so its lists can be pasted here. */
export const MAX_ENTRY_LENGTH = 60;

/** A list may be pasted from a spreadsheet, or typed in Chinese or Japanese. The semicolon of ";)" separates nothing. */
const SEPARATOR = /[,，、\t\r\n]|(?<=[\p{L}\p{N}*"”]);/u;
const QUOTED = /^["“]([^"“”]+)["”]$/;
const WILDCARD = "*";

/** Reads entries that are separated by commas or line breaks, or as a spreadsheet writes them. */
export function readWordList(text: string): { readonly kind: "words"; readonly words: string[] } | Problem {
  const entries = text.split(SEPARATOR).map((entry) => entry.trim().replace(QUOTED, "$1").trim());
  const words = [...new Set(entries)].filter(Boolean);
  let totalLength = 0;
  for (const entry of words) {
    if (entry.length > MAX_ENTRY_LENGTH)
      return problem(`${quote(entry)} is longer than ${counted(MAX_ENTRY_LENGTH, "character")}.`);
    const readings = stemsOf(entry);
    if (readings.includes("") || entry.includes("\0"))
      return problem(`${quote(entry)} has nothing visible to match, or holds a null character.`);
    // One character can stand for many, as a ligature does.
    totalLength += Math.max(entry.length, ...readings.map((each) => each.replaceAll(" ", "").length));
  }
  if (totalLength + words.length - 1 > MAX_LIST_LENGTH)
    return problem(`The list is longer than ${counted(MAX_LIST_LENGTH, "character")}.`);
  return { kind: "words", words };
}

/** Gives the texts to look for in a reading that has a space at each end. A space marks the edge of a word. */
export function patternsOf(entry: string): string[] {
  const [start, end] = [entry.startsWith(WILDCARD) ? "" : " ", entry.endsWith(WILDCARD) ? "" : " "];
  return stemsOf(entry).map((reading) => `${start}${reading}${end}`);
}

function stemsOf(entry: string): string[] {
  return readingsOf(entry.replace(/^\*+|\*+$/g, "")).map((reading) => reading.trim());
}
