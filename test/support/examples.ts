import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";

/** A language's examples, each with what `expected.json` beside it says: `stdout` or `pattern`, `input`, `status`. */
export function examplesOf({ id, extensions }) {
  const read = (name) => sourceOfBytes(readFileSync(`examples/${id}/${name}`));
  const expected = JSON.parse(read("expected.json"));
  return readdirSync(`examples/${id}`)
    .filter((name) => extensions.includes(extname(name)))
    .map((name) => ({ name, source: read(name), expected: expected[name] }));
}
