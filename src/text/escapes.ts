import { isUtf8 } from "node:buffer";
import { quote } from "../interpreters/kit/text.js";
import type { Bytes } from "./decode.js";
import { type Problem, problem } from "./problem.js";

/** A space has an escape because Discord may trim real spaces at either end of a field. */
const NAMED: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", s: " ", 0: "\0", "\\": "\\" };
const ESCAPE = /\\(?:x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]{1,6})\}|(.|$))/gsu;
const MAX_CODE_POINT = 0x10ffff;

export const ESCAPES_HELP = String.raw`\n \r \t \0, \s for a space, \x01 for any byte, \u{263A}, \\ for a backslash`;

/** Turns a text with escapes into bytes: `A\x01` gives the bytes 65 and 1. */
export function readEscapes(text: string): Bytes | Problem {
  const pieces: Buffer[] = [];
  let end = 0;
  for (const match of text.matchAll(ESCAPE)) {
    const piece = bytesOf(match);
    if (piece === undefined) return problem(`${quote(match[0])} is not an escape. Use ${ESCAPES_HELP}.`);
    pieces.push(Buffer.from(text.slice(end, match.index)), piece);
    end = match.index + match[0].length;
  }
  return { kind: "bytes", bytes: Buffer.concat([...pieces, Buffer.from(text.slice(end))]) };
}

function bytesOf([, byte, point, name = ""]: RegExpExecArray): Buffer | undefined {
  if (byte !== undefined) return Buffer.from(byte, "hex");
  if (point === undefined) return NAMED[name] === undefined ? undefined : Buffer.from(NAMED[name]);
  const codePoint = Number.parseInt(point, 16);
  const isCharacter = codePoint <= MAX_CODE_POINT && !/\p{Cs}/u.test(String.fromCodePoint(codePoint));
  return isCharacter ? Buffer.from(String.fromCodePoint(codePoint)) : undefined;
}

/** Writes bytes as one line of text that `readEscapes` turns back into the same bytes. */
export function spellEscapes(bytes: Buffer): string {
  const isText = isUtf8(bytes);
  const hidden = isText ? /[\p{Cc}\\]|^ | $/gu : /[^ -~]|\\|^ | $/g;
  return bytes.toString(isText ? "utf8" : "latin1").replace(hidden, (character) => {
    const name = Object.keys(NAMED).find((each) => NAMED[each] === character);
    if (name !== undefined) return `\\${name}`;
    return Buffer.from(character, isText ? "utf8" : "latin1")
      .toString("hex")
      .replace(/../g, "\\x$&");
  });
}
