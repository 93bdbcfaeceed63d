// `tarpit run`, `trace` and `animate` load a program from a file and read standard input in the same way.

import { randomInt } from "node:crypto";
import { basename } from "node:path";
import { codeOf, UserError } from "../errors.js";
import type { Execution } from "../interpreters/execution.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import { type Failure, failure } from "../interpreters/kit/diagnostic.js";
import { bytesOfSource } from "../interpreters/kit/source-bytes.js";
import { describeBytes } from "../interpreters/kit/text.js";
import { type Language, MAX_CODEL_PIXELS } from "../interpreters/machine.js";
import type { UploadSettings } from "../interpreters/own/interpreter.js";
import { TimedExecution } from "../queue/timed-execution.js";
import { readEnvironment } from "../settings/environment.js";
import { type Limits, readLimits, stepLimit } from "../settings/limits.js";
import { readWholeNumber } from "../settings/whole-number.js";
import { decodeFile, decodeSource, encodingFromMark } from "../text/decode.js";
import { languageOfArgument, namesInterpreter } from "./language-argument.js";
import { readUpTo } from "./read-file.js";
import { Reporter } from "./reporter.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** UTF-16 takes at most twice the bytes of the UTF-8 that the limit counts. */
const FILE_BYTES_PER_SOURCE_BYTE = 2;
/** The limit does not count a byte-order mark, and the longest mark has this many bytes. */
const MARK_BYTES = 3;

export interface RunFlags extends UploadSettings {
  readonly codelSize?: string;
  readonly json?: boolean;
  readonly maxSteps?: string;
  readonly seed?: string;
  readonly stats?: boolean;
}

/** A file's source, with what the flags and the settings say about running it. */
interface ProgramFile {
  readonly kind: "program";
  readonly language: Language;
  readonly source: string;
  readonly seed: number;
  readonly maxSteps: number;
  readonly limits: Limits;
}

export interface LoadedProgram<Loaded extends Execution> {
  readonly language: Language;
  readonly source: string;
  readonly execution: Loaded;
  readonly timed: TimedExecution;
  readonly reporter: Reporter;
  /** Gives the program the next piece of standard input. Returns a failure once the input is past its limit. */
  readInput(): Promise<Failure | undefined>;
}

/** Loads a file and returns the exit code that `use` gives, or 1 if the file cannot be read as a source. */
export async function withProgram<Loaded extends Execution>(
  { languageName, path, flags }: { languageName: string; path: string; flags: RunFlags },
  ExecutionClass: new (...parts: ConstructorParameters<typeof Execution>) => Loaded,
  use: (program: LoadedProgram<Loaded>) => Promise<number>,
): Promise<number> {
  const reporter = new Reporter(flags.json === true);
  // The reader of a pipe may leave early, as in `tarpit run … | head`.
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
    process.exit(1);
  });

  const program = await readProgram(languageName, path, flags);
  if (program.kind === "failed") {
    reporter.end(program, 0);
    return 1;
  }
  const { language, source, seed, maxSteps, limits } = program;
  const { maxCpuMs, maxInputBytes, maxMemoryBytes, maxTerminalOutputBytes: maxOutputBytes } = limits;
  const execution = new ExecutionClass(language, source, seed, { maxSteps, maxMemoryBytes, maxOutputBytes });
  const standardInput = readStandardInput();
  let inputBytes = 0;
  async function readInput(): Promise<Failure | undefined> {
    if (inputBytes > maxInputBytes)
      return execution.failHere("memory_limit", `The input is larger than ${describeBytes(maxInputBytes)}.`);
    reporter.prompt();
    const { value: chunk } = await standardInput.next();
    if (chunk === undefined) execution.host.input.end();
    else execution.host.input.feed(chunk.subarray(0, maxInputBytes - inputBytes));
    inputBytes += chunk?.length ?? 0;
    return undefined;
  }
  const timed = new TimedExecution(execution, maxCpuMs, 0);
  const exitCode = await use({ language, source, execution, timed, reporter, readInput });
  await standardInput.return(undefined);
  return exitCode;
}

export async function readProgram(
  languageName: string,
  path: string,
  flags: RunFlags,
): Promise<ProgramFile | Failure> {
  const { entry, arguments: commandLine, programFile } = flags;
  if ((entry ?? commandLine ?? programFile) !== undefined && !namesInterpreter(languageName))
    throw new UserError("--entry, --arguments and --program-file are for an interpreter's file.");
  const language = await languageOfArgument(languageName, {
    entry,
    arguments: commandLine,
    // The program keeps its name, because many interpreters check the extension.
    programFile: programFile ?? (basename(path) === basename(languageName) ? undefined : basename(path)),
  });
  if ("kind" in language) return language;
  await language.importMachine?.();
  const limits = readLimits(readEnvironment());
  const maxSteps =
    readWholeNumber("--max-steps", flags.maxSteps, 0, Number.MAX_SAFE_INTEGER) ?? stepLimit(limits, language);
  const seed = readWholeNumber("--seed", flags.seed, 0, MAX_SEED) ?? randomInt(MAX_SEED + 1);
  const codelPixels = readWholeNumber("--codel-size", flags.codelSize, 1, MAX_CODEL_PIXELS);
  if (codelPixels !== undefined && language.withCodelSize === undefined)
    throw new UserError(`--codel-size is for pictures, and a ${language.name} program is not one.`);
  const file = await readSourceFile(path, limits.maxSourceBytes, language);
  if (typeof file !== "string") return file;
  const source = codelPixels === undefined ? file : (language.withCodelSize?.(file, codelPixels) ?? file);
  return { kind: "program", language, source, seed, maxSteps, limits };
}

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
  const bytes = await readUpTo(path, maxFileBytes, "a program");
  if (bytes.length > maxFileBytes) return tooLarge;
  const decoded = language === undefined ? decodeFile(bytes) : decodeSource(bytes, language);
  if (decoded.kind === "problem") return failure("syntax_error", { message: `${path} ${decoded.problem}` });
  return bytesOfSource(decoded.text).length > maxSourceBytes ? tooLarge : decoded.text;
}

/** Yields standard input as UTF-8. It reads only when a program asks, so an idle pipe never blocks a run. */
export async function* readStandardInput(): AsyncGenerator<Uint8Array, undefined> {
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    // Windows PowerShell writes UTF-16 when it redirects to a file.
    if (isFirst && encodingFromMark(chunk) !== "utf-8") utf16 = new TextDecoder(encodingFromMark(chunk));
    isFirst = false;
    // A Windows console ends a typed line with CRLF, which a program that reads bytes does not expect.
    if (process.stdin.isTTY)
      yield chunk.filter((byte, index) => byte !== CARRIAGE_RETURN || chunk[index + 1] !== LINE_FEED);
    else yield utf16 === undefined ? chunk : Buffer.from(utf16.decode(chunk, { stream: true }));
  }
  return undefined;
}
