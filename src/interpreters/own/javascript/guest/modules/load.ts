// Loads CommonJS and ES modules, and lets each kind use the other. The engine links ES modules, and asks for their text.
import path from "path-browserify";
import { keepLastMatchFor } from "../engine/last-match.js";
import { process } from "../library/process.js";
import { pathOfUrl, urlOfPath } from "../library/url.js";
import { withCode, wrongType } from "../system/errors.js";
import { host, REJECTED } from "../system/host.js";
import { BUILT_IN } from "./built-in.js";
import { BUILT_IN_PREFIX, declaredTypeOf, readJson, readSource, resolve } from "./resolve.js";

type Wrapper = (this: unknown, ...scope: unknown[]) => void;

/** Code that is written here for the engine reaches the library through a global symbol with this key. */
const LINK_KEY = "tarpit.modules";
const LINK = `globalThis[Symbol.for("${LINK_KEY}")]`;
/** Only an ES module may have these words, or declare a name that CommonJS gives. */
const MODULE_SYNTAX =
  /\b(?:import|export|await)\b|\b(?:const|let) (?:require|module|exports|__filename|__dirname)\b/;
const MODULE_STATEMENT = /^[ \t]*(?:import\b\s*[\w{*"']|export\s)/m;

const cache: Record<string, Module> = Object.create(null);
/** Compiling is how a file's kind is found out, so the result waits here until the file is run. */
const compiled = new Map<string, Wrapper | undefined>();
const namespaces = new Map<string, unknown>();
let mainModule: Module | undefined;
let mainFile = "";

class Module {
  readonly path: string;
  exports: unknown = {};
  loaded = false;
  readonly children: Module[] = [];
  readonly paths: string[] = [];

  constructor(
    public id: string,
    readonly parent: Module | null = null,
    readonly filename: string = id,
  ) {
    this.path = path.dirname(filename);
  }

  require(specifier: unknown): unknown {
    if (typeof specifier !== "string") throw wrongType("id", "of type string", specifier);
    return exportsOf(resolve(specifier, this.filename, "require"), this);
  }
}

function requireFor(module: Module): object {
  return Object.assign((specifier: unknown): unknown => module.require(specifier), {
    resolve: (specifier: string): string => resolve(specifier, module.filename, "require"),
    main: mainModule,
    cache,
    extensions: {},
  });
}

function codeIn(file: string): string {
  const source = readSource(file);
  keepLastMatchFor(source);
  return source.startsWith("#!") ? `//${source.slice(2)}` : source;
}

/** Like Node, this takes a file for an ES module if that is why it does not compile as CommonJS. */
function isModuleSyntax(error: unknown, source: string): boolean {
  if (!(error instanceof SyntaxError)) return false;
  const line = Number(/:(\d+):\d+$/m.exec(error.stack ?? "")?.[1]);
  return MODULE_STATEMENT.test(source) || MODULE_SYNTAX.test(source.split("\n")[line - 1] ?? "");
}

/** Gives `undefined` for an ES module. */
function compileCommonJs(file: string): Wrapper | undefined {
  const type = declaredTypeOf(file);
  if (type === "module") return undefined;
  const source = codeIn(file);
  try {
    const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
    return host.evaluateScript(wrapped, file) as Wrapper;
  } catch (error) {
    if (type !== "commonjs" && isModuleSyntax(error, source)) return undefined;
    throw error;
  }
}

function wrapperOf(file: string): Wrapper | undefined {
  if (!compiled.has(file)) compiled.set(file, compileCommonJs(file));
  return compiled.get(file);
}

function requireModule(module: Module): void {
  const file = JSON.stringify(module.filename);
  const source = `import * as all from ${file}; ${LINK}.namespaces.set(${file}, all);`;
  const promise = host.evaluateModule(source, `${BUILT_IN_PREFIX}require${module.filename}`);
  promise.catch(() => undefined);
  // The promise is settled only by a job, and jobs should wait unless something has gone wrong.
  if (!namespaces.has(module.filename)) host.runJobs();
  if (host.promiseState(promise) === REJECTED) throw host.promiseResult(promise);
  module.exports = namespaces.get(module.filename);
  if (module.exports !== undefined) return;
  const error = new Error(
    `require() cannot load ${module.filename}, which awaits at its top level. Use import().`,
  );
  throw withCode(error, "ERR_REQUIRE_ASYNC_MODULE");
}

function run(module: Module): void {
  const file = module.filename;
  cache[file] = module;
  try {
    if (file.endsWith(".json")) module.exports = readJson(file);
    else {
      const wrapper = wrapperOf(file);
      if (wrapper === undefined) requireModule(module);
      else {
        compiled.delete(file);
        wrapper.call(module.exports, module.exports, requireFor(module), module, file, module.path);
      }
    }
    module.loaded = true;
  } finally {
    if (!module.loaded) delete cache[file];
  }
}

function exportsOf(file: string, parent?: Module): unknown {
  if (file.startsWith(BUILT_IN_PREFIX)) return BUILT_IN.get(file.slice(BUILT_IN_PREFIX.length));
  const module = cache[file] ?? new Module(file, parent);
  if (!(file in cache)) {
    parent?.children.push(module);
    run(module);
  }
  return module.exports;
}

function metaOf(file: string): object {
  function resolveToUrl(specifier: string): string {
    const found = resolveImport(file, specifier);
    return found.startsWith(BUILT_IN_PREFIX) ? found : urlOfPath(found);
  }
  return {
    url: urlOfPath(file),
    filename: file,
    dirname: path.dirname(file),
    main: file === mainFile,
    resolve: resolveToUrl,
  };
}

Object.defineProperty(globalThis, Symbol.for(LINK_KEY), { value: { exportsOf, metaOf, namespaces } });

export function resolveImport(importer: string, specifier: string): string {
  return resolve(specifier, importer.startsWith("/") ? importer : mainFile, "import");
}

/** An ES module must list its exports, so any other module is run first to learn them. */
function asEsModule(file: string): string {
  const names = file.endsWith(".json") ? [] : Object.keys(Object(exportsOf(file)));
  const quoted = names.filter((name) => name !== "default").map((name) => JSON.stringify(name));
  return `const all = ${LINK}.exportsOf(${JSON.stringify(file)});
    const { ${quoted.map((name, index) => `${name}: $${index}`)} } = all ?? {};
    export { all as default, ${quoted.map((name, index) => `$${index} as ${name}`)} };`;
}

export function sourceOfImport(file: string): string {
  if (file.startsWith(BUILT_IN_PREFIX) || file.endsWith(".json") || wrapperOf(file)) return asEsModule(file);
  // Node 20 also takes the older word for an import's attributes.
  const source = codeIn(file).replace(/(\.json["'] ?)assert(?= ?\{)/g, "$1with  ");
  if (!source.includes("import.meta")) return source;
  return `Object.assign(import.meta, ${LINK}.metaOf(${JSON.stringify(file)}));${source}`;
}

/** Starts the interpreter. For an ES module, this gives a promise that is settled when its top level has finished. */
export function runMain(file: string): Promise<unknown> | undefined {
  mainFile = file;
  if (wrapperOf(file) === undefined) return host.evaluateModule(sourceOfImport(file), file);
  mainModule = new Module(".", null, file);
  Object.assign(process, { mainModule });
  run(mainModule);
  return undefined;
}

BUILT_IN.set(
  "module",
  Object.assign(Module, {
    Module,
    builtinModules: [...BUILT_IN.keys(), "module"],
    isBuiltin: (name: string): boolean => BUILT_IN.has(name.replace(/^node:/, "")),
    createRequire: (from: string | URL): object =>
      requireFor(new Module(String(from).startsWith("file:") ? pathOfUrl(from) : String(from))),
  }),
);
