// What someone attaches to add a language, and what `uploads/read-interpreter.ts` makes of it.
import type { Engine } from "./id.js";

/** An interpreter in Go takes about 3 MiB as a WASI module, and one in Python a few KiB. */
export const MAX_UPLOAD_BYTES: number = 4 * 2 ** 20;

/** How an interpreter wants to be started. These are stored, so they may be added to but not changed. */
export interface UploadSettings {
  /** The file in a zip that is run. It may be left out if there is no doubt. */
  readonly entry?: string | undefined;
  /** The command line after the interpreter, such as `--run {program}`. Without `{program}`, the path comes last. */
  readonly arguments?: string | undefined;
  /** The name of the program's file, for an interpreter that opens a fixed name or checks the extension. */
  readonly programFile?: string | undefined;
}

export interface Upload extends UploadSettings {
  readonly fileName: string;
  readonly data: Uint8Array;
}

/** Paths are relative to the working folder, which holds the interpreter's files and the program. */
export interface EngineInterpreter {
  readonly kind: "engine";
  readonly engine: Engine;
  /** Paths have forward slashes and never leave the folder. Python and JavaScript are as they were attached. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly entry: string;
  /** These come after the entry on the command line, and include the program's path. */
  readonly arguments: readonly string[];
  readonly programPath: string;
}

export interface Table {
  readonly kind: "table";
  /** The id of the built-in language that the words are turned into. */
  readonly baseId: string;
  readonly words: ReadonlyMap<string, string>;
  /** What happens to text that is no word of the table. */
  readonly otherText: "ignore" | "keep" | "refuse";
  readonly ignoresCase: boolean;
}

export type Interpreter = EngineInterpreter | Table;

/** Gives the middle part of an own language's id. */
export function runsOn(interpreter: Interpreter): string {
  return interpreter.kind === "table" ? interpreter.baseId : interpreter.engine;
}
