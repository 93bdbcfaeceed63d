// A source is a string, even when its file is not text. Each byte that is not part of a UTF-8 character is held as a
// lone surrogate, which no text contains, so that any bytes come back exactly and a text source is just its text.

/** The byte 0xE9 is held as U+DCE9. Only bytes above 127 need this. */
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTE = /[\udc80-\udcff]/u;
const RAW_BYTES = /[\udc80-\udcff]/gu;
/** A character of UTF-16 never takes more bytes of UTF-8 than this for each of its units. */
const MAX_BYTES_PER_UNIT = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads any bytes as a source. Unlike `decodeFile`, it changes nothing, so `bytesOfSource` gives them back. */
export function sourceOfBytes(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  let source = "";
  for (let index = 0; index < bytes.length; ) {
    const [lead = 0, length] = [bytes[index], characterLength(bytes, index)];
    if (length > 1) source += decoder.decode(bytes.subarray(index, index + length));
    else source += String.fromCharCode(length === 1 ? lead : RAW_BYTE_BASE + lead);
    index += Math.max(1, length);
  }
  return source;
}

/** Gives the bytes that are stored, counted and exported for a source, and that a language of bytes runs. */
export function bytesOfSource(source: string): Uint8Array {
  if (!hasRawBytes(source)) return encoder.encode(source);
  const bytes = new Uint8Array(MAX_BYTES_PER_UNIT * source.length);
  let [start, length] = [0, 0];
  for (const { index } of source.matchAll(RAW_BYTES)) {
    if (index > start)
      length += encoder.encodeInto(source.slice(start, index), bytes.subarray(length)).written;
    bytes[length++] = source.charCodeAt(index) - RAW_BYTE_BASE;
    start = index + 1;
  }
  length += encoder.encodeInto(source.slice(start), bytes.subarray(length)).written;
  return bytes.slice(0, length);
}

/** Gives the index in a source of the character that holds the byte at this offset. */
export function indexOfByte(source: string, byteOffset: number): number {
  let index = 0;
  for (let endByte = 0; index < source.length; ) {
    const code = source.codePointAt(index) ?? 0;
    const isOneByte = code < 0x80 || (code >= RAW_BYTE_BASE + 0x80 && code <= RAW_BYTE_BASE + 0xff);
    endByte += isOneByte ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (endByte > byteOffset) break;
    index += code < 0x10000 ? 1 : 2;
  }
  return index;
}

export function hasRawBytes(source: string): boolean {
  return RAW_BYTE.test(source);
}

/** Makes a part of a source well-formed text. Every character keeps its column. */
export function withoutRawBytes(source: string): string {
  return source.replace(RAW_BYTES, "\ufffd");
}

/** Gives the length of the UTF-8 character that starts at `index`, or 0 if none does. */
function characterLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index] ?? 0;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // These ranges rule out overlong forms, surrogates, and code points past U+10FFFF.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let offset = 1; offset < length; offset++) {
    const byte = bytes[index + offset] ?? 0;
    if (byte < low || byte > high) return 0;
    [low, high] = [0x80, 0xbf];
  }
  return length;
}
