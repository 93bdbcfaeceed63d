import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const aeav: Language = {
  id: "aeav",
  name: "AEAV",
  aliases: [],
  extensions: [".aeav"],
  author: "Infinitehexagon",
  family: "Home languages",
  summary: "An Esolang About Variables: text, exact integers, loops and functions.",
  cheatSheet: {
    commands: [
      ["x = a", "Assign"],
      ["x = $$ a", "Append as text"],
      ["out a", "Write, with no line break"],
      ["a + b  a - b", "Also add, sub, mul, div, mod and pow, from left to right"],
      ["if a = b", "Skip the next statement unless true; also < and >"],
      ["if a & b", "True if neither is 0 or empty"],
      ["if a ! b", "True if a is 0 or empty"],
      ["loop n … ;loop", "Repeat n times"],
      ["loopi … ;loopi", "Repeat until an if skips the closer"],
      ["new f (a) … ;f", "Define a function; f x calls it"],
      ["len a  rev a", "Length; reverse"],
      ['"x is [x]\\n"', "Text, with a variable in it"],
      ["_input_", "A line of input"],
      ["1-6", "With no spaces, a random integer"],
      ["(a note)", "A comment"],
    ],
    step: "A step is one statement, counting the openers and closers of blocks.",
    endOfInput: "A read after the end of input ends the program.",
    sample: {
      source: [
        "n = 0",
        "loopi",
        "  n = n + 1",
        "  if n mod 2 = 1",
        '    out "[n] "',
        "  if n < 5",
        ";loopi",
      ].join("\n"),
      output: "1 3 5 ",
    },
  },
  defaultMaxSteps: 200_000_000,
  snapshotVersion: 2,
  ...onFirstUse(() => import("./load.js")),
};
