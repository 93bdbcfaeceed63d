import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { isPacked } from "./source.js";

export const blc: Language = {
  id: "blc",
  name: "BLC",
  aliases: ["blc8", "binary-lambda-calculus"],
  extensions: [".blc", ".blc8"],
  author: "John Tromp",
  family: "Functions and rewriting",
  summary: "Binary lambda calculus: one lazy function from input to output, written in bits.",
  cheatSheet: {
    commands: [
      ["00 M", "A lambda with the body M, written λM"],
      ["01 M N", "Apply M to N"],
      ["10  110  1110", "Variables 1, 2, 3: of the nearest lambda, the next one out, and so on"],
      ["0010", "λ1, which copies its input. A program gets a list and returns one"],
      ["0000110", "λλ2 is the bit 0. Applied to two terms, it picks the first"],
      ["000010", "λλ1 is the bit 1, which picks the second. It is also the empty list"],
      ["00 01 01 10 H T", "λ1 H T is the list with head H and tail T"],
      ["01 01 L 000000A B", "Branch: B if the list L is empty, else A, where 3 is its head and 2 its tail"],
      ["01 00011010 00F", "Loop: in F, 01 10 10 is F again"],
      ["Digits", "A source that starts with 0 reads the low bit of each input byte, and prints 0 and 1"],
      ["A .blc8 file", "Any other is packed, 8 bits to a byte. Its lists hold bytes, as lists of 8 bits"],
    ],
    step: "Each reduction is one step, as is each read, and each look at a part of the result.",
    endOfInput: "The input list ends there. Source after the term is read first.",
    // It flips every bit of its input.
    sample: {
      source:
        "01 00011010 00 00\n0101 10 000000 00 0101 10\n0101 11110 000010 0000110\n0101 1111110 1111110 1110\n10",
      input: "0011",
      output: "1100",
    },
  },
  takesAnyBytes: true,
  isBinary: isPacked,
  extensionFor: (source) => (isPacked(source) ? ".blc8" : ".blc"),
  defaultMaxSteps: 120_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
