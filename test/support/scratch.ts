import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const CLI = resolve("dist/cli.js");

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A private folder that lasts until the test file ends. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "tarpit-test-")));
  return folders.at(-1);
}

/** A developer's own token or database must never reach a process that a test starts. */
export function cleanEnvironment(settings = {}) {
  return { PATH: process.env.PATH, ...settings };
}
