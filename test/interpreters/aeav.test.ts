import { describe, expect, test } from "vitest";
import { execute, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

describe("AEAV expressions", () => {
  testPrograms("aeav", [
    ["an empty program", " (nothing) ", { stdout: "", steps: 0 }],
    ["left to right", "out 2 + 3 mul 4 - 1 pow 2", { stdout: "361" }],
    ["division rounds down", 'out 7 div -2 out " " out 7 mod -2 out " " out 0 div -2', { stdout: "-4 -1 0" }],
    [
      "also when large",
      'x = -10 pow 21 sub 1 out x div 10 out " " out x mod 10',
      { stdout: "-100000000000000000001 9" },
    ],
    ["powers of 0, 1 and -1", "e = 10 pow 30 out 0 pow 0 out 1 pow e out -1 pow e add 0", { stdout: "111" }],
    ["text that spells an integer", 'out "007" add "-2"', { stdout: "5" }],
    ["len and rev stack", 'out rev len "0123456789" out rev "a😀b"', { stdout: "01b😀a" }],
    [
      "a variable assigned to itself doubles",
      "x = 12 x is x out x x = x add 0 out x",
      { stdout: "12121212" },
    ],
    ["appending to itself", 'x = "ab" x = $$ [x] out x', { stdout: "abab" }],
    ["interpolation", 'a = 1 out "[a][b][[a]]\\[a]\\q\\"\\\\"', { stdout: '1[b][1][a]\\q"\\' }],
    ["a string may span lines", 'out "a\nb"', { stdout: "a\nb" }],
    ["tokens need no spaces", 'x=1 if x<2 out"y"', { stdout: "y" }],
    ["a range of one, either sign", "out -3--3 out 4-4", { stdout: "-34" }],
  ]);

  test("a range gives every value in it, in either order, and no other", () => {
    const { stdout } = execute("aeav", 'loop 300 out 2--1 out " " ;loop');
    expect(new Set(stdout.trim().split(" "))).toEqual(new Set(["-1", "0", "1", "2"]));
  });

  test("seeds decide the numbers, and always will: stored runs replay from them", () => {
    const roll = (seed) => execute("aeav", 'out 1-1000 out " " out 1-100000000000000000000', { seed }).stdout;
    expect([0, 1, 2 ** 32 - 1].map(roll)).toMatchInlineSnapshot(`
      [
        "873 94910156303820084905",
        "152 31396377884284985063",
        "209 32704845618894279026",
      ]
    `);
  });
});

describe("AEAV conditions", () => {
  testPrograms("aeav", [
    ["integers compare as integers", 'if "010" = 10 out "a" if "9" < 10 out "b"', { stdout: "ab" }],
    [
      "other text by code point",
      'if "9a" > 10 out "a" if "😀" > "～" out "b" if "a" < "ab" out "c"',
      { stdout: "abc" },
    ],
    ["zero or empty", 'if "00" ! 1 out "a" if none ! 1 out "b" if " " ! 1 out "c"', { stdout: "ab" }],
    ["neither", 'if "a" & -1 out "a" if 1 & none out "b"', { stdout: "a" }],
    ["a skipped if skips nothing", 'if 1 = 2 if 1 = 2 out "a"', { stdout: "a", steps: 2 }],
    ["nothing to skip", "if 1 = 2", { steps: 1 }],
  ]);
});

describe("AEAV loops and functions", () => {
  testPrograms("aeav", [
    ["the count is evaluated once", "n = 2 loop n n = 9 out n ;loop", { stdout: "99", steps: 8 }],
    ["a negative count skips the body", "loop -1 out 1 ;loop", { stdout: "", steps: 1 }],
    ["a skipped opener runs once", "loop 2 if 1 = 2 loop 5 out 1 ;loop ;loop", { stdout: "11" }],
    ["a skipped closer leaves its loop only", "loop 2 loopi out 1 if 1 = 2 ;loopi ;loop", { stdout: "11" }],
    ["a skipped new is still defined", "if 1 = 2 new f out 1 ;f f", { stdout: "1", steps: 4 }],
    ["a function's closer always returns", "new f if 1 = 2 ;f f out 1", { stdout: "1", steps: 5 }],
    ["variables pass by reference", "new set (a) (b) (a) = (b) ;set set x 7 out x", { stdout: "7" }],
    ["through several calls", "new f (a) g (a) ;f new g (b) (b) = 3 ;g f x out x", { stdout: "3" }],
    ["anything else by value", "new f (a) (a) = 1 ;f x = 5 f x add 0 out x", { stdout: "5" }],
    ["parameters swap", "new f (a) (b) out (a) if (a) < (b) f (b) (a) ;f f 1 2", { stdout: "12" }],
    ["a parameter hides a global", 'a = 1 new f (a) out "[a]" out a ;f f 2 out a', { stdout: "221" }],
    ["any other letter is a comment", "new f (a) out (b) (a) ;f f 1 (a)", { stdout: "1" }],
    [
      "loops are per call",
      "new f (n) loop 2 out (n) if (n) > 0 f (n) sub 1 ;loop ;f f 1",
      { stdout: "100100" },
    ],
  ]);
});

describe("AEAV input", () => {
  testPrograms("aeav", [
    [
      "one statement reads two lines",
      "out _input_ sub _input_",
      { stdout: "5", steps: 1 },
      { input: "7\n2\n" },
    ],
    [
      "and stops if one is missing",
      "out _input_ sub _input_",
      { stdout: "", atEndOfInput: true },
      { input: "7\n" },
    ],
    ["a skipped read takes nothing", "if 1 = 2 x = _input_ out _input_", { stdout: "a" }, { input: "a\n" }],
  ]);
});

describe("AEAV errors", () => {
  testPrograms("aeav", [
    [
      "are found before anything runs",
      'out "a"\nloop 2',
      { ...syntaxError("never closed", 2, 1, ";loop"), stdout: "" },
    ],
    ["a mismatched closer", "new f loopi ;f", syntaxError('Expected ";loopi"', 1, 13)],
    ["a stray closer", ";loop", syntaxError("nothing to close", 1, 1)],
    ["curly quotes", "out “hi”", syntaxError("cannot read", 1, 5, "curly quotes: use plain ones")],
    ["one curly quote", 'out "a b”', syntaxError("no closing quote", 1, 5, "curly quotes")],
    ["a zero-width space", "out\u200b 1", syntaxError("cannot read", 1, 4, "zero-width")],
    ["a symbol for an operator", "out 2 * 3", syntaxError("cannot read", 1, 7, "mul")],
    ["a range of a variable", "out 1-n", syntaxError("cannot read", 1, 5, "two numbers")],
    ["subtraction without spaces", "x = n-1", syntaxError("Expected a statement", 1, 6, "To subtract")],
    ["an operator it lacks", "if 1 >= 2", syntaxError("no >=", 1, 6)],
    ["a misspelt keyword", 'lopi out "a"', syntaxError("not a statement", 1, 1, "Did you mean")],
    ["a reserved name", "len = 1", syntaxError("reserved", 1, 1)],
    ["a missing argument", "new f (a) (b) ;f f 1", syntaxError("2 arguments", 1, 21)],
    ["a second definition", "new f ;f new f ;f", syntaxError("already", 1, 14)],
    ["an unclosed comment", "(a note\n)", syntaxError("no closing parenthesis", 1, 1)],
    ["a misspelt variable", "score = 1\nout scoer", runtimeError("no value", 2, 5, 'Did you mean "score"?')],
    [
      "a misspelt argument",
      "new f (a) out a ;f count = 1 f coutn",
      runtimeError('"coutn"', 1, 15, '"count"'),
    ],
    ["adding text", 'out "a" + "b"', runtimeError("Expected an integer", 1, 5, "$$")],
    ["modulo zero", "out 1 mod 0", runtimeError("by zero", 1, 11)],
    ["a negative power", "out 2 pow -1", runtimeError("negative", 1, 11)],
    ["a count that is text", 'loop "a" ;loop', runtimeError("Expected an integer", 1, 6)],
  ]);

  test("a long line is cut around the carets", () => {
    const { error } = execute("aeav", `${"x = 1 ".repeat(50)}out "😀" out oops ${"x = 1 ".repeat(50)}`);
    const [text, carets] = error.excerpt.split("\n");
    expect(error.column).toBe(313);
    expect([...text].slice(carets.indexOf("^"), carets.length).join("")).toBe("oops");
    expect(text).toMatch(/^….{50,64}…$/u);
  });
});
