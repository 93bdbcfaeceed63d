import type { Host } from "../host/host.js";
import { type Int, parseInteger } from "../kit/integers.js";

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const [TAB, CARRIAGE_RETURN, SPACE, PLUS, MINUS, ZERO, NINE] = [9, 13, 32, 43, 45, 48, 57];

const isSpace = (byte: number): boolean => byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

/**
 * Skips white space, and reads digits with an optional sign. Whatever follows them, or stands in their place, is left
 * unread. While more input could change the result, it reads nothing and gives "wait".
 */
export function readNumber({ input, meter }: Host): Int | "none" | "wait" {
  const byteAt = (index: number): number => input.peekByte(index) ?? -1;
  let start = 0;
  if (input.readBytes === 0) {
    while (byteAt(start) === BYTE_ORDER_MARK[start]) start++;
    if (!input.isByteReady(start)) return "wait";
    if (start < BYTE_ORDER_MARK.length) start = 0;
  }
  while (isSpace(byteAt(start))) start++;
  const firstDigit = byteAt(start) === PLUS || byteAt(start) === MINUS ? start + 1 : start;
  let [end, text] = [firstDigit, byteAt(start) === MINUS ? "-" : ""];
  while (isDigit(byteAt(end))) text += String.fromCharCode(byteAt(end++));
  meter.work(end);
  if (!input.isByteReady(end)) return "wait";
  input.skipBytes(end);
  return end === firstDigit ? "none" : parseInteger(text);
}
