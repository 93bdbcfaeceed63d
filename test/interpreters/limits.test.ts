import { describe, expect, test } from "vitest";
import { INTEGER_WEIGHT, MAX_STATEMENT_BYTES } from "../../src/interpreters/aeav/evaluator.js";
import { CALL_BYTES as AEAV_CALL_BYTES, ARGUMENT_BYTES } from "../../src/interpreters/aeav/variables.js";
import { Execution } from "../../src/interpreters/execution.js";
import { MAX_WARNINGS } from "../../src/interpreters/host/host.js";
import { MAX_INTEGER_BITS } from "../../src/interpreters/kit/integers.js";
import { VARIABLE_BYTES } from "../../src/interpreters/lain/machine.js";
import { CALL_BYTES as LNLANG_CALL_BYTES } from "../../src/interpreters/lnlang/link.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { execute } from "../support/execute.js";

describe("at a limit, and one past it", () => {
  test.each([
    ["lain", "a\nb\nc", "maxSteps", 3, "step_limit"],
    ["aeav", "loop 2 ;loop", "maxSteps", 3, "step_limit"],
    ["lnlang", "1 call(2)\n2", "maxSteps", 3, "step_limit"],
    ["lain", "é", "maxOutputBytes", 3, "output_limit"],
    ["aeav", "out 123", "maxOutputBytes", 3, "output_limit"],
    ["lnlang", "1 print(1)", "maxOutputBytes", 2, "output_limit"],
    ["lain", 'x = "abc";', "maxMemoryBytes", VARIABLE_BYTES + 2 + 6, "memory_limit"],
    ["aeav", 'x = "abc" x = 1 y = "abc"', "maxMemoryBytes", 6, "memory_limit"],
    ["aeav", "new f (a) ;f f 1 f 2", "maxMemoryBytes", AEAV_CALL_BYTES + ARGUMENT_BYTES, "memory_limit"],
    ["lnlang", "1 call(2) call(2)\n2", "maxMemoryBytes", LNLANG_CALL_BYTES, "memory_limit"],
  ])("%s %j: %s", (language, source, limit, needed, status) => {
    expect(execute(language, source, { [limit]: needed }).status).toBe("ok");
    expect(execute(language, source, { [limit]: needed - 1 }).status).toBe(status);
  });

  test.each([
    ["add", "1"],
    ["sub", "-1"],
  ])("integers, by %s", (operator, sign) => {
    const largest = `h = 2 pow ${MAX_INTEGER_BITS - 1} x = h sub 1 add h mul ${sign}`;
    expect(execute("aeav", largest).status).toBe("ok");
    expect(execute("aeav", `${largest} ${operator} 1`).status).toBe("memory_limit");
  });

  test("integers, by input", () => {
    const tooLarge = 2n ** BigInt(MAX_INTEGER_BITS);
    expect(execute("lnlang", "1 input()", { input: `000${tooLarge - 1n}` }).status).toBe("ok");
    expect(execute("lnlang", "1 input()", { input: `${tooLarge}` }).status).toBe("memory_limit");
  });

  test.each([
    ["text", 'x = "a" loop 20 x = x ;loop', "len x add ", 2 ** 21],
    ["integers", "x = 2 pow 8000", "len x add ", 2 ** 10 * INTEGER_WEIGHT],
  ])("one AEAV statement's work on %s", (_name, setUp, operand, bytesEach) => {
    const most = MAX_STATEMENT_BYTES / bytesEach;
    const run = (count) => execute("aeav", `${setUp} loop 2 y = ${operand.repeat(count)}0 ;loop`);
    expect(run(most).status).toBe("ok");
    expect(run(most + 1)).toMatchObject({
      status: "time_limit",
      error: { hint: expect.stringContaining("Split") },
    });
  });

  test("text that doubles", () => {
    const doubled = (times) => execute("aeav", `x = "a"${" x = x".repeat(times)}`).status;
    expect([doubled(24), doubled(25)]).toEqual(["ok", "memory_limit"]);
  });

  test("integers, by a power and as a literal", () => {
    const tooLarge = 2n ** BigInt(MAX_INTEGER_BITS);
    expect(execute("aeav", `x = 2 pow ${MAX_INTEGER_BITS}`).status).toBe("memory_limit");
    expect(execute("aeav", `out ${tooLarge - 1n}`).stdout).toBe(`${tooLarge - 1n}`);
    expect(execute("aeav", `out ${tooLarge}`).status).toBe("memory_limit");
    expect(execute("lain", `x = ${tooLarge - 1n} - 0;`).status).toBe("ok");
    expect(execute("lain", `x = ${tooLarge} - 0;`).status).toBe("memory_limit");
  });

  test("warnings", () => {
    const source = "1 nop()nop()\n".repeat(MAX_WARNINGS + 1);
    expect(execute("lnlang", source, { maxSteps: 0 }).warnings).toHaveLength(MAX_WARNINGS);
  });
});

test("output is kept up to the last whole character that fits", () => {
  expect(execute("aeav", 'out "a😀😀"', { maxOutputBytes: 8 })).toMatchObject({
    status: "output_limit",
    stdout: "a😀",
  });
});

test.each([
  ["text that doubles", "aeav", 'x = "a" loopi x = x ;loopi'],
  ["text that doubles", "lain", 'x = "a";\nx = x + x;\ngoto 1;'],
  ["text that is never stored", "aeav", `x = "a" loop 23 x = x ;loop out len "${"[x]".repeat(1000)}"`],
  ["an enormous power", "aeav", "x = 9 pow 999999999"],
  ["a number that squares", "aeav", "x = 3 loopi x = x mul x ;loopi"],
  ["endless recursion", "aeav", "new f f ;f f"],
  ["endless recursion", "lnlang", "1 call(1)"],
  ["endless variables", "lain", 'i = 0;\ni = i + 1;\nt = "v" + i;\nt = t + " = 1;";\nline 5 t;\n?\ngoto 1;'],
])("%s ends at the memory limit in %s", (_name, language, source) => {
  expect(execute(language, source, { maxSteps: 100_000_000 }).status).toBe("memory_limit");
});

test.each([
  ["blocks", `${"loop 1 ".repeat(50_000)}out 1${" ;loop".repeat(50_000)}`],
  ["transforms", `out ${"len ".repeat(100_000)}1`],
  ["operators", `out ${"1 mul ".repeat(100_000)}1`],
])("deeply nested AEAV %s do not use the host's stack", (_name, source) => {
  expect(execute("aeav", source)).toMatchObject({ status: "ok", stdout: "1" });
});

test.each([
  ["lain", "x;\ny = x - 1;\ngoto 1;"],
  ["lain", "x;\ngoto x;\ngoto 1;", "a"],
  ["aeav", "x = _input_ loopi if x = x y = 1 ;loopi"],
  ["aeav", "x = _input_ add 0 loopi y = x mod 7 ;loopi"],
  ["lnlang", "1 input()\n2 !get(1)\n1"],
  ["aeav", `loopi x = ${"1 + ".repeat(10_000)}1 ;loopi`],
  ["lnlang", `1 debug(${"1,".repeat(20_000)}1)\n0`],
])("%s program %# pauses early when its steps are expensive", (language, source, unit = "7") => {
  const limits = { maxSteps: 1e6, maxMemoryBytes: 2 ** 25, maxOutputBytes: 2 ** 20 };
  const execution = new Execution(findLanguage(language), source, 0, limits);
  execution.host.input.feed(Buffer.from(`${unit.repeat(100_000)}\n`));
  for (let call = 0; call < 3; call++) expect(execution.run(1000).kind).toBe("out_of_fuel");
  expect(execution.steps).toBeLessThan(100);
});

test.each([
  ["arithmetic", `y = x ${"div 3 mul 3 ".repeat(20_000)}`],
  ["a template", `x = 7 pow 2000 y = "${"[x]".repeat(50_000)}"`],
  ["text that spells an integer", `z = "0" loop 22 z = "[z][z]" ;loop y = ${"z add ".repeat(20_000)}1`],
])("an AEAV statement that would take minutes is stopped: %s", (_name, statement) => {
  expect(execute("aeav", `x = 7 pow 370000 ${statement}`).status).toBe("time_limit");
});

test("LAIN adds to a long text without reading it again", () => {
  const limits = { maxSteps: 1e6, maxMemoryBytes: 2 ** 25, maxOutputBytes: 0 };
  const execution = new Execution(
    findLanguage("lain"),
    "t;\nt = t + 1;\nu = t;\nt = 2 + u;\ngoto 1;",
    0,
    limits,
  );
  execution.host.input.feed(Buffer.from(`${"7".repeat(200_000)}a\n`));
  for (let call = 0; call < 2; call++) execution.run(1000);
  expect(execution.steps).toBeGreaterThan(1000);
});
