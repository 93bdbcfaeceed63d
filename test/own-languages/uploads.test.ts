import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { Errors, MAX_HELD_ERROR_BYTES } from "../../src/interpreters/host/errors.js";
import { MAX_UPLOAD_BYTES } from "../../src/interpreters/own/interpreter.js";
import { readInterpreter } from "../../src/uploads/read-interpreter.js";
import { MAX_ZIP_ENTRIES } from "../../src/uploads/read-zip.js";

const CODE = Buffer.from("print(1)");
const zipOf = (...paths) => Buffer.from(zipSync(Object.fromEntries(paths.map((path) => [path, CODE]))));
const readZip = (data, entry) => readInterpreter({ fileName: "moo.zip", data, entry });
const readScript = (settings) => readInterpreter({ fileName: "moo.py", data: CODE, ...settings });

test.each([
  [{}, ["program.txt"]],
  [{ programFile: "./main.moo" }, ["main.moo"]],
  [{ arguments: "-f" }, ["-f", "program.txt"]],
  [{ arguments: "--file={program} -q" }, ["--file=program.txt", "-q"]],
  [{ arguments: `"a b" c'"'d ''` }, ["a b", 'c"d', "", "program.txt"]],
  [{ arguments: "—run" }, ["--run", "program.txt"]],
  [{ arguments: "none" }, []],
  [{ programFile: "$& x" }, ["$& x"]],
])("the settings %j give the arguments %j", async (settings, expected) => {
  expect((await readScript(settings)).arguments).toEqual(expected);
});

test.each([
  [{ fileName: "moo.c" }, "Build C, Rust, Zig or Go for WASI first"],
  [{ data: Buffer.alloc(0) }, "is empty"],
  [{ data: Buffer.alloc(MAX_UPLOAD_BYTES + 1, "#") }, "is larger than 4 MiB"],
  [{ data: zipOf("a.py") }, "is binary"],
  [{ entry: "other.py" }, "is no zip"],
  [{ arguments: '"open' }, "never closed"],
  [{ programFile: "../x" }, "cannot be called"],
  [{ programFile: "/x" }, "cannot be called"],
  [{ programFile: "moo.py" }, "which is the interpreter"],
])("bad upload %#", async (settings, expected) => {
  expect((await readScript(settings)).problem).toContain(expected);
});

test("a script of the greatest size, or in UTF-16, is read", async () => {
  expect((await readScript({ data: Buffer.alloc(MAX_UPLOAD_BYTES, "#") })).engine).toBe("python");
  expect((await readScript({ data: Buffer.from("\ufeffprint(1)", "utf16le") })).files.get("moo.py")).toEqual(
    CODE,
  );
});

test.each([
  [["a.py", "README.md"], undefined, "a.py"],
  [["lexer.py", "main.py"], undefined, "main.py"],
  [["moo-main/index.mjs", "moo-main/lib/index.mjs", "__MACOSX/x.js"], undefined, "index.mjs"],
  [["cli.js", "node_modules/x/index.js"], undefined, "cli.js"],
  [["moo/__init__.py", "moo/__main__.py"], undefined, "moo/__main__.py"],
  [["moo/a.py", "moo/b.py"], "moo/b.py", "b.py"],
  [["a.py", "src/b.py"], "b.py", "src/b.py"],
  [["a.py", "src/b.py"], ".\\src\\b.py", "src/b.py"],
])("in a zip of %j, the entry %s is %s", async (paths, entry, expected) => {
  expect((await readZip(zipOf(...paths), entry)).entry).toBe(expected);
});

/** Changes a field of the last file in the zip's directory. */
function withField(zip, offset, value) {
  zip.writeUInt32LE(value, zip.lastIndexOf("PK\x01\x02", undefined, "latin1") + offset);
  return zip;
}
const zeros = (length) => Buffer.from(zipSync({ "a.py": Buffer.alloc(length, "#") }));
const manyPaths = (count) => Array.from({ length: count }, (_, index) => (index ? `${index}.txt` : "a.py"));

test("a zip at its limits is read", async () => {
  expect((await readZip(zeros(MAX_UPLOAD_BYTES))).entry).toBe("a.py");
  expect((await readZip(zipOf(...manyPaths(MAX_ZIP_ENTRIES)))).files.size).toBe(MAX_ZIP_ENTRIES);
});

test.each([
  ["two files could be the entry", zipOf("a.py", "b.py"), "Name the entry"],
  ["nothing can be run", zipOf("a.c"), "holds no Python"],
  ["it unpacks to too much", zeros(MAX_UPLOAD_BYTES + 1), "unpacks to more than 4 MiB"],
  ["it understates a size", withField(zeros(2 * MAX_UPLOAD_BYTES), 24, 10), "too many bytes"],
  ["it has too many files", zipOf(...manyPaths(MAX_ZIP_ENTRIES + 1)), "more than 1,000 files"],
  ["a path leaves the folder", zipOf("../a.py"), "invalid relative path"],
  ["a file is a folder too", zipOf("a.py", "a.py/b"), "both a file and a folder"],
  ["a checksum is wrong", withField(zipOf("a.py"), 16, 1), "fails its checksum"],
  ["it has a password", withField(zipOf("a.py"), 8, 0x80001), "has a password"],
  ["it is cut off", zipOf("a.py").subarray(0, 40), "cannot be read as a zip"],
])("a zip is refused when %s", async (_why, data, expected) => {
  expect((await readZip(data)).problem).toContain(expected);
});

test("a misspelt entry gets a suggestion", async () => {
  expect((await readZip(zipOf("main.py", "b.py"), "mian.py")).problem).toContain("Did you mean");
});

test("a host holds only the end of standard error", () => {
  const errors = new Errors();
  for (const letter of "abcde") errors.write(Buffer.alloc(MAX_HELD_ERROR_BYTES - 1, letter));
  expect(Buffer.from(errors.collect()).toString()).toBe(`d${"e".repeat(MAX_HELD_ERROR_BYTES - 1)}`);
  expect(errors.collect()).toHaveLength(0);
});
