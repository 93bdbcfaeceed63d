// Reads what someone attached as their language's interpreter. Nothing here runs or compiles it, so the bot may ask.
// Stored uploads are read again for every run, so whatever is accepted once must be accepted in every later release.
import { describeBytes, quote } from "../interpreters/kit/text.js";
import type { Engine } from "../interpreters/own/id.js";
import { type Interpreter, MAX_UPLOAD_BYTES, type Upload } from "../interpreters/own/interpreter.js";
import { decodeFile, encodingFromMark } from "../text/decode.js";
import { type Problem, problem } from "../text/problem.js";
import { readCommandLine } from "./command-line.js";
import { engineOfFile, INTERPRETER_EXTENSIONS, kindOfFile } from "./kinds.js";

/** A problem is in whole sentences, which name the file. */
export async function readInterpreter(upload: Upload): Promise<Interpreter | Problem> {
  const { fileName, data } = upload;
  const [kind, name] = [kindOfFile(fileName), quote(fileName)];
  if (kind === undefined)
    return problem(
      `${name} is no interpreter that Tarpit can run. Its name must end in one of ${INTERPRETER_EXTENSIONS.join(", ")}. Build C, Rust, Zig or Go for WASI first.`,
    );
  if (data.length === 0) return problem(`${name} is empty.`);
  if (data.length > MAX_UPLOAD_BYTES)
    return problem(
      `${name} is larger than ${describeBytes(MAX_UPLOAD_BYTES)}, the limit for an interpreter.`,
    );
  if (kind !== "zip" && upload.entry !== undefined && upload.entry !== fileName)
    return problem(`An entry names a file in a zip, and ${name} is no zip.`);
  if (kind === "table") {
    if (upload.arguments !== undefined) return problem(`${name} is a table, which takes no arguments.`);
    return (await import("./read-table.js")).readTable(upload);
  }
  const folder =
    kind === "zip"
      ? await (await import("./read-zip.js")).readZip(upload)
      : ({ kind: "folder", files: new Map([[fileName, data]]), entry: fileName } as const);
  if (folder.kind === "problem") return folder;
  const { entry, files } = folder;
  const engine = engineOfFile(entry);
  if (engine === undefined)
    return problem(`The entry ${quote(entry)} is not Python, JavaScript or a WASI module.`);
  const code = await readEntry(engine, entry, files.get(entry) ?? data);
  if (!(code instanceof Uint8Array)) return code;
  const commandLine = readCommandLine(upload, entry);
  if (commandLine.kind === "problem") return commandLine;
  return { ...commandLine, kind: "engine", engine, entry, files: files.set(entry, code) };
}

async function readEntry(engine: Engine, entry: string, data: Uint8Array): Promise<Uint8Array | Problem> {
  if (engine === "wasi") {
    const refusal = (await import("../interpreters/own/wasm/check.js")).checkModule(data);
    return refusal === undefined ? data : problem(`${quote(entry)} cannot be run. ${refusal}`);
  }
  // Python reads a file's encoding from its first lines, so any bytes but NUL are left as they are.
  if (encodingFromMark(data) === "utf-8" && !data.includes(0)) return data;
  const decoded = decodeFile(data);
  return decoded.kind === "problem"
    ? problem(`${quote(entry)} ${decoded.problem}`)
    : Buffer.from(decoded.text);
}
