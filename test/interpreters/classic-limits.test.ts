import { describe, expect, test } from "vitest";
import { ROW_BYTES } from "../../src/interpreters/fish/codebox.js";
import { STACK_BYTES } from "../../src/interpreters/fish/stacks.js";
import { MAX_INTEGER_BITS } from "../../src/interpreters/kit/integers.js";
import { STACK_ENTRY_BYTES as ENTRY } from "../../src/interpreters/kit/number-stack.js";
import { MAX_ADDRESS_BITS, SPARSE_CELL_BYTES } from "../../src/interpreters/kit/sparse.js";
import { PATTERN_BYTES_PER_BYTE } from "../../src/interpreters/slashes/machine.js";
import { NODE_BYTES } from "../../src/interpreters/underload/texts.js";
import { CALL_BYTES } from "../../src/interpreters/whitespace/machine.js";
import { whitespaceFrom as ws } from "../support/classic-programs.js";
import { execute, executeUpTo } from "../support/execute.js";

const STATUSES = { maxSteps: "step_limit", maxOutputBytes: "output_limit", maxMemoryBytes: "memory_limit" };

describe("at a limit, and one past it", () => {
  test.each([
    ["brainfuck", "+.> x", { maxSteps: 3, maxOutputBytes: 1, maxMemoryBytes: 2 }],
    ["befunge93", "12.@", { maxSteps: 4, maxOutputBytes: 2, maxMemoryBytes: 2 * ENTRY }],
    ["whitespace", ws("SSSTTTSTSSTL TLSS LLL"), { maxSteps: 3, maxOutputBytes: 2, maxMemoryBytes: ENTRY }],
    ["whitespace", ws("SSSTL SLS TTS LSTL LLL LSSL LTL"), { maxMemoryBytes: SPARSE_CELL_BYTES + CALL_BYTES }],
    ["fish", "1fn;", { maxSteps: 4, maxOutputBytes: 2, maxMemoryBytes: 2 * ENTRY }],
    ["fish", "0[]0[;", { maxMemoryBytes: STACK_BYTES }],
    ["fish", "1ffp;", { maxMemoryBytes: ROW_BYTES + 2 * SPARSE_CELL_BYTES }],
    ["underload", "(é)aS ", { maxSteps: 3, maxOutputBytes: 4, maxMemoryBytes: NODE_BYTES + ENTRY }],
    ["underload", `(x)${":*".repeat(10)}`, { maxMemoryBytes: 2 * 2 ** 10 }],
    ["false", "[12.]! ", { maxSteps: 5, maxOutputBytes: 2, maxMemoryBytes: 2 * ENTRY }],
    ["deadfish", "io ", { maxSteps: 2, maxOutputBytes: 2 }],
    [
      "slashes",
      "/a/éé/a",
      { maxSteps: 4, maxOutputBytes: 4, maxMemoryBytes: 4 + PATTERN_BYTES_PER_BYTE + 4 },
    ],
  ])("%s %j", (language, source, needs) => {
    for (const [limit, needed] of Object.entries(needs)) {
      expect([limit, execute(language, source, { [limit]: needed }).status]).toEqual([limit, "ok"]);
      expect(execute(language, source, { [limit]: needed - 1 }).status).toBe(STATUSES[limit]);
    }
  });

  test("a heap address", () => {
    const storing = (bits) => execute("whitespace", ws(`SSS${"T".repeat(bits)}L SLS TTS LLL`)).status;
    expect([storing(MAX_ADDRESS_BITS), storing(MAX_ADDRESS_BITS + 1)]).toEqual(["ok", "memory_limit"]);
  });

  test("a Whitespace literal", () => {
    const pushing = (bits) => execute("whitespace", ws(`SSS${"T".repeat(bits)}L LLL`)).status;
    expect([pushing(MAX_INTEGER_BITS), pushing(MAX_INTEGER_BITS + 1)]).toEqual(["ok", "memory_limit"]);
  });
});

test.each([
  ["a number that squares", "whitespace", ws("SSSTTL LSSL SLS TSSL LSLL")],
  ["a number that squares", "fish", "3:*00."],
  ["copies of a huge number", "fish", `3${":*".repeat(19)}v\n${" ".repeat(39)}>:::`],
  ["endless recursion", "whitespace", ws("LSSL LSTL")],
  ["endless recursion", "false", "[f;!]f:f;!"],
  ["endless recursion", "underload", "(:^!):^"],
  ["endless pushing", "befunge93", "1".repeat(80)],
  ["endless stacks", "fish", "0["],
  ["endless rows", "fish", "1llp1"],
  ["an endless heap", "whitespace", ws("SSSL LSSL SLS SLS TTS SSSTL TSSS LSLL")],
  ["text that doubles", "underload", "(x)(~:*~:^):^"],
  ["text that grows by a character", "underload", "(x)(~(x)*~:^):^"],
  ["text that grows without end", "slashes", `/a/a${"b".repeat(1000)}/a`],
])("%s ends at the memory limit in %s, and can still be viewed", (_name, language, source) => {
  const limits = { maxSteps: 100_000_000, maxMemoryBytes: 2 ** 22 };
  expect(execute(language, source, limits).status).toBe("memory_limit");
  expect(
    JSON.stringify(executeUpTo(language, source, limits.maxSteps, limits).inspect()).length,
  ).toBeLessThan(2 ** 14);
});

test("one step cannot print past the output limit", () => {
  const result = execute("underload", `(x)${":*".repeat(24)}S`, { maxOutputBytes: 10 });
  expect(result).toMatchObject({ status: "output_limit", stdout: "x".repeat(10) });
});

const DEPTH = 100_000;
test.each([
  ["brainfuck", `+${"[".repeat(DEPTH)}-${"]".repeat(DEPTH)}+.`, "\x01"],
  ["false", `${"[".repeat(DEPTH)}1.${"]!".repeat(DEPTH)}`, "1"],
  ["underload", `${"(".repeat(DEPTH)}(1)S${")^".repeat(DEPTH)}`, "1"],
  ["underload", `(1)${"a".repeat(DEPTH)}:!${"^".repeat(DEPTH)}S`, "1"],
  ["underload", `()${"(1)*".repeat(DEPTH)}S`, "1".repeat(DEPTH)],
])("deep nesting in %s does not use the host's stack (%#)", (language, source, stdout) => {
  expect(execute(language, source)).toMatchObject({ status: "ok", stdout });
});

test.each([
  ["whitespace", ws(`SSS${"T".repeat(500_000)}L LSSL SLS SSSTTL TSTT SLL LSLL`), 0],
  ["fish", `3${":*".repeat(19)}v\n${" ".repeat(39)}>:7%~d3*1.`, 45],
  ["slashes", `${"/\\x\\y/b/".repeat(1000)}${"z".repeat(200_000)}`, 0],
  ["underload", `(:!)${"( )*".repeat(20_000)}(~:^~:^):^`, 40_010],
])("%s pauses early when its steps are expensive", (language, source, setUpSteps) => {
  const execution = executeUpTo(language, source, setUpSteps);
  for (let call = 0; call < 3; call++) expect(execution.run(1000).kind).toBe("out_of_fuel");
  expect(execution.steps - setUpSteps).toBeLessThan(100);
});
