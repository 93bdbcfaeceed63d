import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { inject } from "vitest";
import { atEndOfFile } from "./cleanup.js";

export const CLI = resolve("dist/cli.js");

/** Returns the bundled command that global-setup.ts made, or the built one in a suite without that setup. */
export const quickCli = () => inject("bundledCli") ?? CLI;

/** Makes an empty, private folder that lasts until the test file ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "tarpit-test-"));
  atEndOfFile(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Makes a data folder with a copy of the empty cluster that global-setup.ts made, which saves running initdb.
 * In a suite without that setup, the folder is empty. A test of the first start uses `scratchFolder` instead.
 */
export function dataFolder() {
  const [template, folder] = [inject("dataFolderTemplate"), scratchFolder()];
  if (template !== undefined) execFileSync("cp", ["-Rp", `${template}/.`, folder]);
  return folder;
}

/** A developer's own token or database must never reach a process that a test starts. */
export function cleanEnvironment(settings = {}) {
  return { PATH: process.env.PATH, ...settings };
}
