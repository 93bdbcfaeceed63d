import { expect, test } from "vitest";
import { MAX_HELP_SETTING_LENGTH, readSettings } from "../../src/settings/settings.js";

const tooLong = "https://example.org/".padEnd(MAX_HELP_SETTING_LENGTH + 1, "a");

test.each([
  ["TARPIT_PRIVACY_URL", "example.org/privacy", /must be a valid URL/],
  ["TARPIT_PRIVACY_URL", tooLong, /at most 200 characters/],
  ["TARPIT_CONTACT", tooLong, /at most 200 characters/],
])("%s refuses a value that /help could not show, case %#", (name, value, sentence) => {
  expect(() => readSettings({ [name]: value })).toThrow(sentence);
  expect(() => readSettings({ [name]: value })).toThrow(name);
});
