import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildEngines } from "./engines/index.js";
import { writeReleasedModules } from "./write-released-modules.js";

rmSync("dist", { recursive: true, force: true });
const compiler = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (compiler.status !== 0) process.exit(1);
await writeReleasedModules();
chmodSync("dist/cli.js", 0o755);
await buildEngines();

// Node takes about a millisecond to load each module, and `tarpit run` has some eighty, so they are joined into a few.
// Each language is still imported on first use. `errors.js` stays out, because the command must recognise its classes.
await build({
  entryPoints: ["dist/internal/cli/run-file.js"],
  outdir: "dist/internal/cli",
  chunkNames: "run-file-[hash]",
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  external: ["../errors.js"],
});

// The page's libraries are bundled into it, so that it works offline.
await build({
  entryPoints: ["index.html", "main.ts", "style.css"].map((file) => `src/playground/page/${file}`),
  outdir: "dist/internal/playground/page",
  loader: { ".html": "copy" },
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
});
