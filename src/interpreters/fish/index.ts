import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const fish: Language = {
  id: "fish",
  name: "><>",
  aliases: ["><>"],
  extensions: [".fish"],
  author: "Harpyon",
  family: "Two-dimensional",
  summary: "A fish swims through an endless grid of code, with mirrors and a stack of stacks.",
  cheatSheet: {
    commands: [
      [
        "> < ^ v x",
        "Turn; x turns at random. The fish starts at the top left, going right, and wraps at the edges",
      ],
      ["/ \\ | _ #", "Mirrors"],
      ["!  ?", "Skip the next cell; pop, and skip it only if that is 0"],
      [".", "Pop y and x, and jump there"],
      ["0-9 a-f", "Push 0 to 15"],
      [`"…"  '…'`, "Push each character"],
      ["+ - * , %", "Arithmetic; the comma divides"],
      ["= ( )", "Equal, less, greater"],
      [": ~ $ @", "Duplicate, drop, swap, sink the top by two"],
      ["} { r l", "Top to bottom, bottom to top, reverse, length"],
      ["[  ]", "Move n values to a new stack; merge it back"],
      ["&", "Put in the register, or take from it"],
      ["o n i", "Print a character, a number; read a character"],
      ["g p", "Get (x y), put (value x y) a cell"],
      [";", "End"],
    ],
    step: "Each cell that the fish lands on is one step, spaces too.",
    endOfInput: "After the end of input, i gives -1.",
    sample: { source: ["3>:n1-:?v;", " ^      <"].join("\n"), output: "321" },
  },
  drawn: "in_animations",
  takesNul: true,
  defaultMaxSteps: 180_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
