// Finds the file that a `require` or an `import` means. An import may leave out the extension, which Node refuses.
import path from "path-browserify";
import { exports as exported, imports as imported, type Package } from "resolve.exports";
import { readFileSync } from "../fs/contents.js";
import { pathOfUrl } from "../library/url.js";
import { withCode } from "../system/errors.js";
import { FILE, typeOf } from "../system/files.js";
import { BUILT_IN } from "./built-in.js";

export const BUILT_IN_PREFIX = "node:";
const EXTENSIONS = ["", ".js", ".json", ".cjs", ".mjs"];

type Way = "require" | "import";

const manifests = new Map<string, Package | undefined>();

export function readSource(file: string): string {
  const text = readFileSync(file).toString();
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

export function readJson<Value>(file: string): Value {
  const text = readSource(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`);
  }
}

function manifestIn(folder: string): Package | undefined {
  if (!manifests.has(folder)) {
    const file = path.join(folder, "package.json");
    manifests.set(folder, typeOf(file) === FILE ? readJson<Package>(file) : undefined);
  }
  return manifests.get(folder);
}

/** Gives the folders that hold a file, from its own up to the root. */
function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === "/" || folder === "." ? ["/"] : [folder, ...foldersAbove(folder)];
}

/** Gives "module" or "commonjs" if the file's extension or its package says which it is. */
export function declaredTypeOf(file: string): unknown {
  if (file.endsWith(".mjs")) return "module";
  if (file.endsWith(".cjs")) return "commonjs";
  const folder = foldersAbove(file).find(manifestIn);
  return folder && manifestIn(folder)?.type;
}

function asFile(name: string): string | undefined {
  return EXTENSIONS.map((extension) => name + extension).find((file) => typeOf(file) === FILE);
}

function asFolder(folder: string): string | undefined {
  const main = manifestIn(folder)?.main;
  const named = typeof main === "string" ? [main, `${main}/index`] : [];
  return [...named, "index"].map((name) => asFile(path.resolve(folder, name))).find(Boolean);
}

function inPackage(folder: string, inner: string, way: Way): string | undefined {
  const manifest = manifestIn(folder);
  if (manifest?.exports === undefined) {
    return asFile(path.join(folder, inner)) ?? asFolder(path.join(folder, inner));
  }
  const target = exported(manifest, inner === "" ? "." : `./${inner}`, { require: way === "require" })?.[0];
  return target ? asFile(path.join(folder, target)) : undefined;
}

function findPackageFile(specifier: string, importer: string, way: Way): string | undefined {
  const parts = specifier.split("/");
  const name = parts.splice(0, specifier.startsWith("@") ? 2 : 1).join("/");
  for (const folder of foldersAbove(importer)) {
    const manifest = manifestIn(folder);
    if (manifest && specifier.startsWith("#")) {
      const target = imported(manifest, specifier, { require: way === "require" })?.[0];
      return target ? resolve(target, path.join(folder, "package.json"), way) : undefined;
    }
    const isItself = manifest?.name === name && manifest.exports !== undefined;
    const file = inPackage(isItself ? folder : path.join(folder, "node_modules", name), parts.join("/"), way);
    if (file) return file;
  }
  return undefined;
}

/** Gives an absolute path, or the name of a built-in module with its prefix. */
export function resolve(specifier: string, importer: string, way: Way): string {
  const builtIn = specifier.replace(/^node:/, "");
  if (BUILT_IN.has(builtIn)) return BUILT_IN_PREFIX + builtIn;

  const name = specifier.startsWith("file:") ? pathOfUrl(specifier) : specifier;
  const isPath = /^(\/|\.\.?(\/|$))/.test(name);
  const place = path.resolve(path.dirname(importer), name);
  const file = isPath
    ? ((name.endsWith("/") ? undefined : asFile(place)) ?? asFolder(place))
    : findPackageFile(name, importer, way);
  if (file) return file;

  const advice = isPath
    ? "An interpreter of several files must be attached as a zip."
    : builtIn === specifier
      ? "Packages are not installed here. Attach a zip that holds it in node_modules."
      : "This engine has only a part of Node's library.";
  const error = new Error(`Cannot find module '${specifier}'. ${advice}`);
  throw withCode(error, way === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND");
}
