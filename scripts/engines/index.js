// Prepares the engines in `dist/engines/`. That takes a while, so a part is built again only when its inputs change.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { join } from "node:path";

/** Each module exports `inputs`, the files and folders that decide its result, and `build(folder)`. Order matters. */
const PARTS = {
  "python-module": () => import("./python-module.js"),
  "python-image": () => import("./python-image.js"),
  javascript: () => import("./javascript.js"),
};

const CACHE = "node_modules/.cache/tarpit-engines";
const BUILT = "dist/engines";

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

function hashOf(inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

export async function buildEngines() {
  for (const [name, load] of Object.entries(PARTS)) {
    const { inputs, build } = await load();
    const cached = join(CACHE, name, hashOf(inputs));
    if (!existsSync(cached)) {
      // A build that is cut short must not be taken for a finished one.
      const partial = `${cached}.partial`;
      rmSync(join(CACHE, name), { recursive: true, force: true });
      mkdirSync(partial, { recursive: true });
      await build(partial);
      renameSync(partial, cached);
    }
    cpSync(cached, BUILT, { recursive: true });
  }
}
