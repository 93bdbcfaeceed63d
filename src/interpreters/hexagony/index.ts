import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const hexagony: Language = {
  id: "hexagony",
  name: "Hexagony",
  aliases: ["hxg"],
  extensions: [".hxg", ".hexagony"],
  author: "Martin Ender",
  family: "Two-dimensional",
  summary: "Six pointers cross a hexagon of code, and numbers sit on the edges of a honeycomb.",
  cheatSheet: {
    commands: [
      [
        ".",
        "Do nothing. The code fills a hexagon row by row, padded with these, and runs east from its top left",
      ],
      ["A-Z a-z", "Set the current memory edge to the character's code"],
      ["0-9", "Append a digit to the edge"],
      [")  (  ~", "Add 1, subtract 1, negate"],
      ["+ - * : %", "Set the edge to its left neighbour plus, minus, times, over or modulo its right one"],
      ["{  }", "Move to the edge ahead on the left, on the right"],
      [`"  '`, "Move back to the left, to the right"],
      ["=", "Turn round in memory"],
      ["^  &", "Move to, or copy, the right neighbour if the edge is above 0, else the left one"],
      ["!  ;", "Print the edge as a number, as a byte"],
      ["?  ,", "Read a number, a byte"],
      ["_ | / \\", "Mirrors"],
      [
        "< >",
        "Met at the point, bear right if the edge is above 0, else left. Met from behind, they are mirrors",
      ],
      ["$", "Skip the next cell"],
      ["]  [  #", "Switch to the next pointer, the previous one, or the one that the edge names"],
      ["@", "End"],
    ],
    step: "Each cell that a pointer lands on is one step, and leaving the hexagon leads to its opposite side.",
    endOfInput: "After the end of input, a byte is -1 and a number is 0.",
    sample: { source: "  3 . .\n ( . . @\n$ > . < .\n . . . !\n  . . .", output: "321" },
  },
  drawn: "everywhere",
  takesNul: true,
  warnsOfLookAlikes: `"'-. `,
  defaultMaxSteps: 80_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
