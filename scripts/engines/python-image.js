// Starts CPython once, and saves its memory.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CPYTHON, inputs as moduleInputs } from "./python-module.js";

const SOURCE = "src/interpreters/own";
const BUILT = "../../dist/internal/interpreters/own";
const GUEST = `${SOURCE}/python/guest`;

export const inputs = [
  ...moduleInputs,
  "scripts/engines/python-image.js",
  ...["python", "wasi", "sandbox/guest.ts"].map((path) => `${SOURCE}/${path}`),
];

export async function build(folder) {
  const { IMAGE_FILE } = await import(`${BUILT}/python/cpython.js`);
  const { makeImage } = await import(`${BUILT}/python/make-image.js`);
  const names = readdirSync(GUEST).filter((name) => name.endsWith(".py"));
  const files = new Map(names.sort().map((name) => [name, readFileSync(join(GUEST, name))]));
  writeFileSync(join(folder, IMAGE_FILE), makeImage(readFileSync(CPYTHON), files));
}
