import { distance } from "fastest-levenshtein";
import { quote } from "./text.js";

/** Nobody types a longer name, and comparing such names would be slow. */
const MAX_SUGGESTED_LENGTH = 64;

const KEYBOARD_SLIPS: readonly (readonly [RegExp, string])[] = [
  [/[“”„‟‘’«»]/, 'This has curly quotes: use plain ones (").'],
  [/[–—−]/, "This has a typographic dash: use a plain minus sign (-)."],
  [/[\u200b-\u200f\u2060]/, "This has an invisible zero-width character: type the line again."],
];

/** Names a character that keyboards and web pages put in place of the one a language wants. */
export function keyboardHint(text: string): string | undefined {
  return KEYBOARD_SLIPS.find(([pattern]) => pattern.test(text))?.[1];
}

function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_SUGGESTED_LENGTH) return undefined;
  // Swapping two letters counts as two edits, which a name of four letters must still be allowed.
  let bestEdits = Math.min(name.length - 1, Math.ceil(name.length / 3)) + 1;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestEdits) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestEdits) [best, bestEdits] = [candidate, edits];
  }
  return best;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? undefined : `Did you mean ${quote(nearest)}?`;
}
