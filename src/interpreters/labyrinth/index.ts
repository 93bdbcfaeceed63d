import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const labyrinth: Language = {
  id: "labyrinth",
  name: "Labyrinth",
  aliases: ["lab"],
  extensions: [".lab", ".labyrinth"],
  author: "Martin Ender",
  family: "Two-dimensional",
  summary: "The code is a maze with two stacks, and its junctions are the only control flow.",
  cheatSheet: {
    commands: [
      [
        '"',
        "Do nothing. Spaces and all letters but v are walls, and the pointer follows the corridors between them",
      ],
      [
        "junction",
        "Turn left if the top is below 0, go ahead if 0, turn right if above. A wall there means the opposite way",
      ],
      ["_  0-9", "Push 0; append a digit to the top"],
      [")  (  `", "Add 1, subtract 1, negate"],
      ["+ - * / %", "Arithmetic on the top two values"],
      ["& | $ ~", "Bitwise and, or, xor, not"],
      [":  ;  #", "Duplicate, drop, push the depth; an empty stack gives 0"],
      ["}  {  =", "Move the top to the auxiliary stack, move it back, swap the two tops"],
      ["!  .  \\", "Pop and print a number, a byte; print a line break"],
      ["?  ,", "Read a number, a byte"],
      ["< > ^ v", "Pop n, and rotate the row or column that is n away by one cell"],
      ["@", "End"],
    ],
    step: "Each command is one step, from the first one in reading order, heading right.",
    endOfInput: "After the end of input, a byte is -1 and a number is 0.",
    sample: { source: '3\n:!\n"(\n @', output: "321" },
  },
  drawn: "in_animations",
  takesNul: true,
  warnsOfLookAlikes: `"'-.`,
  defaultMaxSteps: 70_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
