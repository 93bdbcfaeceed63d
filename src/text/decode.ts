import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import type { Language } from "../interpreters/machine.js";
import { type Problem, problem } from "./problem.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";
export type Bytes = { readonly kind: "bytes"; readonly bytes: Buffer };
export type Decoded = { readonly kind: "text"; readonly text: string } | Problem;

/** This many bytes are enough to recognise UTF-16 without a byte-order mark by its zero bytes. */
const SNIFFED_BYTES = 64;
/** In UTF-16, half the bytes of ASCII are zero, and a program has only a few characters beyond ASCII. */
const UTF16_ZERO_SHARE = 0.4;
const BINARY = problem("is binary, or in an encoding other than UTF-8 and UTF-16.");

/** These are attached by mistake, and a language that takes any bytes would run them. Each ∅ stands for a NUL. */
const FORMATS: readonly (readonly [signature: RegExp, name: string])[] = [
  [/^(?:\x89PNG|GIF8[79]a.*∅|\xff\xd8\xff|RIFF.{4}WEBP)/s, "a picture"],
  [/^(?:PK\p{Cc}{2}.*∅|\p{Cc}\x8b.*∅)/su, "an archive or a word processor's document"],
  [/^%PDF-\d\.\d\s+%[\x80-\xff]/, "a PDF"],
  [/^(?:\x7fELF|MZ.{0,2}∅.*∅∅)/s, "an executable"],
  [/^(?:\xff\xfe∅∅|∅∅\xfe\xff)/, "UTF-32"],
];

export function encodingFromMark(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
}

/**
 * Decodes UTF-8 or UTF-16, or Latin-1 if all the characters beyond ASCII match `latin1Characters`. A problem reads "is
 * binary, …", so put the file's name before it.
 */
export function decodeFile(bytes: Uint8Array, latin1Characters?: RegExp): Decoded {
  const marked = encodingFromMark(bytes);
  const encoding = marked === "utf-8" ? encodingFromZeros(bytes) : marked;
  if (new TextDecoder(encoding).decode(bytes).includes("\0")) return BINARY;
  return decodeAs(encoding, bytes, latin1Characters);
}

/** Reads a program's file as `decodeFile` does, and then allows what only its language can hold. */
export function decodeSource(bytes: Uint8Array, language: Language): Decoded {
  const { latin1Characters, takesAnyBytes, takesNul } = language;
  const exact = sourceOfBytes(bytes);
  if (language.isBinary?.(exact)) return { kind: "text", text: exact };
  const format = formatOf(bytes);
  if (format !== undefined) return problem(`is binary: it is ${format}, not a program in ${language.name}.`);
  if (!takesAnyBytes && !takesNul) return decodeFile(bytes, latin1Characters);
  if (isSurelyUtf16(bytes)) return decodeFile(bytes);
  if (!takesAnyBytes) return decodeAs("utf-8", bytes, latin1Characters);
  return { kind: "text", text: withLineFeeds(exact.replace(/^\ufeff/, "")) };
}

function decodeAs(encoding: Encoding, bytes: Uint8Array, latin1Characters: RegExp | undefined): Decoded {
  const text = new TextDecoder(encoding).decode(bytes);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const latin1 = Buffer.from(bytes).toString("latin1");
    const unknown = latin1.match(/[^\p{ASCII}]/gu) ?? [];
    if (encoding === "utf-8" && unknown.every((character) => latin1Characters?.test(character)))
      return decodeAs(encoding, Buffer.from(latin1), undefined);
    const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
    const guess = encoding === "utf-8" ? "; it may be Windows-1252 or another code page" : "";
    return problem(`is not valid ${encoding.toUpperCase()} on line ${line}${guess}. Save it as UTF-8.`);
  }
  return { kind: "text", text: withLineFeeds(text) };
}

/** A file with no line feed at all ends its lines as old Mac editors do. */
function withLineFeeds(text: string): string {
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

function formatOf(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return FORMATS.find(([signature]) => signature.test(start.replaceAll("\0", "∅")))?.[1];
}

/** Where a NUL can be code, a few zeros in a short file are no sign of UTF-16. Nearly every other byte must be one. */
function isSurelyUtf16(bytes: Uint8Array): boolean {
  if (bytes.length % 2 !== 0) return false;
  if (encodingFromMark(bytes) !== "utf-8") return true;
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeroCount = sample.filter((byte) => byte === 0).length;
  return encodingFromZeros(bytes) !== "utf-8" && zeroCount >= Math.max(2, UTF16_ZERO_SHARE * sample.length);
}

function encodingFromZeros(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even === 0 && odd > sample.length / 4) return "utf-16le";
  return odd === 0 && even > sample.length / 4 ? "utf-16be" : "utf-8";
}
