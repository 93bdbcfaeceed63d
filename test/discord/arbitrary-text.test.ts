import fc from "fast-check";
import { expect, test } from "vitest";
import { findProgram, readRunRequest } from "../../src/commands/programs/find-program.js";
import { readOneLine } from "../../src/commands/programs/read-one-line.js";
import { readCommand } from "../../src/commands/read-command.js";

import { readEscapes, spellEscapes } from "../../src/text/escapes.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 3000 };
const PIECES = [
  "```",
  "`",
  "``",
  "\n",
  "\r\n",
  " ",
  "lain",
  "txt",
  "./run",
  "/run",
  "<@7>",
  "\\",
  "\\x",
  "\\u{",
  "}",
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "binary", maxLength: 4 })), {
    maxLength: 20,
    size: "max",
  })
  .map((parts) => parts.join(""));
const files = fc.array(
  fc.record({ name: fc.oneof(text, fc.constant("a.lain")), contentType: fc.constantFrom(null, "image/png") }),
  { maxLength: 3 },
);

test("any message gives a program that is really in it, or a problem that fits an answer", () => {
  fc.assert(
    fc.property(text, files, text, (own, attached, quoted) => {
      const command = readCommand(own, ["7"]);
      expect(own.endsWith(command?.text ?? "")).toBe(true);
      for (const read of [
        readRunRequest(own),
        findProgram({ text: own, files: attached }, { text: quoted, files: [] }),
      ]) {
        if ("problem" in read) expect(read.problem.length).toBeLessThan(500);
        else if (typeof read.source === "string") expect(`${own}\0${quoted}`).toContain(read.source);
        else expect(attached).toContain(read.source);
      }
    }),
    RUNS,
  );
});

test("any options of the slash command give a program that is really in them", () => {
  fc.assert(
    fc.property(text, fc.option(text), (language, code) => {
      expect(`${language} ${code}`).toContain(readOneLine(language, code).source ?? "");
    }),
    RUNS,
  );
});

test("any text in the Input form gives bytes or a problem", () => {
  fc.assert(
    fc.property(text, (typed) => {
      const read = readEscapes(typed);
      if (typed.includes("\\")) expect(read.bytes ?? read.problem).toBeDefined();
      else expect(read.bytes).toEqual(Buffer.from(typed));
    }),
    RUNS,
  );
});

test("any bytes are spelt on one line that reads back as the same bytes", () => {
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), text), (data) => {
      const spelt = spellEscapes(Buffer.from(data));
      expect(spelt).not.toMatch(/\n|^ | $/);
      expect(readEscapes(spelt).bytes).toEqual(Buffer.from(data));
    }),
    RUNS,
  );
});
