import { extname } from "node:path";
import { ENGINES, type Engine } from "../interpreters/own/id.js";

type UploadKind = Engine | "zip" | "table";

const KINDS = new Map<string, UploadKind>([
  [".py", "python"],
  [".js", "javascript"],
  [".mjs", "javascript"],
  [".cjs", "javascript"],
  [".wasm", "wasi"],
  [".zip", "zip"],
  [".yaml", "table"],
  [".yml", "table"],
  [".json", "table"],
]);

export const INTERPRETER_EXTENSIONS: readonly string[] = [...KINDS.keys()];

/** Returns undefined for a file that cannot be an interpreter. */
export function kindOfFile(fileName: string): UploadKind | undefined {
  return KINDS.get(extname(fileName).toLowerCase());
}

export function engineOfFile(fileName: string): Engine | undefined {
  return ENGINES.find((engine) => engine === kindOfFile(fileName));
}
