import { distance } from "fastest-levenshtein";
import { quote } from "./text.js";

export { keyboardHint } from "./keyboard.js";

/** Nobody types a longer name, and comparing such names would be slow. */
const MAX_SUGGESTED_LENGTH = 64;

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
