import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const REDIS_SERVER = find("redis-server");
export const CHROMIUM = process.env.CHROMIUM_PATH ?? find("chromium", "chromium-browser", "google-chrome");

/** Vitest's global setup. */
export function setup() {
  const missing = Object.entries({ Redis: REDIS_SERVER, Chromium: CHROMIUM }).flatMap(([name, path]) =>
    path ? [] : name,
  );
  if (missing.length === 0) return undefined;
  if (process.env.CI) throw new Error(`CI may not skip tests, so install ${missing.join(" and ")}.`);
  return () => console.warn(`Skipped the suites that need ${missing.join(" and ")}: not found on PATH.`);
}
