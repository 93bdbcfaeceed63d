import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { describeOwn } from "../../src/interpreters/own/describe.js";
import { tableRunner } from "../../src/interpreters/own/table/load.js";
import { MAX_TRANSLATED_LENGTH } from "../../src/interpreters/own/table/translate.js";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";
import { readInterpreter } from "../../src/uploads/read-interpreter.js";
import { MAX_MEANING_LENGTH, MAX_WORD_LENGTH, MAX_WORDS } from "../../src/uploads/read-table.js";
import { execute, executeUpTo, syntaxError, testPrograms } from "../support/execute.js";

const read = (table, fileName = "table.yaml") =>
  readInterpreter({ fileName, data: Buffer.from(typeof table === "string" ? table : JSON.stringify(table)) });

async function languageOf(text) {
  const table = await read(text);
  const base = findLanguage(table.baseId);
  await base.importMachine();
  return {
    ...describeOwn({ name: "own", runsOn: base.id, versionKey: "0" }, base),
    ...tableRunner(table, base),
  };
}

const moo = await languageOf(readFileSync("examples/own-languages/moo.yaml", "utf8"));
const brainfuckWith = (words, more = {}) => languageOf({ base: "bf", words, ...more });
const ECHO = { in: ",", out: ".", up: "+" };

describe("a table over brainfuck", () => {
  testPrograms(moo, [
    ["the example", readFileSync("examples/own-languages/hello.moo", "utf8"), { stdout: "HI" }],
    ["input", "listen moo bellow", { stdout: "b", steps: 3 }, { input: "a" }],
    ["the base's own commands are comments", "listen +++ bellow.", { stdout: "a" }, { input: "a" }],
    [
      "a space in a word is any white space",
      "listen graze \n\t on graze\nback bellow",
      { steps: 4 },
      { input: "a" },
    ],
    ["words need nothing between them", "listenmoomoobellow", { stdout: "c" }, { input: "a" }],
    ["an error points at the word", "moo\n🐄 chew moo", syntaxError("[", 2, 3, '"chew" stands for "["')],
  ]);

  test("the debugger's place is the whole word", () => {
    expect(executeUpTo(moo, "moo\n graze on moo", 1).locate()).toEqual({
      line: 2,
      column: 2,
      excerpt: " graze on moo\n ^^^^^^^^",
    });
  });

  test("a long run takes the fast tier", () => {
    const execution = executeUpTo(moo, "moo chew graze on moo graze back swallow", 400_000);
    expect(execution.host.meter.fastSteps).toBeGreaterThan(0);
  });
});

test.each([
  ["the longest word wins", { a: "+", aa: ",", aaab: "-", o: "." }, {}, "aaao", "b"],
  ["anyCase", ECHO, { anyCase: true }, "IN Up oUT", "b"],
  ["case matters otherwise", ECHO, {}, "in UP out", "a"],
  ["words of white space", { " ": "+", "\t": ",", "\n": "." }, {}, "\t  \n", "c"],
  ["emoji", { "🐄": ",", "🐂": "." }, {}, "🐄🐃🐂", "a"],
  [
    "words that objects have",
    JSON.parse('{"__proto__":",","constructor":"."}'),
    {},
    "__proto__ constructor",
    "a",
  ],
  ["other text is kept, and names stay whole", ECHO, { other: "keep" }, "in + cup out", "b"],
])("%s", async (_name, words, more, source, stdout) => {
  expect(execute(await brainfuckWith(words, more), source, { input: "a" })).toMatchObject({
    status: "ok",
    stdout,
  });
});

test("other text can be refused", async () => {
  const strict = await brainfuckWith(ECHO, { other: "refuse" });
  expect(execute(strict, "in\n  owt up")).toMatchObject(syntaxError("no word", 2, 3));
});

test.each(LANGUAGES.filter(({ cheatSheet }) => cheatSheet.sample).map((base) => [base.id, base]))(
  "%s runs its sample with every character swapped for a word",
  async (id, base) => {
    const { source, input, output } = base.cheatSheet.sample;
    const wordOf = (character) => `w${character.codePointAt(0)};`;
    const own = await languageOf({
      base: id,
      words: Object.fromEntries([...source].map((c) => [wordOf(c), c])),
    });
    const { steps } = execute(base, source, { input });
    expect(execute(own, [...source].map(wordOf).join(" "), { input })).toMatchObject({
      stdout: output,
      steps,
    });
  },
);

test("a warning points at the table's own text", async () => {
  const own = await languageOf({ base: "lnlang", other: "keep", words: { idle: "!nop()!nop()" } });
  expect(execute(own, "1 idle").warnings).toMatchObject([{ line: 1, column: 3, excerpt: "1 idle\n  ^^^^" }]);
});

test("a translation may be as long as its limit", async () => {
  const own = await brainfuckWith({ a: "+".repeat(MAX_MEANING_LENGTH) });
  const longest = "a".repeat(MAX_TRANSLATED_LENGTH / MAX_MEANING_LENGTH);
  expect([longest, `${longest}a`].map((source) => execute(own, source).status)).toEqual([
    "ok",
    "memory_limit",
  ]);
});

const wordsOf = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`w${index}`, "+"]));

test("a table of the greatest size is read", async () => {
  const words = { ...wordsOf(MAX_WORDS - 1), ["w".repeat(MAX_WORD_LENGTH)]: "+".repeat(MAX_MEANING_LENGTH) };
  expect((await read(JSON.stringify({ base: "bf", words }, undefined, 2))).words.size).toBe(MAX_WORDS);
});

test.each([
  ["base: brainfuk\nwords: {a: +}", 'Line 1, base: There is no language called "brainfuk". Did you mean'],
  ["base: piet\nwords: {a: +}", "is a picture"],
  ["words: {a: +}", "base: It is missing."],
  ["base: bf\nword: {a: +}", "Line 2, word: There is no such field. Did you mean"],
  ["base: bf\nwords:\n  a: +\n  b: >\n", "Line 4, words.b: It is empty. Put a command"],
  ["base: bf\nwords:\n  a: +\n  a: '-'\n", "Line 4, words.a: It is given twice."],
  ["base: bf\nanyCase: true\nwords:\n  a: +\n  A: '-'\n", "Line 5, words.A: With anyCase"],
  ["base: bf\nwords: [a, b]", "It must list each word"],
  ["base: bf\nwords: {'+': moo}", "Put your word first"],
  ["base: bf\nwords: {a: +}\n---\n", "A file holds one table."],
  ["just words", "It must have fields: base, words"],
  [{ base: "bf", words: wordsOf(MAX_WORDS + 1) }, `${MAX_WORDS} at most`],
  [{ base: "bf", words: { ["w".repeat(MAX_WORD_LENGTH + 1)]: "+" } }, "A word has from 1"],
  [{ base: "bf", words: { "": "+" } }, "A word has from 1"],
  [{ base: "bf", words: { a: "+".repeat(MAX_MEANING_LENGTH + 1) } }, "characters at most"],
])("bad table %#", async (table, expected) => {
  expect((await read(table)).problem).toContain(expected);
});
