import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";

const MAX_CHEAT_SHEET_CHARACTERS = 1500;
const repeated = (items) => items.filter((item, index) => items.indexOf(item) !== index);

test("no name and no extension belongs to two languages", () => {
  expect(repeated(LANGUAGES.flatMap(({ id, aliases }) => [id, ...aliases]))).toEqual([]);
  expect(repeated(LANGUAGES.flatMap(({ extensions }) => extensions))).toEqual([]);
});

test.each(LANGUAGES)("$id is found by every name that it is shown under", (language) => {
  for (const name of [language.id, language.name, ...language.aliases])
    expect(findLanguage(name)).toBe(language);
});

test.each(LANGUAGES)("$id has extensions, a page and a cheat sheet that fits a message", (language) => {
  const { commands, step, endOfInput } = language.cheatSheet;
  expect(language.extensions.join()).toMatch(/^\.[a-z0-9]+(,\.[a-z0-9]+)*$/);
  expect(existsSync(`docs/languages/${language.id}.md`)).toBe(true);
  expect([commands.length, step.length, endOfInput.length]).not.toContain(0);
  expect([...commands.flat(), step, endOfInput].join("  ").length).toBeLessThan(MAX_CHEAT_SHEET_CHARACTERS);
});
