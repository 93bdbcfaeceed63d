import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { OPERANDS_PER_STEP } from "../../src/interpreters/lolcode/expressions.js";
import { BUKKIT_BYTES, SLOT_BYTES } from "../../src/interpreters/lolcode/memory.js";
import { Names, VARIABLE_BYTES } from "../../src/interpreters/lolcode/variables.js";
import {
  execute,
  executeUpTo,
  runtimeError,
  startExecution,
  syntaxError,
  testPrograms,
} from "../support/execute.js";

/** The body starts on line 2. */
const program = (body) => `HAI 1.3\n${body}\nKTHXBYE\n`;
const testBodies = (rows) =>
  testPrograms(
    "lolcode",
    rows.map(([name, body, ...rest]) => [name, program(body), ...rest]),
  );
const repeat = (count, body) => `IM IN YR l UPPIN YR i TIL BOTH SAEM i AN ${count}, ${body}, IM OUTTA YR l`;
const BOX = "I HAS A box ITZ A BUKKIT";

testBodies(
  [
    ["QUOSHUNT OF -7 AN 2", "-3"],
    ["MOD OF -7 2", "-1"],
    ["PRODUKT OF 0 AN -1", "0"],
    ["SUM OF 9007199254740991 AN 2", "9007199254740993"],
    ["SUM OF 9223372036854775807 AN 1", "-9223372036854775808"],
    ["PRODUKT OF 4294967297 AN 4294967297", "8589934593"],
    ["SMALLR OF 99999999999999999999 AN 9223372036854775807", "9223372036854775807"],
    ["QUOSHUNT OF 2.0 AN 3", "0.66"],
    ["0.9999999", "1.00"],
    ["-0.001", "-0.00"],
    ["SUM OF 16777217 AN 0.0", "16777216.00"],
    ["MOD OF -7.5 AN 2", "-1.50"],
    ["MOD OF 16777217 AN 2.0", "1.00"],
    ['BIGGR OF "3" AN "1.5x"', "3.00"],
    ['SUM OF "010" AN "0x10"', "24"],
    ['SUM OF "abc" AN WIN', "1"],
    ['MAEK " -2.9" A NUMBR', "-2"],
    ["MAEK -2.9 NUMBR", "-2"],
    ['MAEK "1e3" A NUMBAR', "1000.00"],
    ["MAEK NOOB A NUMBAR", "0.00"],
    ['SMOOSH 1 AN "é" 2.5 MKAY "!"', "1é2.50!"],
    ['"a:)b:>:o:"::c: :(1F600)"', 'a\nb\t\x07":c: 😀'],
    ['"Name:"', "Name:"],
    ['"BTW, ..."', "BTW, ..."],
  ].map(([expression, text]) => [expression, `VISIBLE ${expression}`, { stdout: `${text}\n`, steps: 1 }]),
);

testBodies(
  [
    ["BOTH SAEM 1 AN 1.0", 1],
    ["BOTH SAEM 0.1 AN 0.10000001", 1],
    ['BOTH SAEM "1" AN 1', 0],
    ["BOTH SAEM WIN AN 1", 0],
    ["DIFFRINT NOOB AN NOOB", 0],
    ['NOT "0"', 0],
    ["NOT 0.00000001", 1],
    ["WON OF 1 AN 2", 0],
    ["BOTH OF 1 AN 4294967296", 1],
    ["BOTH OF FAIL AN missing", 0],
    ["EITHER OF 2 AN missing", 1],
    ['ALL OF 1 "a" AN WIN MKAY', 1],
    ['ANY OF 0 AN "" AN NOOB MKAY', 0],
  ].map(([expression, bit]) => [expression, `VISIBLE MAEK ${expression} A NUMBR!`, { stdout: `${bit}` }]),
);

testPrograms("lolcode", [
  ["no version, and text after the end", "BTW hi\nHAI\nCAN HAS STDIO?\nKTHXBYE :)", { steps: 1 }],
  ["lone carriage returns", "HAI 1.2\rVISIBLE 1 ...\r2\rKTHXBYE", { stdout: "12\n" }],
  ["no HAI", 'VISIBLE "hi"', syntaxError("Expected HAI", 1, 1)],
  ["no KTHXBYE", "HAI\nVISIBLE 1\n", syntaxError("never closed", 1, 1, "KTHXBYE")],
  ["a misspelt KTHXBYE", "HAI\nKTHXBAI", syntaxError("not a keyword", 2, 1, '"KTHXBYE"')],
]);

testBodies([
  [
    "comments and continued lines",
    "OBTW a\nb TLDR, VISIBLE 1…\n2 BTW, VISIBLE 3",
    { stdout: "12\n", steps: 1 },
  ],
  [
    "an insertion is made once",
    'I HAS A x ITZ 1, I HAS A s ITZ "<:{x}>", x R 2, VISIBLE s',
    { stdout: "<1>\n" },
  ],
  ["a typed variable, recast", "I HAS AN x ITZ A NUMBAR, x IS NOW A NUMBR, VISIBLE x", { stdout: "0\n" }],
  [
    "input is plain text, and empty at its end",
    `I HAS A x, ${repeat(4, 'GIMMEH x, VISIBLE x "|"!')}`,
    { stdout: "é:)|b|c||" },
    { input: "é:)\r\nb\rc\n" },
  ],
  [
    "MEBBE",
    "0, O RLY?, YA RLY, VISIBLE 1, MEBBE IT, VISIBLE 2, MEBBE 1, VISIBLE 3, NO WAI, VISIBLE 4, OIC",
    { stdout: "3\n", steps: 5 },
  ],
  [
    "a block has its own variables and IT",
    "I HAS A x ITZ 1, 5, O RLY?, YA RLY, I HAS A x ITZ SUM OF x AN 1, VISIBLE x, 6, OIC, VISIBLE x IT",
    { stdout: "2\n15\n" },
  ],
  [
    "a switch falls through, but not into OMGWTF",
    repeat(
      4,
      'i, WTF?, OMG 0, VISIBLE "a"!, GTFO, OMG 1, VISIBLE "b"!, OMG 2, VISIBLE "c"!, OMG 3.0, OMGWTF, VISIBLE "d"!, OIC',
    ),
    { stdout: "abccd" },
  ],
  [
    "a counter hides a variable",
    `I HAS A i ITZ 9, ${repeat(2, "VISIBLE i!")}, VISIBLE i!`,
    { stdout: "019", steps: 8 },
  ],
  [
    "NERFIN and WILE",
    "IM IN YR l NERFIN YR i WILE DIFFRINT i AN -2, VISIBLE i!, IM OUTTA YR l",
    { stdout: "0-1" },
  ],
  [
    "GTFO ends the scopes that it leaves",
    "I HAS A x ITZ 1, IM IN YR l, I HAS A x ITZ 2, x, O RLY?, YA RLY, GTFO, OIC, IM OUTTA YR l, VISIBLE x, GTFO, VISIBLE x",
    { stdout: "1\n" },
  ],
  [
    "a function updates a counter",
    `HOW IZ I up YR n, SUM OF n AN 2, IF U SAY SO
    IM IN YR l I IZ up YR i MKAY TIL BOTH SAEM i AN 4, VISIBLE i!, IM OUTTA YR l`,
    { stdout: "02", steps: 11 },
  ],
  [
    "arguments, and a call's step",
    "HOW IZ I f YR a AN YR b, FOUND YR DIFF OF a AN b, IF U SAY SO, 5, VISIBLE I IZ f YR IT AN YR 2",
    { stdout: "3\n", steps: 5 },
  ],
  [
    "a function sees its caller's variables",
    "HOW IZ I f, y R 7, IF U SAY SO, HOW IZ I g YR y, I IZ f MKAY, y, IF U SAY SO, VISIBLE I IZ g YR 1 MKAY",
    { stdout: "7\n" },
  ],
  [
    "SRS",
    'I HAS SRS SMOOSH "a" 1 MKAY ITZ 2, SRS "a1" R 3, I HAS A SRS 7 ITZ a1, VISIBLE SRS "7"',
    { stdout: "3\n" },
  ],
  [
    "a BUKKIT is shared, and can hold itself",
    `${BOX}, I HAS A same ITZ box, same HAS A SRS 1 ITZ 5, box HAS A self ITZ box, VISIBLE box’Z self'Z SRS "1"`,
    { stdout: "5\n" },
  ],
  [
    "a value is computed before its place",
    `${BOX}, I HAS A k ITZ 1, HOW IZ I f, k R 2, 9, IF U SAY SO, box HAS A SRS k ITZ I IZ f MKAY, VISIBLE box'Z SRS 2`,
    { stdout: "9\n" },
  ],
  [
    "methods and parents",
    `O HAI IM cat, I HAS A n ITZ 1, I HAS A m ITZ SUM OF n AN 1, HOW IZ I say, VISIBLE ME'Z n ME'Z m, IF U SAY SO, KTHX
    O HAI IM kit IM LIEK cat, I HAS A n ITZ SUM OF n AN 2, KTHX
    kit'Z m R 4, kit IZ say MKAY, I IZ cat'Z say MKAY`,
    { stdout: "34\n14\n" },
  ],
  [
    "a missing slot falls back on a variable",
    `I HAS A x ITZ 4, ${BOX}, box'Z x R 5, VISIBLE x`,
    { stdout: "5\n" },
  ],
  ["a long statement", `VISIBLE${' ""'.repeat(OPERANDS_PER_STEP)}`, { steps: 1 }],
  ["a longer statement", `VISIBLE${' ""'.repeat(OPERANDS_PER_STEP + 1)}`, { steps: 2 }],
  ["nested operators", `VISIBLE ${"SMOOSH ".repeat(OPERANDS_PER_STEP - 1)}1`, { stdout: "1\n", steps: 1 }],
  [
    "nested operators take steps as they end too",
    `I HAS A x ITZ "x", VISIBLE ${"SRS ".repeat(10 * OPERANDS_PER_STEP - 1)}x`,
    { stdout: "x\n", steps: 1 + 10 + 9 },
  ],
]);

testBodies([
  ["printing a TROOF", 'VISIBLE "a" WIN', { ...runtimeError("TROOF", 2, 13, "O RLY?"), stdout: "a" }],
  ["adding NOOB", "I HAS A x, SUM OF x AN 1", runtimeError("NOOB", 2, 12)],
  ["dividing by zero", "MOD OF 1 AN 0", runtimeError("zero", 2, 1)],
  ["dividing by nearly zero", "QUOSHUNT OF 1 AN 0.00000001", runtimeError("zero", 2, 1)],
  ["a misspelt variable", 'I HAS A count, VISIBLE ":{cuont}"', runtimeError('"cuont"', 2, 25, '"count"')],
  ["a keyword in lower case", "IM IN YR l\nGtfo\nIM OUTTA YR l", runtimeError('"Gtfo"', 3, 1, "capitals")],
  ["declaring twice", "I HAS A x, I HAS A x", runtimeError("already declared", 2, 20)],
  ["a slot twice", `${BOX}\nbox HAS A x, box HAS A x`, runtimeError("already has", 3, 24)],
  ["a missing slot", `${BOX}, box HAS A name\nbox'Z nane`, runtimeError("no slot", 3, 1, '"name"')],
  ["a slot of a number", "I HAS A x ITZ 1\nx'Z y", runtimeError("got a NUMBR", 3, 1)],
  [
    "a slot without ME",
    `${BOX}, box HAS A n\nHOW IZ box f, n, IF U SAY SO, box IZ f MKAY`,
    runtimeError('"n"', 3, 15, "ME'Z"),
  ],
  ["no ME", "ME'Z x", runtimeError("no ME", 2, 1)],
  ["too few arguments", "HOW IZ I f YR a, IF U SAY SO\nI IZ f MKAY", runtimeError("takes 1 argument", 3, 1)],
  ["calling a number", "I HAS A f ITZ 1\nI IZ f MKAY", runtimeError("no function", 3, 1)],
  ["a misspelt statement", 'VISABLE "hi"', syntaxError("Expected", 2, 9, '"VISIBLE"')],
  ["a statement in lower case", "I has a x", syntaxError("Expected", 2, 3, "capitals: HAS A")],
  ["a misspelt operator", "I HAS A x ITZ PRODUCT OF 1 AN 2", syntaxError("Expected", 2, 23, '"PRODUKT OF"')],
  [
    "a misspelt operator that is printed",
    "VISIBLE PRODUCT OF 1 AN 2",
    runtimeError('"PRODUCT"', 2, 9, '"PRODUKT OF"'),
  ],
  ["no question mark", "1, O RLY\nYA RLY\nOIC", syntaxError("Expected", 2, 6, '"O RLY?"')],
  [
    "a condition on the line of O RLY?",
    "BOTH SAEM 1 AN 1 O RLY?",
    syntaxError("end of the statement", 2, 18, "comma"),
  ],
  ["no YA RLY", "1, O RLY?\nVISIBLE 1\nOIC", syntaxError("Expected YA RLY", 3, 1)],
  ["no OIC", "1, O RLY?\nYA RLY", syntaxError("never closed", 2, 4, "Add OIC")],
  ["no A after HAS", "I HAS x ITZ 1", syntaxError("Expected", 2, 3, '"HAS A"')],
  ["a loop's end in English", "IM IN YR l\nIM OUT OF YR l", syntaxError("Expected", 3, 4, "IM OUTTA YR")],
  [
    "a name in capitals is no misspelling",
    "I HAS A NAME ITZ 1 2",
    syntaxError("Expected", 2, 20, "own line"),
  ],
  ["a stray OIC", "OIC", syntaxError("no O RLY? or WTF?", 2, 1)],
  ["the wrong label", "IM IN YR a\nIM OUTTA YR b", syntaxError('called "a"', 3, 13)],
  ["a test with no counter", "IM IN YR a TIL WIN\nIM OUTTA YR a", syntaxError("UPPIN", 2, 12)],
  ["a repeated case", "1, WTF?, OMG 1, OMG 1, OIC", syntaxError("earlier OMG", 2, 21)],
  ["a case that varies", '1, WTF?, OMG ":{x}", OIC', syntaxError("fixed value", 2, 14)],
  ["the older way to define a function", "HOW DUZ I f", syntaxError("Expected", 2, 5, "HOW IZ I")],
  ["an operator of another language", "x = 1", syntaxError('"="', 2, 3, "Operators are words")],
  ["curly quotes", "VISIBLE “hi”", syntaxError("not a word", 2, 9, "curly")],
  ["a curly closing quote", 'VISIBLE "hi”', syntaxError("no closing quote", 2, 9, "curly")],
  ["a colon before the closing quote", 'VISIBLE "Name:"!', syntaxError("no closing quote", 2, 9, '::"')],
  ["a sad face", 'VISIBLE "oh :("', syntaxError("has no )", 2, 13, "(::)")],
  ["a surrogate", 'VISIBLE ":(D800)"', syntaxError("character", 2, 10)],
  ["a Unicode name", 'VISIBLE ":[EURO SIGN]"', syntaxError("Unicode names", 2, 10, ":(20AC)")],
  ["an unclosed comment", "OBTW", syntaxError("never closed", 2, 1, "TLDR")],
  ["an empty line after dots", "VISIBLE 1 ...\n", syntaxError("next line is empty", 2, 11)],
]);

test("variables, BUKKITs and text fill the memory exactly, and a shared BUKKIT counts once", () => {
  const source = program(`${BOX}, I HAS A same ITZ box, box HAS A ab ITZ "cde"`);
  const bytes = 2 * VARIABLE_BYTES + BUKKIT_BYTES + SLOT_BYTES + 2 * "abcde".length;
  expect(execute("lolcode", source, { maxMemoryBytes: bytes }).status).toBe("ok");
  expect(execute("lolcode", source, { maxMemoryBytes: bytes - 1 }).status).toBe("memory_limit");
});

test.each([
  ["cycles", `${BOX}, I HAS A kid ITZ LIEK A box, box HAS A kid ITZ kid`],
  ["made names", 'I HAS A SRS i ITZ "text"'],
  ["calls", "HOW IZ I f YR a, FOUND YR a, IF U SAY SO, SMOOSH i I IZ f YR i MKAY MKAY"],
])("%s that are dropped give their memory back", (_, body) => {
  expect(execute("lolcode", program(repeat(2000, body)), { maxMemoryBytes: 1000 }).status).toBe("ok");
});

test.each([
  ["recursion", "HOW IZ I f, I IZ f MKAY, IF U SAY SO, I IZ f MKAY"],
  ["a text", `I HAS A s ITZ "ab", ${repeat(99, "s R SMOOSH s s")}`],
  ["a chain of parents", `${BOX}, ${repeat(-1, "I HAS A kid ITZ LIEK A box, box R kid")}`],
  [
    "texts that wait in one statement",
    `I HAS A s ITZ "ab", ${repeat(15, "s R SMOOSH s s")}, ${"DIFFRINT SMOOSH s s MKAY ".repeat(9)} 1`,
  ],
])("%s meets the memory limit", (_, body) => {
  expect(execute("lolcode", program(body), { maxMemoryBytes: 2 ** 20 }).status).toBe("memory_limit");
});

test("expressions and blocks nest deeper than JavaScript's stack", () => {
  const depth = 6000;
  const inner = `VISIBLE ${"SUM OF 1 ".repeat(depth)}0\n`;
  const source = program(`${"1,O RLY?,YA RLY\n".repeat(depth)}${inner}${"OIC\n".repeat(depth)}`);
  expect(execute("lolcode", source).stdout).toBe(`${depth}\n`);
});

test("a long list of BUKKITs survives a snapshot", () => {
  const grow = "I HAS A node ITZ A BUKKIT, node HAS A next ITZ box, node HAS A n ITZ i, box R node";
  const source = program(`${BOX}, ${repeat(20_000, grow)}, VISIBLE box'Z next'Z n`);
  const snapshot = deserialize(serialize(executeUpTo("lolcode", source, 99_000).snapshot()));
  const resumed = startExecution("lolcode", source, { snapshot });
  while (resumed.run(2000).kind === "out_of_fuel");
  expect(Buffer.from(resumed.host.output.collect()).toString()).toBe("19998\n");
});

test("the view shows the variables in reach, slots and calls", () => {
  const body = `${BOX}, box HAS A self ITZ box, I HAS A x ITZ 1.5, HOW IZ I f YR x, x, IF U SAY SO, I IZ f YR "hi" MKAY`;
  const { panels } = executeUpTo("lolcode", program(body), 5).inspect();
  const rows = panels.map(({ title, cells }) => [
    title,
    ...cells.map(({ label, value }) => `${label ?? ""}=${value}`),
  ]);
  expect(rows).toEqual([
    ["Variables", "box=BUKKIT of 1 slot", "f=FUNKSHUN", "IT=NOOB", 'x="hi"'],
    ["Slots of box", "self=BUKKIT of 1 slot"],
    ["Calls", "=f"],
  ]);
});

test("a made name is not deleted each time that its variable ends, but unused ones do not pile up", () => {
  const names = new Names();
  for (let index = 0; index < 1000; index++) names.made(`held${index}`).innermost = index;
  const looping = names.made("looping");
  names.release(looping);
  expect(names.made("looping")).toBe(looping);
  for (let index = 0; index < 1000; index++) names.release(names.made(`passing${index}`));
  expect([names.find("looping"), names.find("passing0")]).toEqual([undefined, undefined]);
  expect(names.find("held7").innermost).toBe(7);
});
