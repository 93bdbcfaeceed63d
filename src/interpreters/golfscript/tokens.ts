// These functions read text that has one character for each byte.
import { Fault } from "../kit/diagnostic.js";
import { type Int, parseInteger } from "../kit/integers.js";
import { isCharacter, quote } from "../kit/text.js";

const LONG_TOKEN = /[A-Za-z_]\w*|-?[0-9]+|#[^\n\r]*/y;
const NAMED_ESCAPES: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  s: 32,
};
/** After a backslash: any prefixes for control and meta, then an escape in octal, hexadecimal or Unicode, or one byte. */
const ESCAPE =
  /((?:(?:c|C-|M-)\\){0,2})(?:([0-7]{1,3})|x([0-9A-Fa-f]{1,2})|u([0-9A-Fa-f]{4}|\{[0-9A-Fa-f \t]*\})|(c|C-|M-)?(.))/sy;
const [CONTROL_MASK, META_BIT, QUESTION_MARK, DELETE] = [0x9f, 0x80, 0x3f, 0x7f];

/** A literal that cannot be read. It is a syntax error in the source, and a runtime error in text that is run. */
export class BadLiteral extends Fault {
  constructor(message: string, hint: string) {
    super("runtime_error", message, { hint });
  }
}

export function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

/** A token is a word, a number, a string, a comment or any one byte. A string that is never closed takes all the rest. */
export function tokenEnd(text: string, start: number): number {
  const first = text.charAt(start);
  if (isQuote(first)) return Math.min(closingQuote(text, start) + 1, text.length);
  LONG_TOKEN.lastIndex = start;
  return LONG_TOKEN.test(text) ? LONG_TOKEN.lastIndex : Math.min(start + 1, text.length);
}

/** A line break is a token like any other, so once it names a variable, the one that ends the source is code too. */
export function assignsToLineBreak(text: string): boolean {
  for (let start = 0; start < text.length; start = tokenEnd(text, start))
    if (text.startsWith(":\n", start)) return true;
  return false;
}

function closingQuote(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== text[start]) index += text[index] === "\\" ? 2 : 1;
  return index;
}

/** Gives an integer, the bytes of a string, or nothing for a token that is no literal. */
export function literalOf(token: string): Int | number[] | undefined {
  if (!isQuote(token.charAt(0))) return /^-?[0-9]/.test(token) ? parseInteger(token) : undefined;
  if (closingQuote(token, 0) >= token.length)
    throw new BadLiteral("This string is never closed.", `End it with ${token[0]}.`);
  const inside = token.slice(1, -1);
  const bytes: number[] = [];
  for (let index = 0; index < inside.length; ) {
    if (inside[index] !== "\\") bytes.push(inside.charCodeAt(index++));
    else if (token[0] === '"') index = readEscape(inside, index + 1, bytes);
    else {
      if (inside[index + 1] === "\\" || inside[index + 1] === "'") index++;
      bytes.push(inside.charCodeAt(index++));
    }
  }
  return bytes;
}

/** Reads one of Ruby's escapes, from just after its backslash, and returns where it ends. */
function readEscape(text: string, start: number, bytes: number[]): number {
  ESCAPE.lastIndex = start;
  const [whole = "", prefixes = "", octal, hex, unicode, lastPrefix, last = ""] = ESCAPE.exec(text) ?? [];
  if (unicode !== undefined) {
    for (const digits of unicode.match(/\w+/g) ?? [])
      bytes.push(...utf8Of(Number.parseInt(digits, 16), whole));
  } else if (whole !== "\n") {
    let byte = last.charCodeAt(0);
    if (octal !== undefined) byte = Number.parseInt(octal, 8) & 0xff;
    else if (hex !== undefined) byte = Number.parseInt(hex, 16);
    else if (lastPrefix === undefined && "xucCM".includes(last)) throw badEscape(whole);
    else if (lastPrefix === undefined) byte = NAMED_ESCAPES[last] ?? byte;
    const modifiers = prefixes + (lastPrefix ?? "");
    if (/c/i.test(modifiers)) byte = byte === QUESTION_MARK ? DELETE : byte & CONTROL_MASK;
    bytes.push(modifiers.includes("M") ? byte | META_BIT : byte);
  }
  return start + whole.length;
}

function utf8Of(codePoint: number, spelling: string): Uint8Array {
  if (!isCharacter(codePoint)) throw badEscape(spelling);
  return new TextEncoder().encode(String.fromCodePoint(codePoint));
}

function badEscape(spelling: string): BadLiteral {
  const hint = "Write \\\\ for a backslash, or use single quotes.";
  return new BadLiteral(
    `This string has the escape ${quote(`\\${spelling}`)}, which names no character.`,
    hint,
  );
}
