// Compiling the largest libraries takes a fifth of a bot's start. V8 can save their compiled code once for all starts.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { build } from "esbuild";

/** BullMQ imports ioredis, so the two are in one script and share one copy. */
const LIBRARY_GROUPS = [["discord.js"], ["bullmq", "ioredis"]];

/** Writes a script that gives the libraries by name, and beside it the code that V8 compiled while loading them. */
async function precompile(names, file, options) {
  await build({
    ...options,
    stdin: {
      contents: `module.exports = { ${names.map((name) => `"${name}": require("${name}")`)} };`,
      resolveDir: process.cwd(),
    },
    outfile: file,
    banner: { js: "(function (module, require) {" },
    footer: { js: "return module.exports; })" },
  });
  const script = new Script(readFileSync(file, "utf8"));
  script.runInThisContext()({}, createRequire(import.meta.url));
  writeFileSync(`${file}.cache`, script.createCachedData());
}

/** Returns an esbuild plugin that makes a bundle load those libraries from their compiled code. */
export async function precompiledLibraries(folder, options) {
  const modules = new Map();
  for (const names of LIBRARY_GROUPS) {
    const file = join(folder, `${names[0]}.script`);
    await precompile(names, file, options);
    modules.set(
      file,
      `const { readFileSync } = require("node:fs");
      const filename = ${JSON.stringify(file)};
      const options = { filename, cachedData: readFileSync(filename + ".cache") };
      const script = new (require("node:vm").Script)(readFileSync(filename, "utf8"), options);
      module.exports = script.runInThisContext()({}, require);`,
    );
    for (const name of names)
      modules.set(name, `module.exports = require(${JSON.stringify(file)})["${name}"];`);
  }
  return {
    name: "precompiled",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path }) =>
        modules.has(path) ? { path, namespace: "precompiled" } : undefined,
      );
      onLoad({ filter: /./, namespace: "precompiled" }, ({ path }) => ({ contents: modules.get(path) }));
    },
  };
}
