import { expect, test } from "vitest";
import { commandList } from "../../src/playground/stand-in/command-schemas.js";
import { interactionResponse, messageBody } from "../../src/playground/stand-in/schemas.js";

const letters = (count) => "a".repeat(count);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(`n${index}`));
const option = (fields) => ({ type: 3, name: "a", description: "a", ...fields });
const choices = (count, name = "a") => times(count, (value) => ({ name, value }));
const input = (fields) => ({
  type: 18,
  label: "a",
  component: { type: 4, custom_id: "a", style: 1, ...fields },
});
const select = (fields) => ({ type: 3, custom_id: "a", options: [{ label: "a", value: "a" }], ...fields });

const command = (fields) => commandList.safeParse([{ name: "a", description: "a", ...fields }]);
const options = (...all) => command({ options: all });
const modal = (fields) =>
  interactionResponse.safeParse({
    type: 9,
    data: { custom_id: "a", title: "a", components: [input()], ...fields },
  });
const row = (...components) => messageBody.safeParse({ components: [{ type: 1, components }] });

/** A command whose names, descriptions and values come to `count` characters. */
function commandOfLength(count) {
  const full = { name: letters(100), value: letters(60) };
  const filled = (name, last) => option({ name, choices: [...Array(24).fill(full), last] });
  const lengthWithoutLastValue = 2 + 2 * 2 + 49 * 160 + 100;
  return options(filled("a", full), filled("b", { ...full, value: letters(count - lengthWithoutLastValue) }));
}

test.each([
  ["a command's name", 32, (count) => command({ name: letters(count) })],
  ["a command's description", 100, (count) => command({ description: letters(count) })],
  ["a command's texts", 8000, commandOfLength],
  ["options", 25, (count) => options(...times(count, (name) => option({ name })))],
  ["choices", 25, (count) => options(option({ choices: choices(count) }))],
  ["menu commands", 15, (count) => commandList.safeParse(times(count, (name) => ({ type: 3, name })))],
  [
    "suggestions",
    25,
    (count) => interactionResponse.safeParse({ type: 8, data: { choices: choices(count) } }),
  ],
  [
    "a suggestion's name",
    100,
    (count) => interactionResponse.safeParse({ type: 8, data: { choices: choices(1, letters(count)) } }),
  ],
  ["a modal's title", 45, (count) => modal({ title: letters(count) })],
  ["a modal's parts", 5, (count) => modal({ components: times(count, (id) => input({ custom_id: id })) })],
  ["a label", 45, (count) => modal({ components: [{ ...input(), label: letters(count) }] })],
  ["a prefill", 4000, (count) => modal({ components: [input({ value: letters(count) })] })],
  [
    "a select's options",
    25,
    (count) => row(select({ options: times(count, (value) => ({ label: "a", value })) })),
  ],
])("%s: %i is taken, and one more is not", (_name, limit, parse) => {
  expect([parse(limit).success, parse(limit + 1).success]).toEqual([true, false]);
});

test.each([
  ["lower case", command({ name: "Run" })],
  ["Required options come first", options(option(), option({ name: "b", required: true }))],
  ["name may appear only once", options(option(), option())],
  ["Autocomplete excludes choices", options(option({ autocomplete: true, choices: choices(1) }))],
  ["the type of its option", options(option({ type: 4, choices: choices(1) }))],
  ["does not have that field", options(option({ min_value: 1 }))],
  ["cannot stand beside", options(option({ type: 1 }), option({ name: "b" }))],
  ["A group holds subcommands", options(option({ type: 1, options: [option({ type: 1 })] }))],
  ["A select fills its row", row(select(), select({ custom_id: "b" }))],
  ["does not fit the options", row(select({ max_values: 2 }))],
  ["a label or an emoji", row({ type: 2, style: 1, custom_id: "a" })],
  ["custom id may appear only once", modal({ components: [input(), input()] })],
  ["may be disabled", modal({ components: [input(select({ disabled: true }))] })],
  ["needs at least one value", modal({ components: [input({ type: 19, min_values: 0 })] })],
  ["must show something", messageBody.safeParse({ embeds: [{ color: 1 }] })],
])("refused: %s", (reason, { error }) => {
  expect(error.issues[0].message).toContain(reason);
});
