import { distance } from "fastest-levenshtein";
import { type Diagnostic, type Failure, failure, locateInSource } from "./diagnostic.js";
import { quote } from "./text.js";

/** Nobody types a longer name, and comparing such names would be slow. */
const MAX_SUGGESTED_LENGTH = 64;

function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_SUGGESTED_LENGTH) return undefined;
  // Swapping two letters counts as two edits, and a name of four letters must be allowed that mistake.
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

/** A character that keyboards and web pages put in place of the `plain` one that a language wants. */
interface LookAlike {
  readonly pattern: RegExp;
  readonly plain: string;
  readonly hint: string;
}

const LOOK_ALIKES: readonly LookAlike[] = [
  { pattern: /[“”„‟«»]/, plain: '"', hint: 'This has curly quotes: use plain ones (").' },
  { pattern: /[‘’]/, plain: "'", hint: `This has curly quotes: use plain ones (' or ").` },
  { pattern: /[–—−]/, plain: "-", hint: "This has a typographic dash: use a plain minus sign (-)." },
  { pattern: /…/, plain: ".", hint: "This has an ellipsis character (…): use three full stops (...)." },
  {
    pattern: /[\u200b-\u200f\u2060]/,
    plain: "",
    hint: "This has an invisible zero-width character: type the line again.",
  },
];

/** Many languages take a no-break space for white space, so it is blamed only when an error points right at it. */
const NO_BREAK_SPACE: LookAlike = {
  pattern: /[\u00a0\u2007\u202f]/,
  plain: " ",
  hint: "This has a no-break space: use a plain one.",
};

/** A dash or an ellipsis between words is part of a comment, and gets no warning. */
const PROSE_PUNCTUATION = /(?<=\p{L} ?)[–—…](?= ?\p{L}|$)/gmu;

/** Returns a hint about a look-alike character in text that a language could not read. */
export function keyboardHint(text: string): string | undefined {
  const lookAlikes = text.length === 1 ? [...LOOK_ALIKES, NO_BREAK_SPACE] : LOOK_ALIKES;
  return lookAlikes.find(({ pattern }) => pattern.test(text))?.hint;
}

/** Adds a hint to an error that points at a look-alike, or at a string that was closed with a curly quote. */
export function blameKeyboard(failed: Failure, source: string): Failure {
  const { status, diagnostic } = failed;
  if (status !== "syntax_error" && status !== "runtime_error") return failed;
  const [shown = "", carets = "", ...others] = diagnostic.excerpt?.split("\n") ?? [];
  // The carets under an excerpt of several lines say only which column is meant.
  if (others.length > 0) return failed;
  const blamed = Array.from(shown)[carets.indexOf("^")] ?? "";
  const isUnclosed = status === "syntax_error" && blamed === '"';
  const line = isUnclosed ? source.split("\n")[(diagnostic.line ?? 0) - 1] : undefined;
  const hint = keyboardHint(line?.match(/[“”„‟]/)?.[0] ?? blamed);
  return hint === undefined ? failed : failure(status, { ...diagnostic, hint });
}

/** Finds the first look-alike of one of `characters`. See `Language.warnsOfLookAlikes`. */
export function findLookAlike(source: string, characters: string): Diagnostic | undefined {
  for (const { pattern, plain, hint } of [...LOOK_ALIKES, NO_BREAK_SPACE]) {
    if (plain === "" || !characters.includes(plain) || !pattern.test(source)) continue;
    const start = source.replace(PROSE_PUNCTUATION, "_").search(pattern);
    if (start < 0) continue;
    const message = "This character is not the command that it looks like.";
    return { message, hint, ...locateInSource(source, { start, end: start + 1 }) };
  }
  return undefined;
}
