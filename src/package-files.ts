import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** The file is found by the package's name, because the built modules lie one folder deeper than their source. */
export const PACKAGE_JSON: URL = pathToFileURL(
  createRequire(import.meta.url).resolve("tarpit-bot/package.json"),
);

export const EXAMPLES_DIR: URL = new URL("examples/", PACKAGE_JSON);
