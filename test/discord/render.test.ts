import { parse } from "discord-markdown-parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { renderClosedPrompt, renderLive, renderReply } from "../../src/commands/runs/render.js";
import { MAX_CONTENT_LENGTH, MAX_SHOWN_LINES, toPayload } from "../../src/discord/draft.js";
import { CODE_BLOCK_OVERHEAD, markdown } from "../../src/discord/markdown.js";
import { locateInLine } from "../../src/interpreters/kit/diagnostic.js";
import { quote } from "../../src/interpreters/kit/text.js";

const RUNS = { seed: 1, numRuns: 500 };
const PLAIN = ["text", "twemoji"];
const TRICKS = [
  "`",
  "```",
  "\n",
  "@everyone",
  "<@1>",
  "😀",
  "\0",
  "\x1b[31m",
  "\u202e",
  "**",
  "||",
  "\\",
  "-# ",
  "> ",
  "[a](https://a.b)",
  " ",
  "_",
];
const tricky = (maxLength) =>
  fc.array(fc.constantFrom(...TRICKS, "word"), { maxLength, size: "max" }).map((parts) => parts.join(""));
const show = (output) => toPayload({ output: Buffer.from(output), lines: [] });

describe("output", () => {
  test.each([
    ["characters", (extra) => "a".repeat(MAX_CONTENT_LENGTH - CODE_BLOCK_OVERHEAD + extra)],
    ["lines", (extra) => "a\n".repeat(MAX_SHOWN_LINES + extra)],
  ])("is whole at the most %s, and shortened and attached one past", (_name, make) => {
    expect(show(make(0))).toMatchObject({
      body: { content: expect.not.stringContaining("shortened") },
      files: [],
    });
    expect(show(make(1))).toMatchObject({
      body: { content: expect.stringContaining("shortened") },
      files: [{ data: Buffer.from(make(1)) }],
    });
  });

  test.each([
    ["backticks", "a```b", "```\na`\u200b`\u200b`b\n```"],
    ["controls", "\0\x1b[0m\u202e", "```\n␀␛[0m\ufffd\n```"],
    ["invalid UTF-8", [0x61, 0xff], "```\na\ufffd\n```"],
    ["only spaces", "  ", "*Only white space (2 bytes).*"],
  ])("with %s is made safe, and attached as it was", (_name, output, content) => {
    expect(show(output)).toMatchObject({ body: { content }, files: [{ data: Buffer.from(output) }] });
  });
});

test("interpolated text is only ever text to a Markdown parser", () => {
  fc.assert(
    fc.property(tricky(10), (text) => {
      const nodes = parse(markdown`${text}.`.text);
      expect(nodes.filter(({ type }) => !PLAIN.includes(type))).toEqual([]);
    }),
    RUNS,
  );
});

test("any reply fits Discord's limit, keeps its ending, and keeps users' text inside its blocks", () => {
  const diagnostic = tricky(60).map((text) => {
    const line = `x${text.replaceAll("\n", "")}`;
    return {
      message: quote(text),
      hint: quote(text),
      ...locateInLine(line, 1, { start: 0, end: line.length }),
    };
  });
  fc.assert(
    fc.property(
      tricky(1500),
      fc.array(diagnostic, { maxLength: 3 }),
      diagnostic,
      (output, warnings, error) => {
        const ending = { kind: "failed", status: "runtime_error", diagnostic: error };
        const reply = {
          output: Buffer.from(output),
          warnings,
          ending,
          language: "lain",
          steps: 1,
          cpu_ms: 1,
          source_bytes: 1,
        };
        const { content, allowed_mentions } = toPayload(renderReply(reply)).body;
        expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
        expect(content.isWellFormed()).toBe(true);
        expect(content).toMatch(
          /\*\*Runtime error\*\*.*\n-# LAIN · runtime error · 1 step · 1 ms · 1 byte$/s,
        );
        expect(allowed_mentions).toEqual({ parse: [] });
        const ours = /^(Warning|Runtime error|Only white space.*|LAIN · .*)$/;
        const styled = parse(content).filter(({ type }) => ![...PLAIN, "br", "codeBlock"].includes(type));
        for (const node of styled) expect(node.content.map((part) => part.content).join("")).toMatch(ours);
      },
    ),
    RUNS,
  );
});

test("a live message and a closed prompt fit too, under any echo of a program or its input", () => {
  const echo = fc.record({ of: fc.constantFrom("source", "input"), bytes: tricky(100).map(Buffer.from) });
  fc.assert(
    fc.property(
      tricky(1500),
      echo,
      fc.constantFrom(renderLive, renderClosedPrompt),
      (output, shown, render) => {
        const run = {
          output: Buffer.from(output),
          echo: shown,
          warnings: [],
          ending: null,
          language: "lain",
          steps: 1,
        };
        const { content } = toPayload(render(run)).body;
        expect([content.length <= MAX_CONTENT_LENGTH, content.isWellFormed()]).toEqual([true, true]);
        const ours = /^(Running…|Program|Output|Input: |Only white space.*|LAIN · .*)$/;
        const styled = parse(content).filter(({ type }) => ![...PLAIN, "br", "codeBlock"].includes(type));
        for (const { content: parts } of styled)
          expect(parts.flatMap((part) => (part.type === "inlineCode" ? [] : part.content)).join("")).toMatch(
            ours,
          );
      },
    ),
    RUNS,
  );
});
