import { bytesOfSource } from "../kit/source-bytes.js";

export const LINE_FEED = 0x0a;
const BLANKS = " \t\n\r\v\f";
/** Chat and keyboards put these between commands: a no-break space, and the zero-width space that parts backticks. */
const WIDE_BLANKS = [
  [0xc2, 0xa0],
  [0xe2, 0x80, 0x8b],
];

/** Gives a byte as a character, in lower case. */
export function characterAt(bytes: Uint8Array, offset: number): string {
  return String.fromCharCode(bytes[offset] ?? 0).toLowerCase();
}

/** Gives the first offset from `start` on that is not in white space or a comment. */
export function skipBlanks(bytes: Uint8Array, start: number): number {
  let offset = start;
  while (offset < bytes.length) {
    const character = characterAt(bytes, offset);
    if (character === "#") offset = bytes.indexOf(LINE_FEED, offset) + 1 || bytes.length;
    else if (BLANKS.includes(character)) offset++;
    else if (character < "\x80") break;
    else {
      const blank = WIDE_BLANKS.find((each) => each.every((byte, index) => bytes[offset + index] === byte));
      if (blank === undefined) break;
      offset += blank.length;
    }
  }
  return offset;
}

/** Says whether a source's last byte is the character of a `.` or a `?`. */
export function endsInCharacter(source: string): boolean {
  const bytes = bytesOfSource(source);
  for (let offset = skipBlanks(bytes, 0); offset < bytes.length; offset = skipBlanks(bytes, offset + 1)) {
    if (".?".includes(characterAt(bytes, offset)) && ++offset === bytes.length - 1) return true;
  }
  return false;
}
