import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment, quickCli, scratchFolder } from "./scratch.js";

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Runs a `tarpit` command that needs no services, in a new folder that holds the given files. */
export function runCli(
  args,
  { files = {}, input = "", settings, nodeFlags = [], encoding = "utf8", cli = quickCli() } = {},
) {
  const options = { cwd: folderWith(files), input, env: cleanEnvironment(settings), encoding };
  return spawnSync(process.execPath, [...nodeFlags, cli, ...args], options);
}
