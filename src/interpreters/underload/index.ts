import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const underload: Language = {
  id: "underload",
  name: "Underload",
  aliases: ["ul"],
  extensions: [".ul"],
  author: "ais523",
  family: "Functions and rewriting",
  summary: "A stack of texts that can be joined, quoted and run, and nothing else.",
  cheatSheet: {
    commands: [
      ["(text)", "Push the text; parentheses nest"],
      [":  !  ~", "Duplicate, drop, swap"],
      ["*", "Join the top two texts"],
      ["a", "Put the top text in parentheses"],
      ["^", "Pop a text and run it"],
      ["S", "Pop a text and print it"],
      ["(a)(b)(!)^^", "A branch: this runs a. With (~!) in place of (!), it runs b"],
      ["(a)::**^", "Run a three times, by joining three copies"],
      ["(a:^):^", "Run a for ever, or until a branch in it drops the copy"],
    ],
    step: "Each command and each push is one step, and white space between them is ignored.",
    endOfInput: "There is no input.",
    sample: { source: ["((ha)S)::**^", "((!)S)((?)S)(!)^^"].join("\n"), output: "hahaha!" },
  },
  takesNul: true,
  defaultMaxSteps: 100_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
