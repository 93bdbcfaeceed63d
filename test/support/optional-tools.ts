import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const REDIS_SERVER = find("redis-server");
export const CHROMIUM = process.env.CHROMIUM_PATH ?? find("chromium", "chromium-browser", "google-chrome");
