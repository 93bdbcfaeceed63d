import { expect, test } from "vitest";
import { renderDetails } from "../../src/commands/challenges/render/card.js";
import { DOUBLE, prepared } from "../support/challenges.js";

const { rules } = prepared(DOUBLE);
const filesOf = (statement) =>
  renderDetails({
    ...DOUBLE,
    statement,
    rules,
    id: "b",
    scoring: "bytes",
    deadline: new Date(9e12),
  }).files.map(({ name, data }) => [name, String(data)]);

test.each([
  "Start. ||secret|| End.",
  "Start. ||a secret\r\nof two lines|| and ||another secret||. End.",
  "Start. **||`secret`||**\n> ||https://example.com/secret|| End.",
  "Start. ||```\nsecret\n```|| End.",
])("Details has the spoilers of %j only in a covered file", (statement) => {
  const [[name, shown], covered] = filesOf(statement);
  expect(name).toBe("challenge.txt");
  expect(shown).toMatch(/Start\..*a spoiler.*End\..*Example 1/s);
  expect(shown).not.toContain("secret");
  expect(covered).toEqual(["SPOILER_statement.txt", statement]);
});

test.each(["a || b", "`a || b || c`", String.raw`\|\|a\|\|`])(
  "Details keeps %j, which has no spoiler",
  (statement) => {
    expect(filesOf(statement)).toEqual([["challenge.txt", expect.stringContaining(statement)]]);
  },
);
