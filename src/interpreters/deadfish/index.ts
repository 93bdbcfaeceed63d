import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const deadfish: Language = {
  id: "deadfish",
  name: "Deadfish",
  aliases: ["df"],
  extensions: [".df", ".deadfish"],
  author: "Jonathan Todd Skinner",
  family: "Cells and counters",
  summary: "One number and four commands: increment, decrement, square and print.",
  cheatSheet: {
    commands: [
      ["i", "Add 1"],
      ["d", "Subtract 1"],
      ["s", "Square; exactly -1 or 256 becomes 0, after any command"],
      ["o", "Print the number and a line break"],
      ["…", "That is all: Deadfish has no loops, branches or input"],
    ],
    step: "Each command is one step, and other characters are ignored.",
    endOfInput: "There is no input.",
    sample: { source: "iiso iso", output: "4\n25\n" },
  },
  // A character beyond ASCII is a comment, whichever encoding it was meant in.
  latin1Characters: /./,
  takesNul: true,
  defaultMaxSteps: 300_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
