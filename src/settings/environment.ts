import { readFileSync } from "node:fs";
import { parse } from "dotenv";
import { codeOf, messageOf, UserError } from "../errors.js";
import { decodeFile } from "../text/decode.js";

export type Environment = Readonly<Record<string, string | undefined>>;

const DOTENV_FILE = ".env";

/** Merges the process's variables with those in `.env`, and the process's win. A blank value counts as not set. */
export function readEnvironment(): Environment {
  const entries = Object.entries({ ...readDotenv(), ...process.env });
  return Object.fromEntries(entries.map(([name, value]) => [name, value?.trim() || undefined]));
}

function readDotenv(): Environment {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(DOTENV_FILE);
  } catch (error) {
    // Python projects often have a folder named `.env`.
    if (codeOf(error) === "ENOENT" || codeOf(error) === "EISDIR") return {};
    throw new UserError(`${DOTENV_FILE} cannot be read (${messageOf(error)}).`);
  }
  const decoded = decodeFile(bytes);
  if (decoded.kind === "problem") throw new UserError(`${DOTENV_FILE} ${decoded.problem}`);
  return parse(decoded.text);
}
