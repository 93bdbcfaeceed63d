import { testLikeNode } from "./like-node.js";

testLikeNode({
  "the program's path is the first argument": "console.log(process.argv.length, process.argv[2])",
  "a #! line and a top-level return": "#!/usr/bin/env node\nconsole.log(1); return; console.log(2)",
  "a byte order mark and Windows line ends": "\uFEFF// start\r\nconsole.log(1)\r\n// end",
  "sloppy mode": `x = 5; eval("var y = x + 1"); with ({ z: 010 }) console.log(y, z, global.x, (function () { return this === globalThis })())`,
  "strict mode": `"use strict"; try { x = 5 } catch (error) { console.log(error.name, error.message) }`,
  "the module's own names": `console.log(require.main === module, !module.parent, module.id, this === exports, __filename === process.argv[1], require("path").dirname(__filename) === __dirname)`,
  "a top-level name may hide a global": `const process = require("process"), console = require("node:console"); let Buffer = 1, URL = 2; console.log(Buffer, URL, process.platform)`,
  "a .js file with an import is an ES module": `import { readFileSync } from "node:fs"; import * as path from "path"; import os from "os"; console.log(readFileSync(process.argv[2], "utf8"), path.sep, os.EOL, typeof require, this)`,
  "a .js file with only a top-level await is an ES module": "console.log(await Promise.resolve(3))",
  "a .js file with only an export is an ES module": "export const a = 1; console.log(a)",
  "a .js file whose import comes late is an ES module": `/* a\n b */\nconst a = 1;\n\nimport\n\n\n{ EOL } from "os"; console.log(a, [EOL])`,
  "a .js file that declares __dirname is an ES module": `const __dirname = "a"; console.log(__dirname)`,
  "import.meta": {
    "my main.mjs": `#!/usr/bin/env node
      import { fileURLToPath, pathToFileURL } from "url"; import fs from "fs";
      console.log(fileURLToPath(import.meta.url) === process.argv[1], import.meta.url === pathToFileURL(process.argv[1]).href, import.meta.filename === process.argv[1]);
      console.log(fs.readFileSync(new URL("./program.txt", import.meta.url), "utf8"))`,
  },
  createRequire: {
    "main.mjs": `import { createRequire } from "module"; console.log(createRequire(import.meta.url)("./a.json"))`,
    "a.json": '{"a": [1]}',
  },
  "relative files, folders and JSON": {
    "bin/main.js": `console.log(require("../lib"), require("../lib/b"), require("../package").version, require("..") === require("../lib/b.js"))`,
    "lib/index.js": "exports.isMain = require.main === module; exports.hasParent = !!module.parent",
    "lib/b.js": "module.exports = class B {}",
    "package.json": '{"version": "1.2.3", "main": "lib/b"}',
  },
  "files that require each other": {
    "main.js": `exports.early = 1; console.log(require("./b")); exports.late = 2`,
    "b.js": `exports.seen = Object.keys(require("./main"))`,
  },
  "a file is run again once it leaves the cache": {
    "main.js": `require("./b"); require("./b"); delete require.cache[require.resolve("./b")]; require("./b")`,
    "b.js": `console.log("b")`,
  },
  "package.json's type": {
    "main.js": `import a, { b } from "./a.js"; import c, { d } from "./c.cjs"; import e from "./e.json" with { type: "json" }; console.log(a, b, c, d, e)`,
    "a.js": "export default typeof module; export const b = 2",
    "c.cjs": "exports.d = 4",
    "e.json": "[5]",
    "package.json": '{"type": "module"}',
  },
  "modules that import each other and the entry": {
    "main.mjs": `import { b } from "./b.mjs"; export function a() { return 1 } console.log(b())`,
    "b.mjs": `import { a } from "./main.mjs"; export const b = () => a() + 1; console.log("b")`,
  },
  node_modules: {
    "main.js": `console.log(require("one"), require("@s/two"), require("@s/two/part"), require("one/extra")); import("@s/two").then((two) => console.log(two.kind))`,
    "node_modules/one/package.json": '{"main": "./dist"}',
    "node_modules/one/dist/index.js": `module.exports = require("inner")`,
    "node_modules/one/extra.js": `module.exports = "extra"`,
    "node_modules/one/node_modules/inner/index.js": `module.exports = "inner"`,
    "node_modules/@s/two/package.json":
      '{"exports": {".": {"import": "./m.mjs", "require": "./c.js"}, "./*": "./x/*.js"}}',
    "node_modules/@s/two/c.js": `exports.kind = "commonjs"`,
    "node_modules/@s/two/m.mjs": `export const kind = "module"`,
    "node_modules/@s/two/x/part.js": `module.exports = "part"`,
  },
  "a package's own imports": {
    "main.mjs": `import a from "#a"; console.log(a)`,
    "a.mjs": "export default 1",
    "package.json": '{"imports": {"#a": "./a.mjs"}}',
  },
  "require of an ES module": {
    "main.js": `Promise.resolve().then(() => console.log("job")); console.log(require("./a.mjs").a); setTimeout(() => { try { require("./b.mjs") } catch (error) { console.log(error.message) } })`,
    "a.mjs": "export const a = 1",
    "b.mjs": `throw new Error("b")`,
  },
  "a failed import can be caught": {
    "main.mjs": `for (const name of ["./a.mjs", "./b.cjs", "./c.mjs", "./none.mjs", "none"]) await import(name).catch((error) => console.log(error.code ?? error.name))`,
    "a.mjs": `throw new RangeError("a")`,
    "b.cjs": `throw new TypeError("b")`,
    "c.mjs": `await 1; throw new URIError("c")`,
  },
  "a missing package can be caught": `try { require("none") } catch (error) { console.log(error.code) }`,
  "a module that awaits for ever": { "main.mjs": "console.log(1); await new Promise(() => {})" },
  "an error in a module is handled once": {
    "main.mjs": `process.on("uncaughtException", (error) => console.log(error.message)); await 1; throw new Error("a")`,
  },
  "a vm context keeps what its scripts declare": `const vm = require("vm"), box = { seen: 1, log: console.log };
    vm.runInNewContext("log(escape()); var seen, later, n = 3; let count = 0; const fixed = 1; class Tape {}; function twice(x) { count++; return 2 * x } function escape() { return 'mine' }", box);
    vm.runInNewContext("count += 10; log(twice(n), count, seen, escape(), new Tape()); try { fixed = 2 } catch (error) { log(error.name) }", box);
    console.log(Object.keys(box).sort(), box.twice(4), box.n, vm.runInNewContext("count", box), vm.runInNewContext("typeof count"), vm.runInNewContext("var a = 1"), typeof twice)`,
  "a vm context keeps what strict scripts declare": `const vm = require("vm"), box = vm.createContext();
    vm.runInContext("/* a */ // b\\n'use strict'; var n = 1; function self() { return typeof this }", box);
    console.log(new vm.Script("n++; (0, self)()").runInContext(box), box.n)`,
  "PWD leads to the files": `console.log(require("fs").existsSync(require("path").join(process.env.PWD, "main.js")))`,
  vm: `const vm = require("vm"), box = vm.createContext({ a: 1 }); console.log(vm.runInContext("b = a + 1; Math.max(b, 0)", box), box.b, vm.runInThisContext("1 + 1"))`,
});
