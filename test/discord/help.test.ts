import { describe, expect, test } from "vitest";
import { cheatSheet, listLanguages } from "../../src/commands/help/languages.js";
import { findTopic, renderTopic, TOPICS } from "../../src/commands/help/topics.js";
import { SLASH_COMMANDS } from "../../src/commands/index.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";
import { readLimits } from "../../src/settings/limits.js";
import { PHONE_COLUMNS } from "../../src/text/phone.js";
import { execute } from "../support/execute.js";

const contentOf = (draft) => toPayload(draft).body.content;
/** Nobody can type a picture, and no loop in Malbolge fits a message. */
const WITHOUT_SAMPLE = ["piet", "malbolge"];

describe.each(LANGUAGES.map((language) => [language.id, language]))(
  "the cheat sheet of %s",
  (id, language) => {
    const { sample } = language.cheatSheet;

    test("fits one message", () => {
      expect(contentOf(cheatSheet(language, readLimits({}))).length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
    });

    test.skipIf(WITHOUT_SAMPLE.includes(id))("has a sample that prints what the sheet says", () => {
      const result = execute(id, sample.source, { input: sample.input ?? "" });
      expect(result).toMatchObject({ status: "ok", stdout: sample.output, warnings: [] });
    });
  },
);

test("a backtick on a cheat sheet is a real one, which can be copied", () => {
  expect(contentOf(cheatSheet(findLanguage("befunge93"), readLimits({})))).toContain("`!` `` ` ``");
});

test("the list of languages has each one once, in one message", () => {
  const content = contentOf(listLanguages());
  expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
  expect([...content.matchAll(/· `(.+)`$/gm)].map(([, id]) => id).sort()).toEqual(
    LANGUAGES.map(({ id }) => id).sort(),
  );
});

test.each(TOPICS)("the topic $name fits one message, and names only commands that exist", (topic) => {
  const paths = SLASH_COMMANDS.flatMap(({ name, options = [] }) => [
    name,
    ...options.map((option) => `${name} ${option.name}`),
  ]);
  const commandIds = new Map(paths.map((path) => [path, "1".repeat(20)]));
  const content = contentOf(renderTopic(topic, { profile: { commandIds }, limits: readLimits({}) }));
  expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
  expect(content).not.toContain("`/");
  expect(paths).toEqual(expect.arrayContaining([...content.matchAll(/<\/(.+?):/g)].map(([, path]) => path)));
  expect([topic.name, ...topic.otherNames].filter(findLanguage)).toEqual([]);
});

test("the topic of input gives the time for a plain message that the operator has set", () => {
  const topicWith = (seconds) =>
    contentOf(renderTopic(findTopic("input"), { limits: readLimits({ TARPIT_FOLLOW_UP_SECONDS: seconds }) }));
  expect(topicWith("45")).toContain("For 45 seconds after a prompt");
  expect(topicWith("0")).not.toContain("plain message");
});

test("no sample of a grid wraps on a phone", () => {
  const grids = LANGUAGES.filter(({ drawn }) => drawn).flatMap(
    ({ cheatSheet }) => cheatSheet.sample?.source ?? [],
  );
  expect(grids.length).toBeGreaterThan(1);
  expect(grids.flatMap((grid) => grid.split("\n")).filter((line) => line.length > PHONE_COLUMNS)).toEqual([]);
});
