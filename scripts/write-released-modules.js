// Writes a module at every path that 0.2.0 had in dist/. Each one forwards to the live code in dist/internal/.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

/** These modules were started by their path, so their stand-ins must load the live module for its effect. */
const PROGRAMS = ["cli", "launch/child", "db/embedded/keeper", "queue/machine-thread-entry"];

export async function writeReleasedModules() {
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
    if (PROGRAMS.includes(path)) lines.push(`import ${specifierOf(MOVED[path] ?? path)};`);
    if (path === "cli") lines.unshift("#!/usr/bin/env node");
    mkdirSync(`dist/${folder}`, { recursive: true });
    writeFileSync(`dist/${path}.js`, `${lines.join("\n") || "export {};"}\n`);
  }
}
