import { readFileSync } from "node:fs";
import { EXAMPLES_DIR } from "../package-files.js";

const STARTERS_DIR = new URL("challenges/", EXAMPLES_DIR);

/** The files, from easy to hard. A file's number says only when it was added, since a released path must stay. */
const FILE_STEMS = [
  "01-add-two-numbers",
  "02-hello-tarpit",
  "03-countdown",
  "04-the-larger-one",
  "11-staircase",
  "12-missing-ticket",
  "05-fibonacci",
  "13-any-divisor",
  "14-hours-without-digits",
  "06-fizzbuzz",
  "16-black-box",
  "15-times-by-other-means",
  "07-greatest-common-divisor",
  "17-signs-only",
  "18-hailstones",
  "20-postage-stamp",
  "19-square-root",
  "08-prime-factors",
  "21-two-primes",
  "22-last-one-standing",
  "09-roman-numerals",
  "23-look-and-say",
  "24-how-deep",
  "25-four-squares",
  "26-queens",
  "10-quine",
];

export interface Starter {
  /** The file's name without its number and extension. */
  readonly name: string;
  readonly title: string;
  readonly text: string;
}

let loaded: readonly Starter[] | undefined;

/** Lists the starters from easy to hard. They are read at their first use, and not when the bot starts. */
export function starters(): readonly Starter[] {
  loaded ??= FILE_STEMS.map((stem) => {
    const name = stem.replace(/^\d+-/, "");
    const text = readFileSync(new URL(`${stem}.yaml`, STARTERS_DIR), "utf8");
    return { name, title: /^title: (.+)$/m.exec(text)?.[1] ?? name, text };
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
