// Most of the time that a start takes goes to finding and loading over a thousand modules in each process. A bundle
// of the built code and its libraries holds the same code in a few files.
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { precompiledLibraries } from "./precompiled.js";

const BUILT = resolve("dist/internal");
/** The command, and the files that it starts as a process or a thread. */
const ENTRIES = ["cli.js", "launch/child.js", "worker-thread.js", "db/embedded/keeper.js"].map((name) =>
  join(BUILT, name),
);
/** Matches `new URL("child.js", import.meta.url)`, which is how one module names an entry. */
const NEIGHBOUR = /new URL\("([^"]+)", import\.meta\.url\)/g;

const OPTIONS = {
  bundle: true,
  platform: "node",
  // Without this, esbuild prefers some files of a package that Node would not load.
  conditions: [],
  // discord.js finds its caches by the names of their classes.
  keepNames: true,
  logLevel: "error",
};

const quotedUrl = (path) => JSON.stringify(pathToFileURL(path).href);

/** Bundles the build into a folder, and returns the path of the bundle's `tarpit` command. */
export async function bundleInto(folder) {
  /** A module starts the bundled entries, and finds every other file where the build has it. */
  function relocate({ path }) {
    if (!path.startsWith(BUILT)) return undefined;
    const contents = readFileSync(path, "utf8")
      .replace(NEIGHBOUR, (expression, name) => {
        const target = resolve(path, "..", name);
        return ENTRIES.includes(target)
          ? `new URL(${quotedUrl(join(folder, relative(BUILT, target)))})`
          : expression;
      })
      .replaceAll("import.meta.url", quotedUrl(path));
    return { contents };
  }

  await build({
    ...OPTIONS,
    entryPoints: ENTRIES,
    outdir: folder,
    splitting: true,
    format: "esm",
    // The CommonJS libraries need `require` for Node's own modules.
    banner: {
      js: `const require = process.getBuiltinModule("node:module").createRequire(${quotedUrl(ENTRIES[0])});`,
    },
    plugins: [
      await precompiledLibraries(folder, OPTIONS),
      { name: "relocate", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, relocate) },
    ],
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return join(folder, "cli.js");
}
