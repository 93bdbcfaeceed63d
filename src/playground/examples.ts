import { readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { LANGUAGES } from "../interpreters/registry.js";
import type { ExampleGroup } from "./protocol.js";

const EXAMPLES_DIR = new URL("../../examples/", import.meta.url);

export function loadExamples(): ExampleGroup[] {
  return LANGUAGES.map(({ id, name }) => ({
    languageName: name,
    examples: readdirSync(new URL(id, EXAMPLES_DIR)).map((file) => ({
      title: parse(file).name.replaceAll("-", " "),
      message: `/run ${id}\n\`\`\`\n${readFileSync(new URL(`${id}/${file}`, EXAMPLES_DIR), "utf8")}\`\`\``,
    })),
  }));
}
