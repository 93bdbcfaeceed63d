import { describe, expect, test } from "vitest";
import { readRunRequest } from "../../src/commands/programs/find-program.js";
import { readCommand } from "../../src/commands/read-command.js";

/** F stands for three backticks. */
const read = (text) => readRunRequest(text.replaceAll("F", "```"));

test.each([
  ["/run lain", { name: "run", text: " lain" }],
  [" ./Run\nx", { name: "run", text: "\nx" }],
  ["/run```a```", { name: "run", text: "```a```" }],
  ["<@7> run x", { name: "run", text: " x" }],
  ["<@!7>/help", { name: "help", text: "" }],
  ["<@7>", { name: "", text: "" }],
  ["<@7> 42", undefined],
  ["<@8> run x", undefined],
  ["/ run", undefined],
  ["/run/lock", undefined],
  ["try /run", undefined],
  ["look\n./run ```a```", { name: "run", text: " ```a```" }],
  ["type\n./run and then a block", undefined],
  ["```\n./run lain\n``` ```", undefined],
])("the command in %j", (content, command) => {
  expect(readCommand(content, ["7", undefined])).toEqual(command);
});

describe("the language", () => {
  test.each([
    [" LAIN FaF", "lain"],
    ["\nlainFaF", "lain"],
    ["FAeav\naF", "aeav"],
    [" ln FaF", "lnlang"],
    [" aeav Flain\naF", "aeav"],
    [" this please Flain\naF", "lain"],
  ])("of %j", (text, id) => {
    expect(read(text).language.id).toBe(id);
  });
});

describe("the source", () => {
  test.each([
    ["blank lines are kept", "F\n\n a \n\nF", "\n a \n\n"],
    ["also after a tag", "Flain\n\na\nF", "\na\n"],
    ["a highlighter is a tag", "Ftxt\naF", "a"],
    ["an unknown word is code", "Fhello\naF", "hello\na"],
    ["so is a number", "F42\naF", "42\na"],
    ["and an indented name", "F  txt\naF", "  txt\na"],
    ["and a name alone", "FlainF", "lain"],
    ["and one on the second line", "F\ntxt\naF", "txt\na"],
    ["a final backtick is code", "Fa`F", "a`"],
  ])("%s", (_name, block, source) => {
    expect(read(` lain ${block}`).source).toBe(source);
  });
});

describe("the input", () => {
  test.each([
    ["", undefined],
    [" \n", undefined],
    [" 5", "5\n"],
    ["\n a\n\nb", " a\n\nb\n"],
    ["\n\na", "\na\n"],
    ["\nwith\nF\n a \nF", " a \n"],
  ])("after the block: %j", (after, input) => {
    expect(read(` lain FxF${after}`).input).toBe(input);
  });
});

test.each([
  ["", "no code block"],
  [" lain", "no code block"],
  [" lain Fa", "not closed"],
  [" FaF", "Which language"],
  [" Ftxt\naF", "Which language"],
  [" aeva FaF", 'Did you mean "aeav"?'],
  [` ${"x".repeat(2000)} FaF`, `"${"x".repeat(40)}…". The languages are lain, aeav, lnlang`],
])("what is wrong, case %#", (text, problem) => {
  expect(read(text).problem).toContain(problem);
});
