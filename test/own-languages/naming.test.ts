import { describe, expect, test } from "vitest";
import {
  checkFields,
  fieldsOf,
  readSettingsFile,
  writeSettingsFile,
} from "../../src/commands/languages/fields.js";
import { findProgram } from "../../src/commands/programs/find-program.js";
import { MAX_NAME_LENGTH } from "../../src/interpreters/own/id.js";
import { findLanguage, LANGUAGES, languageOfId } from "../../src/interpreters/registry.js";
import { MAX_EXAMPLE_BYTES } from "../../src/languages/limits.js";
import { findNameProblem, nameOfFile, readExtension } from "../../src/languages/names.js";
import { vocabularyOf } from "../../src/languages/vocabulary.js";

const own = (name, extensions = []) => ({ ...languageOfId(`${name}@python.ab`), extensions });
const message = (text, ...fileNames) => ({
  text: text.replaceAll("F", "```"),
  files: fileNames.map((name) => ({ name, size: 1, url: "", contentType: null })),
});

describe("a name", () => {
  test.each(["moo", "Ook!", "C--", "F#", "my_lang", "L33t", "文言", "lua", "a".repeat(MAX_NAME_LENGTH)])(
    "%s is free",
    (name) => {
      expect(findNameProblem(name, [])).toBeUndefined();
    },
  );

  test.each([
    "",
    "a b",
    "a@b",
    "a:b",
    "a.py",
    "`a`",
    "*a*",
    "a__b",
    "-a",
    "a\u200b",
    "a\0",
    "a".repeat(MAX_NAME_LENGTH + 1),
    "TXT",
    "please",
  ])("%j is refused", (name) => {
    expect(findNameProblem(name, [])?.kind).toBe("problem");
  });

  test("no built-in name or alias can be taken, in any case or width", () => {
    const names = LANGUAGES.flatMap(({ id, name, aliases }) => [
      id,
      name,
      `${id.toUpperCase()}!`,
      ...aliases,
    ]);
    expect([...names, "ｌａｉｎ"].filter((name) => findNameProblem(name, []) === undefined)).toEqual([]);
  });

  test.each([
    ["lain.py", "lain.py"],
    ["SPOILER_my@lang (2).JS", "my-lang-2.js"],
    ["__.zip", "interpreter.zip"],
    [`${"a".repeat(300)}.wasm`, `${"a".repeat(MAX_NAME_LENGTH - 5)}.wasm`],
  ])("the attached file %s goes by %s", (fileName, name) => {
    expect(nameOfFile(fileName)).toBe(name);
  });

  test.each(["moo", ".MOO", "*.moo"])("the extension %s is .moo", (typed) => {
    expect(readExtension(typed)).toBe(".moo");
  });
});

describe("a server's names in a message", () => {
  const vocabulary = vocabularyOf([own("Ook!", [".ook"]), own("time"), own("lua")]);
  const read = (command, quoted) => findProgram(command, quoted, undefined, vocabulary);

  test.each([
    ["the first word wins over a built-in tag", [message("ook Flain\nxF")], "Ook!", "x"],
    ["and over a built-in extension", [message("Ook!", "a.lain")], "Ook!", { name: "a.lain" }],
    ["a tag names the language", [message("Fook!\nxF")], "Ook!", "x"],
    ["so does a highlighter's tag", [message("Flua\nxF")], "lua", "x"],
    ["an extension does too", [message("", "a.OOK")], "Ook!", { name: "a.OOK" }],
    ["code needs no backticks", [message("ook x y")], "Ook!", "x y"],
    ["a name on another language's fence is code", [message("chef Ftime\nxF")], "Chef", "time\nx"],
    [
      "a name in chatter does not disturb a built-in one",
      [message(""), message("first time in chef FxF")],
      "Chef",
      "x",
    ],
    ["a tag does not overrule what chatter meant", [message(""), message("my chef Flua\nxF")], "Chef", "x"],
    [
      "a file stays the input of a built-in program",
      [message("", "a.ook"), message("Flain\nxF")],
      "LAIN",
      "x",
    ],
  ])("%s", (_title, messages, name, source) => {
    expect(read(...messages)).toMatchObject({ kind: "found", language: { name }, source });
  });

  test("a name in chatter is asked about, and never decides", () => {
    expect(read(message(""), message("first time FxF"))).toMatchObject({
      kind: "problem",
      candidates: [{ name: "time" }],
    });
  });

  test("a server's language keeps its name when a release builds one in", () => {
    const shadowing = vocabularyOf([own("chef")]);
    for (const text of ["chef FxF", "Fchef\nxF"])
      expect(findProgram(message(text), undefined, undefined, shadowing).language.engine).toBe("python");
    expect(shadowing.all).not.toContain(findLanguage("chef"));
  });

  test("an id is never a name", () => {
    expect(vocabulary.named("time@python.ab")).toBeUndefined();
  });
});

describe("a language's fields", () => {
  test("come back whole from a settings file, even an example that is not text", () => {
    const fields = {
      description: "d",
      link: "https://a.example/",
      extension: ".x",
      example: "a\r\n\0\udcff",
      "example-input": "1\n",
      entry: "m.py",
      arguments: "-a 'b c'",
      "program-file": "p",
    };
    const { details, settings } = checkFields("moo", fields);
    expect(
      readSettingsFile("s", String(writeSettingsFile("moo", fieldsOf("moo", details, settings)))).fields,
    ).toEqual(fields);
  });

  test("the program's file follows the extension, unless it has a name of its own", () => {
    const { details, settings } = checkFields("Ook!", {});
    expect(settings.programFile).toBe("program.ook");
    expect(
      checkFields("Ook!", { ...fieldsOf("Ook!", details, settings), extension: "k" }).settings.programFile,
    ).toBe("program.k");
  });

  test("an example may be as large as the limit, and no larger", () => {
    const kinds = [0, 1].map(
      (excess) => checkFields("a", { example: "a".repeat(MAX_EXAMPLE_BYTES + excess) }).kind,
    );
    expect(kinds).toEqual(["checked", "problem"]);
  });

  test.each([
    ["<https://a.example/b>", "https://a.example/b"],
    ["esolangs.org/wiki/Ook!", "https://esolangs.org/wiki/Ook!"],
    ["https://a.example/?>`[x](y) ||", "https://a.example/?%3E%60[x](y)%20%7C%7C"],
    ["https://good.example@bad.example", undefined],
    ["file:///a", undefined],
    ["see the wiki", undefined],
  ])("the link %s is stored as %s", (link, stored) => {
    expect(checkFields("a", { link }).details?.link).toBe(stored);
  });

  test("a description is one line with no control characters", () => {
    expect(checkFields("a", { description: " a\n\0b " }).details.description).toBe("a b");
  });
});
