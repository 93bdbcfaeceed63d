import { build } from "esbuild";
import { expect, test } from "vitest";
import { importingMachines, onFirstUse } from "../../src/interpreters/kit/on-first-use.js";

test("the list of languages imports no machine and no decoder of pictures", async () => {
  const { metafile } = await build({
    entryPoints: ["src/interpreters/registry.ts"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    external: ["*/load.js"],
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("src/interpreters/piet/index.ts");
  expect(
    files.filter((file) => /interpreters\/\w+\/(machine\.ts|fast\/)|fast-png|omggif/.test(file)),
  ).toEqual([]);
});

test("a computation imports each language that it meets, once", async () => {
  const imported = [];
  const languageOf = (name) =>
    onFirstUse(async () => {
      imported.push(name);
      return { load: () => name };
    });
  const [first, second] = ["first", "second", "unused"].map(languageOf);
  const compute = () => [first.load(), second.load(), first.load()];
  expect(await importingMachines(compute)).toEqual(["first", "second", "first"]);
  await importingMachines(compute);
  expect(imported).toEqual(["first", "second"]);
});
