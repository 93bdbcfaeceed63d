import { parse } from "discord-markdown-parser";
import { describe, expect, test } from "vitest";
import { renderClosedPrompt, renderLive, renderReply } from "../../src/commands/runs/render.js";
import { toPlainText } from "../../src/debugger/screen/rows.js";
import { FULL_SIZE, screenOf } from "../../src/debugger/screen/screen.js";
import { MAX_SHOWN_LINES, toPayload } from "../../src/discord/draft.js";
import { codeBlock, markdown } from "../../src/discord/markdown.js";
import { BRIEF_ROWS } from "../../src/discord/output-block.js";
import { withoutFiles } from "../../src/discord/refusals.js";
import { PHONE_COLUMNS } from "../../src/text/phone.js";
import { frameAt } from "../support/debugging.js";

const HALTED = { kind: "halted" };
const AT_LIMIT = { kind: "failed", status: "step_limit", diagnostic: { message: "It ran on." } };

const replyOf = (output, ending) => ({
  output: Buffer.from(output),
  ending,
  warnings: [],
  language: "brainfuck",
  steps: 1,
  cpu_ms: 1,
  source_bytes: 1,
  expires_at: null,
});
/** The parser drops what Discord drops, so this is the text that a person sees. */
const seenIn = (content) => parse(content).find(({ type }) => type === "codeBlock").content;
const seen = (draft) => seenIn(toPayload(draft).body.content);
const numbered = (count) => Array.from({ length: count }, (_, index) => `${index + 1}\n`).join("");

describe("blank lines", () => {
  test.each([
    ["\ncba", "↵\ncba"],
    ["\n\ncba\n", "↵\n↵\ncba"],
    [" \na", " ↵\na"],
    ["a\n\nb\n", "a\n\nb"],
    ["a\n\n\n", "a\n↵\n↵"],
  ])("of %j are seen as %j, which needs no file", (output, shown) => {
    const draft = renderReply(replyOf(output, HALTED));
    expect([seen(draft), toPayload(draft).files]).toEqual([shown, []]);
  });

  test.each([renderReply, renderClosedPrompt, renderLive])(
    "are seen in a prompt or live message: %#",
    (render) => {
      expect(seen(render(replyOf("\ncba", null)))).toBe("↵\ncba");
    },
  );

  test("are seen at both ends of output that is shortened", () => {
    expect(seen(renderReply(replyOf(`\n${numbered(99)}\n`, HALTED)))).toMatch(/^↵\n1\n.*\n99\n↵$/s);
  });

  test("are seen in the debugger", () => {
    expect(toPlainText(screenOf(frameAt("lain", "\ncba\n;", 2), FULL_SIZE))).toMatch(/│ ↵\n\* │ cba$/);
  });

  test("stay at the start of any other code block", () => {
    expect(seenIn(codeBlock("\n\nx").text).split("\n")).toHaveLength(3);
  });
});

describe("runaway output", () => {
  const rowsOf = (text, width) =>
    text
      .split("\n")
      .map((line) => Math.ceil((Array.from(line.replace(/^⋯.*/, "-")).length * width) / PHONE_COLUMNS))
      .reduce((sum, rows) => sum + rows);

  test.each([
    ["one line", "a".repeat(100_000), 1],
    ["short lines", numbered(10_000), 1],
    ["long lines", `${"a".repeat(70)}\n`.repeat(100), 1],
    ["wide characters", "😀".repeat(5000), 2],
  ])(
    "in %s takes a few rows of a phone, however the run ends, and is attached whole",
    (_name, output, width) => {
      for (const ending of [HALTED, AT_LIMIT, null]) {
        const draft = renderReply(replyOf(output, ending));
        expect(rowsOf(seen(draft), width)).toBeLessThanOrEqual(BRIEF_ROWS);
        expect(seen(draft).isWellFormed()).toBe(true);
        expect(toPayload(draft).files.map(({ data }) => String(data))).toEqual([output]);
      }
      expect(rowsOf(seen(renderLive(replyOf(output))), width)).toBeLessThanOrEqual(BRIEF_ROWS);
    },
  );

  test.each([AT_LIMIT, { kind: "stopped" }])("is whole only while it is brief, after %j", (ending) => {
    expect(seen(renderReply(replyOf(numbered(BRIEF_ROWS), ending)))).toBe(numbered(BRIEF_ROWS).trim());
    const longer = replyOf(numbered(BRIEF_ROWS + 1), ending);
    expect(seen(renderReply(longer))).toBe("1\n2\n3\n4\n5\n⋯ (shortened) ⋯\n8\n9\n10\n11\n12");
    // Closing a message keeps its file, so it must keep its block too.
    expect(seen(renderClosedPrompt(longer))).toBe(seen(renderReply(longer)));
  });

  test("fills the message where no file can hold the rest", () => {
    const draft = withoutFiles(renderReply(replyOf(numbered(100), AT_LIMIT)), markdown`No files.`);
    expect(seen(draft).split("\n")).toHaveLength(MAX_SHOWN_LINES);
  });
});
