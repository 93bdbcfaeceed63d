import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const slashes: Language = {
  id: "slashes",
  name: "///",
  aliases: ["///"],
  extensions: [".slashes"],
  author: "Tanner Swett",
  family: "Functions and rewriting",
  summary: "Prints itself, except where it says to replace one text with another in the rest of itself.",
  cheatSheet: {
    commands: [
      ["any text", "Print it, line breaks too"],
      ["/a/b/", "In the rest of the program, replace the first a with b until no a is left"],
      ["\\x", "The character x, even if it is a slash or a backslash"],
      ["/ba/ab/", "A loop, since it repeats while it matches: this sorts a's and b's"],
      ["/aabb/even/", "A branch, since it does nothing unless it matches"],
    ],
    step: "Printing a character, reading a substitution and making one replacement are a step each.",
    endOfInput: "There is no input.",
    sample: { source: "/ba/ab//aabb/even/baba", output: "even" },
  },
  takesNul: true,
  defaultMaxSteps: 100_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
