// A text is compared with a word list in two readings: as it is written, and as it looks.
import { confusablesMap } from "confusables";

/** These characters show as nothing, or as a mark that stands for a control character. */
const INVISIBLE = /(?:[^\P{Cc}\s]|[\p{Default_Ignorable_Code_Point}\p{Cf}\u2400-\u2421\ufffd])+/gu;
/** A terminal, and Discord's preview of some files, shows this as a change of colour. */
const COLOUR_CODE = /\p{Cc}\[[\d;]{0,20}m/gu;
/** Source code and error messages spell a line break as two characters, and the second would join the next word. */
const SPELLED_SPACE = /\\[nrt]/g;
/** No script stacks more marks than this, and Unicode's normalisation takes quadratic time on a long run of them. */
const PILE_OF_MARKS = /([\p{M}\uff9e\uff9f]{4})[\p{M}\uff9e\uff9f]+/gu;
/** Each of these signs normalises to a whole word or phrase, which would multiply the work. */
const PHRASE_SIGNS = /[\ufdfa\ufdfb\u3300-\u3357]/g;
const NOT_ASCII = /\P{ASCII}/gu;
const ACCENTS = /(?<=[a-z\d])\p{M}+/gu;
/** The table of look-alikes takes every upright stroke for a small L, but these stand for an I. */
const LIKE_I = /^[\p{Lu}ıɪ]$/u;

/** Scripts that put no spaces between words. Each of their letters counts as a word, as each symbol does. */
const UNSPACED = String.raw`\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD_OF_ONE = new RegExp(String.raw`[^\p{L}\p{N}\p{M}\s]|[${UNSPACED}]`, "gu");

/** Gives both readings of a text. Each is in lower case, with one space wherever a word ends. */
export function readingsOf(text: string): [written: string, seen: string] {
  const [written, seen] = [asWritten(text), asSeen(text)];
  const spacedWritten = spaced(written);
  return [spacedWritten, seen === written ? spacedWritten : spaced(seen)];
}

function spaced(text: string): string {
  return text.replace(WORD_OF_ONE, " $& ").replace(/\s{2,}|[^\S ]/g, " ");
}

function asWritten(text: string): string {
  return lowerCase(normalised(text.replace(INVISIBLE, " "), "NFKC"));
}

function asSeen(text: string): string {
  const visible = text.replace(COLOUR_CODE, "").replace(INVISIBLE, "").replace(SPELLED_SPACE, " ");
  return lowerCase(normalised(visible, "NFKD").replace(NOT_ASCII, toLookAlike)).replace(ACCENTS, "");
}

function normalised(text: string, form: "NFKC" | "NFKD"): string {
  return text.replace(PILE_OF_MARKS, "$1").replace(PHRASE_SIGNS, "\ufdfd").normalize(form);
}

/** Going through capitals makes "ß" equal "ss". A sigma has a second form only because of its place in a word. */
function lowerCase(text: string): string {
  return text.toUpperCase().toLowerCase().replaceAll("ς", "σ");
}

function toLookAlike(character: string): string {
  const latin = confusablesMap.get(character) ?? character;
  return latin === "l" && LIKE_I.test(character) ? "i" : latin;
}
