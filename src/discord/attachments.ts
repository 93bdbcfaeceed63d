import { isUtf8 } from "node:buffer";
import type { Attachment } from "discord.js";
import { describeBytes, quote } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { type Bytes, type Decoded, decodeFile, decodeSource, encodingFromMark } from "../text/decode.js";
import { type Problem, problem } from "../text/problem.js";

/** This is far longer than a file within the limits takes, and short enough that the sender is still waiting. */
const DOWNLOAD_TIMEOUT_MS = 10_000;

/** No editor puts these control characters in a text file. */
const BINARY_CONTROL = /[^\P{Cc}\t\n\r\f]/u;

/** A file of such a name is a spoiler, although a spoiler need not have such a name. */
export const SPOILER_PREFIX = "SPOILER_";

export type ChatFile = Pick<Attachment, "name" | "size" | "url" | "contentType"> &
  Partial<Pick<Attachment, "spoiler">>;

export function isSpoilerFile({ name, spoiler }: ChatFile): boolean {
  return spoiler === true || name.startsWith(SPOILER_PREFIX);
}

/** Discord does not always state a file's type. */
export function isPicture({ name, contentType }: ChatFile): boolean {
  return contentType?.startsWith("image/") === true || /\.(?:png|gif|jpe?g|webp)$/i.test(name);
}

/** A screenshot or a recording beside the code is never its input, and only Piet runs a picture. */
export function isMedia({ contentType }: ChatFile): boolean {
  return /^(?:image|video|audio)\//.test(contentType ?? "");
}

/** A file whose stated size is over the limit is never fetched. Any other is measured as it arrives. */
export async function downloadBytes(file: ChatFile, maxBytes: number): Promise<Bytes | Problem> {
  const tooLarge = problem(`${quote(file.name)} is larger than the limit of ${describeBytes(maxBytes)}.`);
  const failed = problem(`I could not download ${quote(file.name)}. Please send it again.`);
  if (file.size > maxBytes) return tooLarge;
  const bytes = await fetchUntilOver(file, maxBytes);
  if (bytes === undefined) return failed;
  return bytes.length > maxBytes ? tooLarge : { kind: "bytes", bytes };
}

/** Reads the start of a text file of any size. The text is empty if the download fails, and may end in half a character. */
export async function downloadStart(file: ChatFile, maxBytes: number): Promise<string> {
  const bytes = (await fetchUntilOver(file, maxBytes)) ?? Buffer.alloc(0);
  return new TextDecoder(encodingFromMark(bytes)).decode(bytes.subarray(0, maxBytes));
}

/** Stops as soon as more than `maxBytes` have come. Returns undefined if the download fails. */
async function fetchUntilOver(file: ChatFile, maxBytes: number): Promise<Buffer | undefined> {
  try {
    const response = await fetch(file.url, {
      redirect: "error",
      signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
    });
    if (!response.ok) return undefined;
    const chunks: Uint8Array[] = [];
    let totalBytes = 0;
    for await (const chunk of response.body ?? []) {
      totalBytes += chunk.length;
      chunks.push(chunk);
      if (totalBytes > maxBytes) break;
    }
    return Buffer.concat(chunks);
  } catch {
    return undefined;
  }
}

export async function downloadText(
  file: ChatFile,
  maxBytes: number,
  latin1Characters?: RegExp,
): Promise<Decoded> {
  return downloadDecoded(file, maxBytes, (bytes) => decodeFile(bytes, latin1Characters));
}

export async function downloadSource(file: ChatFile, maxBytes: number, language: Language): Promise<Decoded> {
  return downloadDecoded(file, maxBytes, (bytes) => decodeSource(bytes, language));
}

async function downloadDecoded(
  file: ChatFile,
  maxBytes: number,
  decode: (bytes: Buffer) => Decoded,
): Promise<Decoded> {
  const download = await downloadBytes(file, maxBytes);
  if (download.kind === "problem") return download;
  const decoded = decode(download.bytes);
  return decoded.kind === "problem" ? problem(`${quote(file.name)} ${decoded.problem}`) : decoded;
}

/** A text file becomes UTF-8 with plain line breaks. Any other file is given to the program byte for byte. */
export async function downloadInput(file: ChatFile, maxBytes: number): Promise<Bytes | Problem> {
  const download = await downloadBytes(file, maxBytes);
  if (download.kind === "problem" || isPlainAlready(download.bytes)) return download;
  const decoded = decodeFile(download.bytes);
  if (decoded.kind === "problem" || BINARY_CONTROL.test(decoded.text)) return download;
  return { kind: "bytes", bytes: Buffer.from(decoded.text.replaceAll("\r\n", "\n")) };
}

/** Most files need no change, and decoding a large one would hold up everyone else's messages. A zero hints at UTF-16. */
function isPlainAlready(bytes: Uint8Array): boolean {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return isUtf8(buffer) && !["\r", "\0", "\ufeff"].some((character) => buffer.includes(character));
}
