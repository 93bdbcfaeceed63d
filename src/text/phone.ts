import { characterCount } from "../interpreters/kit/text.js";

/** A code block this wide fits a phone of 390 px. A wider line wraps there, which moves whatever is aligned under it. */
export const PHONE_COLUMNS = 30;
/** This much of a line stays visible before the carets. */
const LEAD_COLUMNS = 12;

/** Cuts a diagnostic's excerpt, which is a line and its carets, to the part around the carets that fits a phone. */
export function narrowExcerpt(excerpt: string): string {
  const [line = "", carets = "", ...others] = excerpt.split("\n");
  const width = Math.max(characterCount(line), carets.length);
  if (width <= PHONE_COLUMNS || others.length > 0 || !/^ *\^+$/.test(carets)) return excerpt;
  const fitsFromStart = carets.length < PHONE_COLUMNS;
  const start = fitsFromStart ? 0 : Math.min(carets.indexOf("^") - LEAD_COLUMNS, width - PHONE_COLUMNS);
  const from = Math.max(0, start);
  const shown = Array.from(line).slice(from, from + PHONE_COLUMNS);
  if (from > 0) shown[0] = "…";
  const isCut = characterCount(line) > from + PHONE_COLUMNS;
  if (isCut) shown[PHONE_COLUMNS - 1] = "…";
  return `${shown.join("")}\n${carets.slice(from, from + PHONE_COLUMNS - Number(isCut))}`;
}
