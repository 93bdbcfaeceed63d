import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Finds a file under `dist/` by the package's name, since this module may be the source, built or in a bundle. */
export function builtFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("tarpit-bot/package.json")), "dist", path);
}
