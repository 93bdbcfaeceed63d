import { expect, test } from "vitest";
import { renderClosedPrompt, renderLive } from "../../src/commands/runs/render.js";
import { toPayload } from "../../src/discord/draft.js";
import { withoutTerminalCodes } from "../../src/text/terminal-codes.js";

const PROMPT = Buffer.from("\x1b[1;30mName?\x1b[0m");
const runIn = (language, warnings = []) => ({
  language,
  output: PROMPT,
  warnings,
  ending: null,
  steps: 1,
  slot: null,
});

test.each([
  ["colours", "\x1b[38;5;9ma\x1b[m", "a"],
  ["the cursor", "\x1b[2J\x1b[1;1H\x1b[?25l\x1bca", "a"],
  ["a title and a link", "\x1b]0;title\x07\x1b]8;;https://a.example\x1b\\a\x1b]8;;\x1b\\", "a"],
  ["what tput writes", "\x1b7a\x1b(B\x1b[m\x1b8", "a"],
  ["a title that never ends", "\x1b]0;a\nb\x07", "\x1b]0;a\nb\x07"],
  ["bytes that are not text", "\x9b1m\xff\x1b[0m", "\x9b1m\xff"],
  ["an escape that starts no code", "\x1b[\n\x1b", "\x1b[\n\x1b"],
])("%s", (_name, written, shown) => {
  expect(withoutTerminalCodes(Buffer.from(written, "latin1")).toString("latin1")).toBe(shown);
});

test.each([renderClosedPrompt, renderLive])(
  "%o leaves out an interpreter's codes, but not a program's",
  (render) => {
    const { body, files } = toPayload(render(runIn("mine@javascript.00")));
    expect([body.content, files]).toEqual([expect.stringContaining("```\nName?\n```"), []]);
    expect(toPayload(render(runIn("brainfuck"))).body.content).toContain("␛[1;30mName?");
  },
);

test("standard error is shown without them", () => {
  const run = runIn("mine@python.00", [{ isStandardError: true, message: "\x1b[31mBad line\x1b[0m" }]);
  expect(toPayload(renderClosedPrompt(run)).body.content).toContain("```\nBad line\n```");
});
