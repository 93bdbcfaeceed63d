import { type Problem, problem } from "./problem.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";
export type Bytes = { readonly kind: "bytes"; readonly bytes: Buffer };
export type Decoded = { readonly kind: "text"; readonly text: string } | Problem;

/** This many bytes are enough to recognise UTF-16 without a byte-order mark by its zero bytes. */
const SNIFFED_BYTES = 64;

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
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) return problem("is binary, or in an encoding other than UTF-8 and UTF-16.");
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const latin1 = Buffer.from(bytes).toString("latin1");
    const unknown = latin1.match(/[^\p{ASCII}]/gu) ?? [];
    if (encoding === "utf-8" && unknown.every((character) => latin1Characters?.test(character)))
      return decodeFile(Buffer.from(latin1));
    const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
    const guess = encoding === "utf-8" ? "; it may be Windows-1252 or another code page" : "";
    return problem(`is not valid ${encoding.toUpperCase()} on line ${line}${guess}. Save it as UTF-8.`);
  }
  // A file with no line feed at all ends its lines as old Mac editors do.
  return { kind: "text", text: text.includes("\n") ? text : text.replaceAll("\r", "\n") };
}

function encodingFromZeros(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even === 0 && odd > sample.length / 4) return "utf-16le";
  return odd === 0 && even > sample.length / 4 ? "utf-16be" : "utf-8";
}
