import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { codeOf, messageOf, UserError } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import { describeBytes } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { decodeFile } from "../text/decode.js";

/** UTF-16 takes at most twice the bytes of the UTF-8 that the limit counts. */
const FILE_BYTES_PER_SOURCE_BYTE = 2;
/** The longest byte-order mark, which the limit does not count. */
const MARK_BYTES = 3;

export async function readSourceFile(
  path: string,
  maxSourceBytes: number,
  language?: Language,
): Promise<string | Failure> {
  const tooLarge = failure("memory_limit", {
    message: `${path} is larger than the limit of ${describeBytes(maxSourceBytes)}.`,
    hint: "TARPIT_MAX_SOURCE_BYTES raises it.",
  });
  const maxFileBytes = FILE_BYTES_PER_SOURCE_BYTE * maxSourceBytes + MARK_BYTES;
  const bytes = await buffer(createReadStream(path, { end: maxFileBytes })).catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") throw new UserError(`There is no file ${path}.`);
    if (codeOf(error) === "EISDIR") throw new UserError(`${path} is a folder, not a program.`);
    throw new UserError(`${path} cannot be read (${messageOf(error)}).`);
  });
  if (bytes.length > maxFileBytes) return tooLarge;
  const decoded = decodeFile(bytes, language?.latin1Characters);
  if ("problem" in decoded) return failure("syntax_error", { message: `${path} ${decoded.problem}` });
  return Buffer.byteLength(decoded.text) > maxSourceBytes ? tooLarge : decoded.text;
}
