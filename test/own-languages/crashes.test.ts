import { describe, expect, test } from "vitest";
import { reportOn } from "../../src/challenges/judge/trial.js";
import { renderVerdict } from "../../src/commands/challenges/render/verdict.js";
import { renderReply } from "../../src/commands/runs/render.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { markdown } from "../../src/discord/markdown.js";
import { failure } from "../../src/interpreters/kit/diagnostic.js";
import { MAX_SHOWN_CONTRIBUTIONS } from "../../src/runs/contributions.js";
import { standardErrorWarnings } from "../../src/runs/standard-error.js";

const LANGUAGE = `${"n".repeat(20)}@javascript.00`;

function answerTo({ message = "Error: no", traceback = "at f", errors = "", ...changes }) {
  const reply = {
    run_id: "r",
    number: 1,
    language: LANGUAGE,
    output: Buffer.from("out"),
    warnings: standardErrorWarnings(Buffer.from(errors)),
    ending: failure("runtime_error", { message, traceback }),
    steps: 2_000_000_000,
    cpu_ms: 12_000,
    source_bytes: 100_000,
    slot: null,
    notes: null,
    ...changes,
  };
  const { body, files } = toPayload(renderReply(reply));
  return { content: body.content, file: files.find(({ name }) => name.endsWith("error.txt")) };
}

describe.each(["*", "`", "|", "\x01", "😀"])("the longest crash made of %j", (character) => {
  const long = character.repeat(4000);
  const crash = { message: long.slice(0, 500), traceback: long };
  const shown = Array.from({ length: MAX_SHOWN_CONTRIBUTIONS }, (_, index) => ({
    number: 10_000 + index,
    authorId: "1".repeat(20),
    bytes: Buffer.from(long).subarray(0, 512),
    isLate: index > 9,
  }));
  const echo = { of: "source", bytes: Buffer.from("a".repeat(400)) };

  test.each([
    ["a run", {}],
    ["a run that shows its source", { echo }],
    ["a preview", { echo, notes: { preview: { proposalId: "p", hasExample: true } } }],
    ["an open run", { contributions: { shown, count: 100, lateCount: 50 } }],
  ])("fits %s, and loses no standard error", (_name, changes) => {
    for (const is_spoiler of [false, true]) {
      const parts = { ...crash, ...changes, is_spoiler, output: Buffer.from(long), errors: `${long}why` };
      const { content, file } = answerTo(parts);
      expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
      expect(content + file?.data).toContain("why");
    }
  });

  test("fits a verdict with its notes", () => {
    const output = `${long.slice(0, 50)}\n`.repeat(20);
    const result = { output, steps: 1, failure: failure("runtime_error", crash) };
    const report = reportOn("example 1", { input: long, output: `${output}a` }, result, true);
    const verdict = { kind: "failed_example", report };
    const entry = { number: 1, standing: "late", language: LANGUAGE, source: Buffer.from("a"), verdict };
    const draft = renderVerdict({ id: "c", title: "t".repeat(80) }, entry, [markdown`${"n".repeat(300)}`]);
    expect(toPayload(draft).body.content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
  });
});

test("an ordinary crash is shown whole, with no colour codes and no file", () => {
  const { content, file } = answerTo({ message: "\x1b[31mError: no\x1b[0m", errors: "why" });
  expect(content).toContain(
    "**Standard error**\n```\nwhy\n```\n**Runtime error**: Error: no\n```\nat f\n```",
  );
  expect(file).toBeUndefined();
});

test("standard error that is only white space is left out", () => {
  expect(answerTo({ errors: "\x1b[0m\n" }).content).not.toContain("Standard error");
});

test("tall standard error and a tall traceback are shortened to a screen", () => {
  const tall = "a\n".repeat(30);
  expect(answerTo({ errors: tall, traceback: tall }).content.split("\n").length).toBeLessThan(35);
});
