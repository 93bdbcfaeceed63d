import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";

/** The top-level folders and packages that a folder's files import. */
function importsOf(folder) {
  const files = readdirSync(join("src", folder), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const targets = files.flatMap((name) => {
    const path = join("src", folder, name);
    return [...readFileSync(path, "utf8").matchAll(/(?:from |import\(?\s*)"([^"]+)"/g)].map(([, target]) =>
      target.startsWith(".")
        ? relative("src", join(dirname(path), target)).split(sep)[0]
        : target.split("/")[0],
    );
  });
  return [...new Set(targets)].filter((target) => target !== folder).sort();
}

test("the interpreters import nothing else from the project, and nothing from Node", () => {
  expect(importsOf("interpreters")).toEqual(["fastest-levenshtein", "pure-rand"]);
});

/** Each may import only from its own layer and those before it. */
const LAYERS = [
  ["interpreters"],
  ["text", "settings", "examples"],
  ["db"],
  ["runs", "servers"],
  ["challenges", "debugging"],
  ["privacy"],
  ["queue", "discord"],
  ["commands"],
  ["playground"],
];
const RULES = LAYERS.slice(0, -3).flat();

test.each(LAYERS.slice(1, -1).flatMap((layer, index) => layer.map((folder) => [folder, index + 2])))(
  "%s imports nothing from above it",
  (folder, firstAbove) => {
    const libraries = RULES.includes(folder) ? ["discord.js", "bullmq"] : [];
    const apart = { queue: ["discord", "discord.js"], discord: ["queue"], commands: ["queue"] }[folder] ?? [];
    const forbidden = [...LAYERS.slice(firstAbove).flat(), ...libraries, ...apart];
    expect(importsOf(folder)).not.toEqual([]);
    expect(importsOf(folder).filter((target) => forbidden.includes(target))).toEqual([]);
  },
);
