import { readdirSync, readFileSync } from "node:fs";
import { extname, parse } from "node:path";
import { sourceOfBytes } from "./interpreters/kit/source-bytes.js";
import type { Language } from "./interpreters/machine.js";
import { EXAMPLES_DIR } from "./package-files.js";

export interface Example {
  /** The name is the file's, without its extension. Posted buttons hold it, so an example must never be renamed. */
  readonly name: string;
  readonly title: string;
  readonly fileName: string;
  readonly source: string;
}

const loaded = new Map<string, readonly Example[]>();

/** Gives a language's examples in the order of their names. */
export function examplesOf({ id, extensions }: Language): readonly Example[] {
  const examples =
    loaded.get(id) ??
    readdirSync(new URL(id, EXAMPLES_DIR))
      .filter((fileName) => extensions.includes(extname(fileName)))
      .sort()
      .map((fileName) => {
        const { name } = parse(fileName);
        const source = sourceOfBytes(readFileSync(new URL(`${id}/${fileName}`, EXAMPLES_DIR)));
        return { name, title: name.replaceAll("-", " "), fileName, source };
      });
  loaded.set(id, examples);
  return examples;
}
