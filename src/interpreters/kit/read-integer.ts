import type { Host } from "../host/host.js";
import type { Input } from "../host/input.js";
import { type Int, parseInteger } from "./integers.js";

const [PLUS, MINUS, ZERO, NINE] = [0x2b, 0x2d, 0x30, 0x39];

export function isDigit(code: number | undefined): code is number {
  return code !== undefined && code >= ZERO && code <= NINE;
}

/** Counts the unread bytes that come before the first wanted one, or all that have arrived if none is wanted. */
export function countBytesBefore(input: Input, isWanted: (byte: number) => boolean): number {
  let ahead = 0;
  for (let byte = input.peekByte(0); byte !== undefined && !isWanted(byte); ) byte = input.peekByte(++ahead);
  return ahead;
}

/**
 * Skips bytes up to a digit or a sign, and reads the integer that starts there. The byte after it stays unread. A
 * lone sign gives 0, as does the end of input. If more input could change the answer, this reads nothing and
 * returns `undefined`.
 */
export function readNextInteger({ input, meter }: Host): Int | undefined {
  let ahead = countBytesBefore(input, (byte) => isDigit(byte) || byte === PLUS || byte === MINUS);
  const first = input.peekByte(ahead);
  if (first === PLUS || first === MINUS) ahead++;
  let spelling = first === MINUS ? "-0" : "0";
  for (let byte = input.peekByte(ahead); isDigit(byte); byte = input.peekByte(++ahead)) {
    spelling += String.fromCharCode(byte);
  }
  if (!input.isByteReady(ahead)) return undefined;
  input.skipBytes(ahead);
  meter.work(ahead);
  return parseInteger(spelling);
}
