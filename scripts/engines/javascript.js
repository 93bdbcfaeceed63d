// Meters QuickJS, bundles the library that runs inside it, and saves its memory with the library loaded.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build as bundle } from "esbuild";

const SOURCE = "src/interpreters/own";
const BUILT = "../../dist/internal/interpreters/own";

export const inputs = [
  "package-lock.json",
  "scripts/engines/javascript.js",
  ...["javascript", "wasi", "wasm", "sandbox/guest.ts"].map((path) => `${SOURCE}/${path}`),
];

/** The package for streams asks for a browser's stand-in for `process`, and gets the library's own. */
const shareProcess = {
  name: "share process",
  setup(plugin) {
    plugin.onResolve({ filter: /^process\/$/ }, ({ path }) => ({ path, namespace: "shared" }));
    plugin.onLoad({ filter: /./, namespace: "shared" }, () => ({ contents: "module.exports = process" }));
  },
};

async function bundleLibrary() {
  const { outputFiles, metafile } = await bundle({
    entryPoints: [`${SOURCE}/javascript/guest/main.ts`],
    alias: {
      "abort-controller": "abort-controller/dist/abort-controller.js",
      "node:path": "path-browserify",
      "node:querystring": "unenv/node/querystring",
    },
    plugins: [shareProcess],
    bundle: true,
    format: "iife",
    target: "es2023",
    metafile: true,
    write: false,
  });
  return { source: outputFiles[0].text, files: Object.keys(metafile.inputs) };
}

/** The image holds these packages' code, and their licences ask to go with it. */
function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) => `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(folder, name), "utf8")}`,
      ),
  );
}

export async function build(folder) {
  const { Guest } = await import(`${BUILT}/sandbox/guest.js`);
  const { meterModule } = await import(`${BUILT}/wasm/meter.js`);
  const { compile } = await import(`${BUILT}/wasm/metered.js`);
  const { compileLibrary, IMAGE_FILE, MODULE_FILE, makeImage } = await import(`${BUILT}/javascript/image.js`);

  const metered = meterModule(
    readFileSync(createRequire(import.meta.url).resolve("quickjs-wasi/quickjs.wasm")),
  );
  const module = compile(metered);

  function inSandbox(work, input) {
    const nothing = new Uint8Array();
    const interpreter = { files: new Map(), programPath: "program" };
    const limits = { maxSteps: 2 ** 50, maxMemoryBytes: 2 ** 28, maxOutputBytes: 2 ** 20 };
    const guest = new Guest({ interpreter, program: nothing, seed: 0, limits }, () => ({ kind: "stop" }));
    let result;
    const { pause } = guest.runToEnd(
      { kind: "go", lastStep: limits.maxSteps, newInput: nothing, hasInputEnded: true },
      () => {
        result = work(module, guest, input);
      },
    );
    if (result === undefined)
      throw new Error(`QuickJS could not load the library: ${pause.diagnostic?.message}`);
    return result;
  }

  const { source, files } = await bundleLibrary();
  writeFileSync(
    join(folder, "javascript.licences.txt"),
    licencesOf([...files, "node_modules/quickjs-wasi"]).join("\n\n"),
  );
  writeFileSync(join(folder, MODULE_FILE), metered);
  writeFileSync(join(folder, IMAGE_FILE), inSandbox(makeImage, inSandbox(compileLibrary, source)));
}
