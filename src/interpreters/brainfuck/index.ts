import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const brainfuck: Language = {
  id: "brainfuck",
  name: "brainfuck",
  aliases: ["bf", "brainf"],
  extensions: [".b", ".bf"],
  author: "Urban Müller",
  family: "Cells and counters",
  summary: "Eight commands on a tape of bytes that grows in both directions.",
  cheatSheet: {
    commands: [
      [">  <", "Move to the next cell, the previous cell"],
      ["+  -", "Add 1, subtract 1; a cell wraps from 255 to 0"],
      [".  ,", "Print the cell as a byte; read a byte into it"],
      ["[", "If the cell is 0, go past the matching ]"],
      ["]", "If the cell is not 0, go back to just after the matching ["],
      ["[…[-]]", "An if: run … once unless the cell is 0, and clear the cell"],
    ],
    step: "Each command that runs is one step, and other characters are comments.",
    endOfInput: "After the end of input, a read stores 0.",
    sample: {
      source: ["++++++++[>++++++++<-] 8 by 8", ">[+.[-]] if not 0 then print"].join("\n"),
      output: "A",
    },
  },
  warnsOfLookAlikes: "-.",
  // A character beyond ASCII is a comment, whichever encoding it was meant in.
  latin1Characters: /./,
  takesNul: true,
  defaultMaxSteps: 20_000_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
