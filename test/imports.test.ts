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

test.each([
  ["db", ["runs", "queue", "discord", "commands", "playground"]],
  ["runs", ["queue", "discord", "commands", "playground", "discord.js", "bullmq"]],
  ["queue", ["discord", "commands", "playground", "discord.js"]],
  ["discord", ["commands", "queue", "playground"]],
  ["commands", ["queue", "playground"]],
])("%s imports nothing from above it", (folder, forbidden) => {
  expect(importsOf(folder)).toContain(folder === "db" ? "kysely" : folder === "runs" ? "db" : "runs");
  expect(importsOf(folder).filter((target) => forbidden.includes(target))).toEqual([]);
});
