import { describe, expect, test } from "vitest";
import { bytesOfSource } from "../src/interpreters/kit/source-bytes.js";
import { findLanguage } from "../src/interpreters/registry.js";
import { decodeSource } from "../src/text/decode.js";
import { execute } from "./support/execute.js";

const bytes = (text) => Buffer.from(text, "latin1");
const decode = (id, file) => decodeSource(file, findLanguage(id));
const run = (id, file) => execute(id, decode(id, file).text);

describe("a file that is not plain text", () => {
  test.each([
    ["befunge93", '"\0".@', "0 "],
    ["befunge93", '"\xe9".@', "-23 "],
    ["befunge93", '"\xff\xc3\xa9\x80"....@', "-128 -87 -61 -1 "],
    ["befunge93", '"\0"\0.@', "0 "],
    ["befunge93", 'v\xe9\r\n>"\xe9".@\r\n', "-23 "],
    ["befunge93", 'v\xe9\r>"\xe9".@', "-23 "],
    ["befunge93", '\xef\xbb\xbf"\xe9".@', "-23 "],
    ["brainfuck", "++++++++[>++++++++<-]>+.\0 caf\xe9", "A"],
    ["deadfish", "\0iio", "2\n"],
    ["whitespace", "\0   \t\n\t\n \t\n\n\n", "1"],
    ["fish", "7\0n;", "7"],
    ["false", "'\0.", "0"],
    ["underload", "(\0)S", "\0"],
    ["slashes", "/\0/a/\0", "a"],
  ])("runs in %s: %j", (id, file, stdout) => {
    expect(run(id, bytes(file))).toMatchObject({ stdout });
  });

  test.each(["befunge93", "brainfuck", "fish"])("is still read as UTF-16 in %s", (id) => {
    const text = '"é".@ and a comment\n';
    const marked = Buffer.from(`\ufeff${text}`, "utf16le");
    const files = [
      marked,
      Buffer.from(marked).swap16(),
      marked.subarray(2),
      Buffer.from(marked.subarray(2)).swap16(),
    ];
    expect(files.map((file) => decode(id, file).text)).toEqual(files.map(() => text));
  });

  test("keeps its bytes, and so its size", () => {
    const file = bytes('"\xe9\xff\0".@');
    expect(Buffer.from(bytesOfSource(decode("befunge93", file).text))).toEqual(file);
  });

  test.each([
    ["\x89PNG\r\n\x1a\n\0\0", "a picture"],
    ["GIF89a\x10\0\x10\0", "a picture"],
    ["\xff\xd8\xff\xe0\0\x10JFIF", "a picture"],
    ["PK\x03\x04\x14\0", "an archive"],
    ["\x7fELF\x02\x01", "an executable"],
    ["\xff\xfe\0\0+\0\0\0", "UTF-32"],
  ])("is refused by name when it is plainly no program: %j", (file, name) => {
    for (const id of ["befunge93", "brainfuck", "lain"])
      expect(decode(id, bytes(file)).problem).toContain(name);
  });

  test("gives an excerpt that can be shown, with its carets in place", () => {
    const source = decode("befunge93", bytes(`"\xe9\0${" ".repeat(76)}@x`)).text;
    const [warning] = execute("befunge93", source, { maxSteps: 1 }).warnings;
    expect(warning).toMatchObject({ line: 1, column: 81 });
    expect(run("brainfuck", bytes("\0\0]")).error.excerpt).toBe("\0\0]\n  ^");
  });
});
