import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { fenced, outputOf, SUBTRACTION } from "./support/discord.js";
import { playgroundClient } from "./support/page-client.js";
import { scratchFolder } from "./support/scratch.js";
import { Tarpit } from "./support/tarpit.js";

function packed() {
  const folder = scratchFolder();
  execFileSync("npm", ["pack", "--pack-destination", folder], { stdio: "pipe" });
  return join(folder, readdirSync(folder)[0]);
}

test.each([
  ["npm pack", packed],
  ["a git URL, at the last commit", () => `git+${pathToFileURL(".").href.replace(/\/$/, "")}`],
])("installed from %s, tarpit runs the main job", async (_name, source) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  execFileSync("npm", ["install", source()], { cwd, stdio: "pipe" });
  const bin = join(cwd, "node_modules/.bin/tarpit");

  const example = "node_modules/tarpit-bot/examples/lnlang/hi.ln";
  expect(execFileSync(bin, ["run", "lnlang", example], { cwd, encoding: "utf8" })).toBe("Hi");

  const tarpit = await Tarpit.start({ TARPIT_DATA_DIR: "data" }, { command: [bin], cwd });
  expect((await fetch(`${tarpit.playgroundUrl}/main.js`)).status).toBe(200);
  const { ask } = playgroundClient(tarpit.playgroundUrl);
  const prompt = await ask(`/run aeav ${fenced(SUBTRACTION)}`);
  expect(outputOf(await ask("8", await ask("50", prompt)))).toBe("42");
  expect(await tarpit.stop()).toBe(0);
});
