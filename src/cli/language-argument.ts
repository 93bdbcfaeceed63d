// In a terminal, a language is named by a built-in language's id or by the path of an interpreter.
import { basename, parse } from "node:path";
import { UserError } from "../errors.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import type { Language } from "../interpreters/machine.js";
import { writeOwnId } from "../interpreters/own/id.js";
import {
  type Interpreter,
  MAX_UPLOAD_BYTES,
  runsOn,
  type UploadSettings,
} from "../interpreters/own/interpreter.js";
import { supplyInterpretersFrom } from "../interpreters/own/supply.js";
import { describeUnknownLanguage, findLanguage, languageOfId } from "../interpreters/registry.js";
import { INTERPRETER_EXTENSIONS, kindOfFile } from "../uploads/kinds.js";
import { readUpTo } from "./read-file.js";

const interpreters = new Map<string, Interpreter>();

export function namesInterpreter(argument: string): boolean {
  return findLanguage(argument) === undefined && kindOfFile(argument) !== undefined;
}

/** Gives a failure for an interpreter that cannot be used. `settings` apply only to an interpreter. */
export async function languageOfArgument(
  argument: string,
  settings: UploadSettings = {},
): Promise<Language | Failure> {
  const builtIn = findLanguage(argument);
  if (builtIn !== undefined) return builtIn;
  if (!namesInterpreter(argument)) {
    const advice = /[./\\]/.test(argument)
      ? ` An interpreter's name ends in one of ${INTERPRETER_EXTENSIONS.join(", ")}.`
      : "";
    throw new UserError(describeUnknownLanguage(argument) + advice);
  }
  const data = await readUpTo(argument, MAX_UPLOAD_BYTES, "an interpreter");
  const { readInterpreter } = await import("../uploads/read-interpreter.js");
  const interpreter = await readInterpreter({ ...settings, fileName: basename(argument), data });
  if (interpreter.kind === "problem") return failure("syntax_error", { message: interpreter.problem });

  if (interpreters.size === 0) supplyInterpretersFrom(async (id) => interpreters.get(id));
  const name = parse(argument).name.replace(/[@:\s]/g, "-");
  const id = writeOwnId({ name, runsOn: runsOn(interpreter), versionKey: String(interpreters.size) });
  interpreters.set(id, interpreter);
  const language = languageOfId(id);
  if (language === undefined) throw new Error(`The id ${id} names no language.`);
  return language;
}
