import type { Host } from "../host/host.js";
import { locateByte } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { BUILT_INS, DEFINED_BLOCKS } from "./actions.js";
import { tokenEnd } from "./tokens.js";
import { codesOf } from "./values.js";

/** Shorter words are too close to every built-in to be a slip. */
const MIN_MISSPELT_LENGTH = 4;
/** Looking for a near name is slow, and a newcomer's program is short. */
const MAX_CHECKED_WORDS = 50;
/** The quotes and dashes of a phone's keyboard are three bytes that start with this one. */
const PUNCTUATION_LEAD = "\xe2";

/** Any text is a valid program, so the slips that newcomers make would otherwise pass in silence. Each kind is told once. */
export function warnOfSlips(source: string, text: string, host: Host): void {
  const told = new Set<string>();
  const warn = (start: number, message: string, hint: string): void => {
    if (told.size < told.add(message).size)
      host.warn(() => ({ message, hint, ...locateByte(source, start) }));
  };
  const openers: number[] = [];
  const words = new Map<string, number>();
  const known = new Set([...Object.keys(BUILT_INS), ...Object.keys(DEFINED_BLOCKS)]);
  const builtIns = [...known];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = tokenEnd(text, text[start] === ":" ? start + 1 : start);
    const first = text.charAt(start);
    if (first === ":") known.add(text.slice(start + 1, end));
    else if (first === "{") openers.push(start);
    else if (first === "}" && openers.pop() === undefined) {
      warn(start, "This } has no { before it, so the program ends here.", "Remove it, or open the block.");
      break;
    } else if (first === '"' && /(?<!\\)#\{/.test(text.slice(start, end)))
      warn(start, "The #{ in this string is plain text.", "Tarpit runs no Ruby code inside strings.");
    else if (first === PUNCTUATION_LEAD && !known.has(first)) {
      const hint = keyboardHint(
        new TextDecoder().decode(Uint8Array.from(codesOf(text.slice(start, start + 3)))),
      );
      if (hint !== undefined) warn(start, "This character is not the command that it looks like.", hint);
    } else if (end - start >= MIN_MISSPELT_LENGTH && words.size < MAX_CHECKED_WORDS && /[a-z]/i.test(first))
      words.set(text.slice(start, end), start);
  }
  const unclosed = openers.at(-1);
  if (unclosed !== undefined)
    warn(unclosed, "This { is never closed, so its block takes all the rest.", "Close it with }.");
  for (const [word, start] of words) {
    const hint = known.has(word) ? undefined : didYouMean(word, builtIns);
    if (hint !== undefined) warn(start, `${quote(word)} is never assigned, so it does nothing.`, hint);
  }
}
