import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { codeOf, messageOf, UserError } from "../errors.js";

/**
 * Reads one byte more than `maxBytes` at most, which is enough to tell that a file is too large. If the path is a
 * folder, the error says what was `expected` there, such as "a program".
 */
export function readUpTo(path: string, maxBytes: number, expected?: string): Promise<Buffer> {
  return buffer(createReadStream(path, { end: maxBytes })).catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") throw new UserError(`There is no file ${path}.`);
    if (codeOf(error) === "EISDIR" && expected !== undefined)
      throw new UserError(`${path} is a folder, not ${expected}.`);
    throw new UserError(`${path} cannot be read (${messageOf(error)}).`);
  });
}
