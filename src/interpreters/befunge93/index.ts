import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const befunge93: Language = {
  id: "befunge93",
  name: "Befunge-93",
  aliases: ["befunge", "befunge-93", "b93", "bef"],
  extensions: [".b93", ".bef", ".befunge"],
  author: "Chris Pressey",
  family: "Two-dimensional",
  summary: "A stack machine that runs in four directions over an 80 by 25 grid, and can edit it.",
  cheatSheet: {
    commands: [
      [
        "> < ^ v ?",
        "Turn; ? turns at random. The pointer starts at the top left, going right, and wraps at the edges",
      ],
      ["_  |", "Branch: pop, and go right or down if 0, else left or up"],
      ["#", "Skip the next cell"],
      ['0-9  "…"', "Push a digit; push each character"],
      ["+ - * / %", "Arithmetic on 64-bit integers"],
      ["!  `", "Not; greater than"],
      [": \\ $", "Duplicate, swap, drop; an empty stack gives 0"],
      [".  ,", "Print a number and a space; print a byte"],
      ["&  ~", "Read a number; read a byte"],
      ["g  p", "Get (x y), put (value x y) a cell"],
      ["@", "End"],
    ],
    step: "Each cell that the pointer lands on is one step, spaces too.",
    endOfInput: "After the end of input, & and ~ give -1.",
    sample: { source: ["3>:.1-:v", " ^     _@"].join("\n"), output: "3 2 1 " },
  },
  warnsOfLookAlikes: '"-. ',
  drawn: "in_animations",
  takesAnyBytes: true,
  defaultMaxSteps: 1_200_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
