import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bytesOf, file, labelsOf, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { openCourse, skipGrace } from "../support/golf.js";
import { dataFolder, scratchFolder } from "../support/scratch.js";
import { runTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const PICTURE = readFileSync("examples/piet/echo.gif");
const SHOUT = readFileSync("examples/blc/shout.blc8");
/** The space is the identity, and what follows it is input. Any rule for text would shorten these three bytes. */
const PACKED = Buffer.from(" \r\n");
/** It copies its input, and has a NUL and a byte above 127 where the pointer never goes. */
const GRID = Buffer.from("~:1+!#@_,\n\0\xe9", "latin1");
const ECHO = {
  title: "Echo",
  examples: [{ input: "ab", output: "ab" }],
  tests: [{ input: "cd", output: "cd" }],
};

test("sources that are not text keep their bytes in runs, debuggers, entries, a backup and an export", async () => {
  const standIn = await startStandIn();
  const before = settingsFor(standIn);
  const first = await Tarpit.start(before);
  const course = openCourse(standIn);
  const { author, host } = course;
  const send = (text, name, bytes) => author.ask(text, undefined, { files: [file(name, bytes)] });

  expect(outputOf(await send("./run", "a.b93", Buffer.from('"\0\xe9"..@', "latin1")))).toBe("-23 0 ");
  const prompts = [await send("./run piet", "a.gif", PICTURE), await send("./run", "a.blc8", SHOUT)];
  const debuggers = [await send("./debug piet", "a.gif", PICTURE), await send("./debug blc", "a.bin", SHOUT)];
  const [echo, spaced] = [
    await course.create(ECHO),
    await course.create({ title: "Spaced", examples: [{ input: "ab", output: "\nab" }], tests: [] }),
  ];
  const entries = [
    [echo, "piet", PICTURE],
    [echo, "befunge93", GRID],
    [spaced, "blc", PACKED],
  ];
  for (const [{ id }, language, bytes] of entries) {
    const verdict = await author.use("challenge submit", {
      challenge: id,
      language,
      file: file("a.bin", bytes),
    });
    expect(verdict.content).toContain(`**Passed.** ${bytes.length.toLocaleString("en-US")} bytes`);
  }

  const backup = join(scratchFolder(), "tarpit.backup");
  await first.stop();
  expect((await runTarpit(before, "backup", backup))[0]).toBe(0);
  const after = settingsFor(standIn, { TARPIT_DATA_DIR: dataFolder() });
  expect((await runTarpit(after, "restore", backup))[0]).toBe(0);
  await Tarpit.start(after);

  expect(outputOf(await author.ask("hi", prompts[0]))).toBe("hi");
  expect(outputOf(await author.ask("hi", prompts[1]))).toBe("HI");
  for (const message of debuggers) {
    await author.press(course.current(message), "Step");
    await course.when(message, ({ content }) => content.includes("step 1"));
  }

  for (const { id } of [echo, spaced]) {
    await host.press(await host.use("challenge close", { challenge: id }), "Close it now");
  }
  await skipGrace(after);
  await until(() => course.posted("the results").length === 2);
  const exported = [];
  for (const { id } of [echo, spaced]) {
    const { attachments } = await host.use("challenge export", { challenge: id });
    const lines = bytesOf(attachments.find(({ name }) => name.endsWith(".jsonl")))
      .toString()
      .trim()
      .split("\n");
    exported.push(...lines.map((line) => Buffer.from(JSON.parse(line).code_base64, "base64")));
  }
  expect(exported).toEqual([PICTURE, GRID, PACKED]);

  const solution = await author.use("challenge solutions", { challenge: echo.id, language: "piet" });
  expect(solution.attachments.map((each) => [each.name, bytesOf(each)])).toEqual([["solution.gif", PICTURE]]);
  expect(labelsOf(solution)).toContain("Run");
  expect((await author.press(solution, "Run")).content).toMatch(/```\nab\n```/);
});
