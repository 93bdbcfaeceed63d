// Writes a module at every path that 0.2.0 had in dist/. Each one forwards to the live code in dist/internal/.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

/** These modules were started by their path, so their stand-ins must load the live module for its effect. */
const COMMANDS = ["cli", "launch/child", "db/embedded/keeper"];
const PROGRAMS = [...COMMANDS, "queue/machine-thread-entry"];
const EVERY_MACHINE = "compat/every-machine";

/** Released code loads a program without waiting for an import, so its languages get their machines at once. */
async function writeEveryMachine() {
  const { LANGUAGES } = await import("../dist/internal/interpreters/registry.js");
  const lines = LANGUAGES.flatMap(({ id }, index) => [
    `import { load as load${index} } from "../interpreters/${id}/load.js";`,
    `findLanguage("${id}").load = load${index};`,
  ]);
  const header = 'import { findLanguage } from "../interpreters/registry.js";';
  writeFileSync(`dist/internal/${EVERY_MACHINE}.js`, `${[header, ...lines].join("\n")}\n`);
}

export async function writeReleasedModules() {
  await writeEveryMachine();
  const { MOVED } = await import("../dist/internal/compat/moved.js");
  const released = JSON.parse(readFileSync("src/compat/released.json", "utf8"));
  for (const [path, exports] of Object.entries(released)) {
    const folder = posix.dirname(path);
    const specifierOf = (module) => `"./${posix.relative(folder, `internal/${module}.js`)}"`;
    const lines = Object.entries(exports).map(([name, type]) => {
      const [module, liveName = name] = (MOVED[`${path}#${name}`] ?? MOVED[path] ?? path).split("#");
      if (!type.endsWith("with context"))
        return `export { ${liveName} as ${name} } from ${specifierOf(module)};`;
      return `import { ${liveName} as $${name} } from ${specifierOf(module)};
export const ${name} = takingReleasedContext($${name});`;
    });
    if (lines.some((line) => line.includes("takingReleasedContext")))
      lines.unshift(`import { takingReleasedContext } from ${specifierOf("compat/context")};`);
    if (!COMMANDS.includes(path)) lines.unshift(`import ${specifierOf(EVERY_MACHINE)};`);
    if (PROGRAMS.includes(path)) lines.push(`import ${specifierOf(MOVED[path] ?? path)};`);
    if (path === "cli") lines.unshift("#!/usr/bin/env node");
    mkdirSync(`dist/${folder}`, { recursive: true });
    writeFileSync(`dist/${path}.js`, `${lines.join("\n") || "export {};"}\n`);
  }
}
