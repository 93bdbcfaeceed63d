// The import rule is the table in docs/architecture.md. This holds the source to that table.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const FILES = readdirSync("src", { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts"));

/** A file's imports: paths from src/ for our own files, and names for packages. Imports of types count too. */
function importsOf(file) {
  const specifiers = readFileSync(`src/${file}`, "utf8").matchAll(/(?:\bfrom |\bimport\(?\s*)"([^"]+)"/g);
  return [...specifiers].map(([, target]) =>
    target.startsWith(".") ? posix.join(posix.dirname(file), target).replace(/\.js$/, ".ts") : target,
  );
}

const IMPORTS = new Map(FILES.map((file) => [file, importsOf(file)]));

/** Each row is `| name | paths | job | names of the rows that it may import |`. */
const PARTS = [
  ...readFileSync("docs/architecture.md", "utf8")
    .split("\n## Layout")[1]
    .split("\n## ")[0]
    .matchAll(/^\| (\w[\w ]*?) +\| (`.*?) +\|.*\|(.*)\|$/gm),
].map(([, name, paths, allowed]) => ({
  name,
  paths: [...paths.matchAll(/`(.+?)`/g)].map(([, path]) => path),
  allowed: allowed.split(",").map((each) => each.trim()),
}));

const partOf = (file) => PARTS.find(({ paths }) => paths.some((path) => file.startsWith(path)));

function mayImport(part, target) {
  const isBelow = PARTS.indexOf(target) > PARTS.indexOf(part);
  return (
    target === part || part.allowed.includes(target.name) || (isBelow && part.allowed.includes("any below"))
  );
}

test("every file is in a row of the table, and every path in the table has a file", () => {
  expect(FILES.filter((file) => partOf(file) === undefined)).toEqual([]);
  const paths = PARTS.flatMap((part) => part.paths);
  expect(paths.filter((path) => !FILES.some((file) => file.startsWith(path)))).toEqual([]);
});

test.each(PARTS)("$name imports only what its row allows", (part) => {
  const forbidden = FILES.filter((file) => partOf(file) === part).flatMap((file) =>
    IMPORTS.get(file)
      .filter((target) => IMPORTS.has(target) && !mayImport(part, partOf(target)))
      .map((target) => `${file} imports ${target}`),
  );
  expect(forbidden).toEqual([]);
});

test("a row allows only rows below it", () => {
  const upward = PARTS.flatMap(({ name, allowed }, index) =>
    PARTS.slice(0, index).flatMap((above) => (allowed.includes(above.name) ? `${name}: ${above.name}` : [])),
  );
  expect(upward).toEqual([]);
});

test("no files import each other in a circle", () => {
  const [circles, finished] = [[], new Set()];
  function visit(file, trail) {
    if (trail.includes(file)) return circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (finished.has(file)) return;
    for (const target of IMPORTS.get(file) ?? []) visit(target, [...trail, file]);
    finished.add(file);
  }
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});

test.each([
  ["discord.js", ["bot.ts", "commands", "compat", "discord", "transport.ts"]],
  ["bullmq", ["queue"]],
])("%s is imported only by %j", (name, owners) => {
  const importers = FILES.filter((file) => IMPORTS.get(file).includes(name));
  expect([...new Set(importers.map((file) => file.split("/")[0]))].sort()).toEqual(owners);
});

test("the built-in interpreters import these few packages, and nothing from Node", () => {
  const targets = FILES.filter((file) => /^interpreters\/(?!own\/)/.test(file)).flatMap((file) =>
    IMPORTS.get(file),
  );
  const packages = targets.filter((target) => !IMPORTS.has(target)).map((target) => target.split("/")[0]);
  expect([...new Set(packages)].sort()).toEqual([
    "fast-png",
    "fastest-levenshtein",
    "fflate",
    "omggif",
    "pure-rand",
  ]);
});

test.each([
  ["queue/", /\b(?:from|join|update) (?:runs|replies|judgings|debug_\w+)\b|"(?:replies|judgings|debug_\w+)"/],
  ["runs/", /debug_|judgings|challenge_|server_settings/],
])("%s queries no table of another feature", (folder, tableNames) => {
  const files = FILES.filter((file) => file.startsWith(folder));
  expect(files.filter((file) => tableNames.test(readFileSync(`src/${file}`, "utf8")))).toEqual([]);
});
