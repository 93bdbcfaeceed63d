import { readdirSync, readFileSync } from "node:fs";
import { EXAMPLES_DIR } from "../package-files.js";

const STARTERS_DIR = new URL("challenges/", EXAMPLES_DIR);

export interface Starter {
  /** The file's name without its number and extension. */
  readonly name: string;
  readonly title: string;
  readonly text: string;
}

let loaded: readonly Starter[] | undefined;

/** Lists the starters from easy to hard, which is the order of their files. */
export function starters(): readonly Starter[] {
  loaded ??= readdirSync(STARTERS_DIR)
    .sort()
    .flatMap((fileName) => {
      const name = /^\d+-(.+)\.yaml$/.exec(fileName)?.[1];
      if (name === undefined) return [];
      const text = readFileSync(new URL(fileName, STARTERS_DIR), "utf8");
      return [{ name, title: /^title: (.+)$/m.exec(text)?.[1] ?? name, text }];
    });
  return loaded;
}

/** Finds a starter by its name or its title. A client may send a choice's label, which is the title, for its value. */
export function findStarter(typed: string): Starter | undefined {
  const wanted = typed.trim().toLowerCase();
  return starters().find(({ name, title }) => name === wanted || title.toLowerCase() === wanted);
}

/** Gives a challenge file that explains its own fields, and that opens as it is. */
export function readTemplate(): Buffer {
  return readFileSync(new URL("challenge-template.yaml", EXAMPLES_DIR));
}
