import { counted, quote } from "../interpreters/kit/text.js";
import type { EngineInterpreter, UploadSettings } from "../interpreters/own/interpreter.js";
import { type Problem, problem } from "../text/problem.js";

/** This holds several flags, and still fits a line of `/language show`. */
export const MAX_ARGUMENTS_LENGTH = 200;
/** Real file systems allow no longer name. */
const MAX_PATH_LENGTH = 255;
const DEFAULT_PROGRAM_PATH = "program.txt";
const PLACEHOLDER = "{program}";

type CommandLine = Pick<EngineInterpreter, "arguments" | "programPath"> & { readonly kind: "command_line" };

/** Works out where the program's file goes, and what follows the interpreter's `entry` on its command line. */
export function readCommandLine(settings: UploadSettings, entry: string): CommandLine | Problem {
  const programPath = (settings.programFile ?? DEFAULT_PROGRAM_PATH).replace(/^\.\//, "");
  if (!isInsideFolder(programPath))
    return problem(
      `The program's file cannot be called ${quote(programPath)}. Give a name such as main.moo.`,
    );
  if (`${programPath}/`.startsWith(`${entry}/`) || entry.startsWith(`${programPath}/`))
    return problem(`The program's file cannot be called ${quote(programPath)}, which is the interpreter.`);

  const text = settings.arguments?.trim() ?? "";
  if (text.length > MAX_ARGUMENTS_LENGTH)
    return problem(`The arguments may have ${counted(MAX_ARGUMENTS_LENGTH, "character")} at most.`);
  if (text.includes("\0")) return problem("The arguments cannot hold a NUL character.");
  if (text === "none") return { kind: "command_line", arguments: [], programPath };
  if (/["']/.test(text.replace(/"[^"]*"|'[^']*'/g, "")))
    return problem("The arguments have a quote that is never closed.");
  // A phone's keyboard turns -- into a dash.
  const words = (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/^[—–]/, "--").replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
  const withPath = text.includes(PLACEHOLDER) ? words : [...words, PLACEHOLDER];
  return {
    kind: "command_line",
    arguments: withPath.map((word) => word.replaceAll(PLACEHOLDER, () => programPath)),
    programPath,
  };
}

export function isInsideFolder(path: string): boolean {
  return (
    path.length <= MAX_PATH_LENGTH &&
    !/[\p{Cc}\\]/u.test(path) &&
    path.split("/").every((part) => !["", ".", ".."].includes(part))
  );
}
