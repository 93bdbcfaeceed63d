// Programs that were written against 0.2.0 import these paths of the built package.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { MOVED } from "../src/compat/moved.js";

const RELEASED = JSON.parse(readFileSync("src/compat/released.json", "utf8"));
const runNode = (code) =>
  execFileSync(process.execPath, ["--input-type=module"], { input: code, encoding: "utf8" });

test("every released export imports from its old path, is of the same type, and has no new neighbour", () => {
  const withExports = Object.entries(RELEASED).filter(([, names]) => Object.keys(names).length > 0);
  const found = runNode(`
    const typeOf = (value) => Array.isArray(value) ? "array" : /^class/.test(typeof value === "function" && value) ? "class" : typeof value;
    const found = {};
    for (const path of ${JSON.stringify(withExports.map(([path]) => path))}) {
      const names = Object.entries(await import("tarpit-bot/dist/" + path + ".js"));
      found[path] = Object.fromEntries(names.map(([name, value]) => [name, typeOf(value)]));
    }
    console.log(JSON.stringify(found));`);
  const recorded = JSON.stringify(Object.fromEntries(withExports)).replaceAll(" with context", "");
  expect(JSON.parse(found)).toEqual(JSON.parse(recorded));
});

test("every row of the table is about something that was released", () => {
  const strays = Object.keys(MOVED).filter((key) => {
    const [path, name] = key.split("#");
    return (name === undefined ? RELEASED[path] : RELEASED[path]?.[name]) === undefined;
  });
  expect(strays).toEqual([]);
});

const released = (path) => import(pathToFileURL(`dist/${path}.js`).href);

test("a command is found as the same object, with its description, and takes an origin", async () => {
  const [{ help }, { findCommand }, { readLimits }] = await Promise.all(
    ["commands/help", "commands/index", "settings/limits"].map(released),
  );
  expect(findCommand("")).toBe(help);
  expect(help.slashDescription).toBe("How to use the bot, or a language's cheat sheet");
  const { lines } = await help.handle(
    { limits: readLimits({}) },
    { text: "", origin: { botId: "1", guildId: "2" } },
  );
  expect(lines[1].text).toBe("> ./run lain");
});

test("an answer without a kind is understood", async () => {
  const [{ keepingProgram }, { findLanguage }] = await Promise.all(
    ["commands/program-sources", "interpreters/registry"].map(released),
  );
  const request = { language: findLanguage("lain"), source: "my program" };
  const { refusal } = keepingProgram({ refusal: { lines: [] } }, request, { slot: { token: "t" } });
  expect(refusal.heading[1].text).toContain("my program");
});

test("readers whose results gained a kind give their old results", async () => {
  const [{ chooseLanguage }, { readCaseLines }, { findLanguage }, { readRunButton }] = await Promise.all(
    [
      "discord/read-run-request",
      "challenges/format/case-lines",
      "interpreters/registry",
      "discord/run-buttons",
    ].map(released),
  );
  expect(chooseLanguage("lain", undefined)).toBe(findLanguage("lain"));
  expect(chooseLanguage("", undefined)).toMatchObject({ lacks: "language" });
  expect(readCaseLines("1 => 2")).toEqual([{ input: "1", output: "2" }]);
  const runId = crypto.randomUUID();
  expect([readRunButton(`stop:${runId}`), readRunButton(`again:${runId}`)]).toEqual([
    { action: "stop", runId },
    undefined,
  ]);
});

test("a machine that AEAV loads is an instance of the released class, but not of a subclass", async () => {
  const [{ AeavMachine }, { findLanguage }, { Execution }] = await Promise.all(
    ["interpreters/aeav/machine", "interpreters/registry", "interpreters/execution"].map(released),
  );
  const aeav = findLanguage("aeav");
  const { host } = new Execution(aeav, "", 0, { maxSteps: 9, maxMemoryBytes: 999, maxOutputBytes: 9 });
  const machine = aeav.load("out 1", host);
  const Subclass = class extends AeavMachine {};
  expect([machine instanceof AeavMachine, machine instanceof Subclass]).toEqual([true, false]);
  expect(host instanceof AeavMachine).toBe(false);
});
