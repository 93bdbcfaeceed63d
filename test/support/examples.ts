import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";

/** A language's examples, each with what `expected.json` beside it says: `stdout` or `pattern`, `input`, `status`. */
export function examplesOf({ id, extensions }) {
  const read = (name) => readFileSync(`examples/${id}/${name}`, "utf8");
  const expected = JSON.parse(read("expected.json"));
  return readdirSync(`examples/${id}`)
    .filter((name) => extensions.includes(extname(name)))
    .map((name) => ({ name, source: read(name), expected: expected[name] }));
}
