import { describe, expect, test } from "vitest";
import { execute, runtimeError, testPrograms } from "../support/execute.js";

/** Prints a variable, by writing it over the line that follows. */
const show = (name) => `line # ${name};\n?`;

describe("LAIN text", () => {
  testPrograms("lain", [
    ["an empty program", "", { stdout: "", steps: 0 }],
    ["blank lines are lines", "\n a \n\n", { stdout: "\n a \n\n", steps: 3 }],
    ["a final newline adds no line", "a\n", { stdout: "a\n", steps: 1 }],
    ["curly quotes and no-break spaces print", "“a\u00a0b”", { stdout: "“a\u00a0b”\n" }],
    ["a mark and CRLF are dropped", "\ufeffa\r\nb\r\n", { stdout: "a\nb\n", steps: 2 }],
    ["a comment may hold anything", '; "\nx = 1; goto 0; "', { stdout: "", steps: 2 }],
  ]);
});

describe("LAIN values", () => {
  testPrograms("lain", [
    ["text that spells an integer adds", `x = "-4" + "007";\n${show("x")}`, { stdout: "3\n" }],
    ["other text joins", `x = 4 + " 1";\n${show("x")}`, { stdout: "4 1\n" }],
    ["empty text is no integer", `x = "" + 1;\nx = x + "";\n${show("x")}`, { stdout: "1\n" }],
    [
      "a join can spell an integer",
      `x = "-" + 4;\nx = x + "";\nx = "" + x;\nx = x + 1;\n${show("x")}`,
      { stdout: "-3\n" },
    ],
    [
      "text can give way to an integer",
      `x = "a" + 1;\nx = "02";\nx = x + 1;\n${show("x")}`,
      { stdout: "3\n" },
    ],
    ["a literal keeps its spelling", `x = 007;\n${show("x")}`, { stdout: "007\n" }],
    ["minus zero is zero", `x = "-0" min 5;\n${show("x")}`, { stdout: "0\n" }],
    ["min and max", `x = -2 max -9;\nx = x min 3;\n${show("x")}`, { stdout: "-2\n" }],
    ["past 2^53", `x = -9007199254740991 - 2;\n${show("x")}`, { stdout: "-9007199254740993\n" }],
    ["and back", "x = 9007199254740993 - 9007199254740990;\ngoto x;\nno\nyes", { stdout: "yes\n" }],
    ["# is the next line", `\nx = #;\n${show("x")}`, { stdout: "\n2\n" }],
    ["a no-break space separates tokens", `x\u00a0=\u00a01;\n${show("x")}`, { stdout: "1\n" }],
    ["names of JavaScript's own", `toString = 1;\n${show("toString")}`, { stdout: "1\n" }],
  ]);
});

describe("LAIN control", () => {
  testPrograms("lain", [
    ["goto far past the end", "goto 99999999999999999999;\nno", { stdout: "", steps: 1 }],
    ["a quoted number is a label", 'goto "1";\nno\n:1;\nyes', { stdout: "yes\n" }],
    ["a variable that spells one is a line", 'x = "3";\ngoto x;\n:3\nyes', { stdout: "yes\n" }],
    ["the first label wins", 'goto "a b";\nno\n  : a b ;\none\n:a b;\ntwo', { stdout: "one\ntwo\n" }],
    ["a missing label falls through", 'goto "x";\nyes', { stdout: "yes\n" }],
    [
      "a label can be erased",
      'goto "a";\n:a;\nline 1 "gone";\ngoto "a";\nend',
      { stdout: "end\n", steps: 5 },
    ],
    ["a label can be added later", 'goto "a";\nline 4 ":a;";\ngoto "a";\nno\nno\nyes', { stdout: "yes\n" }],
    ["the same text on two lines", "x = #;\nx = #;\nline 3 x;\n?", { stdout: "2\n" }],
    ["a line rewrites itself", 'line 0 "goto 2;";\ngoto 0;\nend', { stdout: "end\n", steps: 4 }],
    ["a semicolon only in quotes", 'line 1 "goto 3;"\n?\nno\nyes', { stdout: "yes\n" }],
    ["a bad line that never runs", "goto 2;\n= = =;", { stdout: "" }],
  ]);
});

describe("LAIN input", () => {
  testPrograms("lain", [
    ["is kept as typed", `x;\n${show("x")}`, { stdout: " 01 \n" }, { input: "\ufeff 01 \r\n" }],
    ["needs no final newline", `x;\n${show("x")}`, { stdout: "a\n" }, { input: "a" }],
    ["stops the program when it has ended", "x;\nno", { stdout: "", steps: 1, atEndOfInput: true }],
    ["must be UTF-8", "x;", runtimeError("not UTF-8", 1, 1, "Windows-1252"), { input: [0xe9, 10] }],
  ]);

  test("x=1; reads input, with one warning", () => {
    const { warnings } = execute("lain", "x=1;\ngoto 0;", { input: "a\nb\n" });
    expect(warnings).toMatchObject([{ message: 'This reads input into a variable named "x=1".', line: 1 }]);
  });
});

describe("LAIN errors", () => {
  testPrograms("lain", [
    ["a misspelt variable", "total = 1;\nx = totl;", runtimeError("no value", 2, 5, 'Did you mean "total"?')],
    ["a label without quotes", ":top;\ngoto top;", runtimeError("no value", 2, 6, 'goto "top";')],
    [
      "an operator without spaces",
      "a = 1;\nx = a+1;",
      runtimeError("no value", 2, 5, "a space on each side"),
    ],
    ["curly quotes", "x = “a”;", runtimeError("no value", 1, 5, "curly quotes: use plain ones")],
    ["curly quotes round words", "x = “a b”;", runtimeError("not an operator", 1, 8, "curly quotes")],
    ["a typographic dash", "x = 2 – 1;", runtimeError("not an operator", 1, 7, "minus sign")],
    ["a misspelt keyword", "gotp 1;", runtimeError("Expected =", 1, 6, '"goto"')],
    ["prose with a semicolon", "Well then; bye", runtimeError("Expected =", 1, 6, "semicolon is code")],
    ["an unclosed string", 'x = "a;', runtimeError("no closing quote", 1, 5)],
    ["a string against a name", 'x ="a";', runtimeError("a space on each side", 1, 4)],
    ["two operations", "x = 1 + 2 - 3;", runtimeError("Expected a semicolon", 1, 11, "one operation")],
    ["a missing value", "x = 1 +;", runtimeError("Expected a value", 1, 8)],
    ["max of text", 'x = 1 max "a";', runtimeError("Expected an integer", 1, 11)],
    ["assigning to #", "# = 1;", runtimeError("Only a variable", 1, 1)],
    ["reading into a literal", "5;", runtimeError("Only a variable", 1, 1)],
    ["a reserved word", "x = line;", runtimeError("reserved", 1, 5)],
    ["goto below 0", "goto -1;", runtimeError("no line", 1, 6)],
    ["line one past the end", 'line 1 "a";', runtimeError("no line", 1, 6, "0 to 0")],
  ]);

  test("an error shows the line as rewritten, with carets", () => {
    expect(execute("lain", 'kept\nline 2 "x = y + 1;";\n?')).toMatchObject({
      stdout: "kept\n",
      steps: 3,
      error: { line: 3, excerpt: "x = y + 1;\n    ^", remark: "LAIN's line 2, as rewritten" },
    });
  });
});

describe("habits from other languages", () => {
  test.each([
    ["if x > 0 goto 3;", "LAIN has no if"],
    ["IF(x) goto 3;", "LAIN has no if"],
    ['  if x == "a";', "LAIN has no if"],
    ["while n > 0;", "LAIN has no if"],
    ["print x;", "LAIN has no print"],
    ["if = 1 2;", "LAIN has +"],
  ])("%s gets a hint", (source, hint) => {
    expect(execute("lain", source).error.hint).toContain(hint);
  });

  test("an if with no semicolon prints itself with a warning, unless it is prose", () => {
    expect(execute("lain", "a\nif n > 0").warnings).toMatchObject([
      { line: 2, hint: expect.stringContaining("no if") },
    ]);
    expect(execute("lain", "if you like, go on\nif = 1;").warnings).toEqual([]);
  });
});
