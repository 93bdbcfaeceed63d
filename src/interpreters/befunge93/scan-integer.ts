import type { Input } from "../host/input.js";

export const MIN_INTEGER = -(2n ** 63n);
const MAX_INTEGER = 2n ** 63n - 1n;
const WHITE_SPACE = new Set([0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x20]);
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const [PLUS, MINUS, ZERO, NINE] = [0x2b, 0x2d, 0x30, 0x39];

/**
 * Reads as C's `scanf("%ld")` does: white space, a sign and digits, clamped to 64 bits. With no digits it returns
 * `fallback`. If more input could change the answer, it consumes nothing and returns `undefined`.
 */
export function scanInteger(input: Input, fallback: bigint): bigint | undefined {
  let ahead = 0;
  const peek = (): number => input.peekByte(ahead) ?? -1;
  // A file saved by Notepad starts with a byte-order mark.
  for (const byte of input.readBytes === 0 ? BYTE_ORDER_MARK : []) {
    if (!input.isByteReady(ahead)) return undefined;
    ahead = peek() === byte ? ahead + 1 : 0;
    if (ahead === 0) break;
  }
  while (WHITE_SPACE.has(peek())) ahead++;
  const sign = peek();
  if (sign === PLUS || sign === MINUS) ahead++;
  const firstDigit = ahead;
  let magnitude = 0n;
  for (; peek() >= ZERO && peek() <= NINE; ahead++) {
    if (magnitude <= MAX_INTEGER) magnitude = magnitude * 10n + BigInt(peek() - ZERO);
  }
  if (!input.isByteReady(ahead)) return undefined;
  input.skipBytes(ahead);
  if (ahead === firstDigit) return fallback;
  if (magnitude > MAX_INTEGER) return sign === MINUS ? MIN_INTEGER : MAX_INTEGER;
  return sign === MINUS ? -magnitude : magnitude;
}
