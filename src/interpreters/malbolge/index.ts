import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { ENCRYPTION } from "./words.js";

export const malbolge: Language = {
  id: "malbolge",
  name: "Malbolge",
  aliases: ["mal", "mb"],
  extensions: [".mal", ".mb", ".malbolge"],
  author: "Ben Olmstead",
  family: "Cells and counters",
  summary: "Made to be impossible: a ternary machine that encrypts each instruction after running it.",
  cheatSheet: {
    commands: [
      ["A  C  D", "Accumulator, code address and data address, all 0 at first. A word has 10 trits"],
      ["([C]+C) mod 94", "The instruction, below. Each character of the source must be one, at its address"],
      ["4", "Jump: C = [D]. To branch, compute [D] first"],
      ["5  23", "Print A mod 256; read a byte into A"],
      ["39", "Rotate [D] right by a trit, and copy it to A"],
      ["40", "Point: D = [D]"],
      ["62", "Crazy: A and [D] get, for each trit 0, 1, 2 of A: 100 if [D]'s is 0, 102 if 1, 221 if 2"],
      ["68  81", "Do nothing; halt"],
      ["Then", "[C] is encrypted, and C and D go up by 1. A jump encrypts its target, not itself"],
      [ENCRYPTION, "What the characters 33 to 126 become"],
      ["F  J", "These turn into each other, so in a loop they do the same every second time"],
    ],
    step: "Each instruction is one step.",
    endOfInput: "After the end of input, a read gives 59048.",
    // No loop is short enough to show. This reads a byte, prints it and halts.
    sample: { source: "ubO", input: "x", output: "x" },
  },
  takesAnyBytes: true,
  usesBackticks: true,
  defaultMaxSteps: 500_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
