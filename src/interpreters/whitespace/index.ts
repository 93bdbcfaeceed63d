import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { hasOnlyWholeInstructions } from "./parse.js";

const SAMPLE: readonly (readonly [letters: string, meaning: string])[] = [
  ["SS STTL", "push 3"],
  ["LSS SL", "label S"],
  ["SLS TLST", "print a copy"],
  ["SS STL TSST", "subtract 1"],
  ["SLS LTS TL", "if 0, go to T"],
  ["LSL SL", "go to S"],
  ["LSS TL LLL", "label T, end"],
];
const CHARACTERS: Readonly<Record<string, string>> = { S: " ", T: "\t", L: "\n" };

export const whitespace: Language = {
  id: "whitespace",
  name: "Whitespace",
  aliases: ["ws", "wspace"],
  extensions: [".ws"],
  author: "Edwin Brady and Chris Morris",
  family: "Stacks",
  summary: "A stack and a heap, programmed in spaces (S), tabs (T) and line feeds (L) alone.",
  cheatSheet: {
    commands: [
      [
        "S  T  L",
        "These stand for a space, a tab and a line feed. Write those, and attach the program as a file",
      ],
      ["SS n", "Push n: a sign (S is +), binary digits (T is 1), then L"],
      ["SLS  SLT  SLL", "Duplicate, swap, drop"],
      ["STS n  STL n", "Copy the nth value; drop n values under the top"],
      ["TSSS  TSST  TSSL", "Add, subtract, multiply"],
      ["TSTS  TSTT", "Divide, modulo"],
      ["TTS  TTT", "Store (address, then value); retrieve"],
      ["LSS x", "Mark label x: any S and T, then L"],
      ["LST x  LTL", "Call, return"],
      ["LSL x  LTS x  LTT x", "Jump: always, if zero, if negative"],
      ["TLSS  TLST", "Print a character, a number"],
      ["TLTS  TLTT", "Read a character, a number, into an address"],
      ["LLL", "End"],
    ],
    step: "Each instruction other than a label is one step.",
    endOfInput: "A read after the end of input is an error.",
    sample: {
      source: SAMPLE.flatMap(([letters]) => Array.from(letters, (letter) => CHARACTERS[letter] ?? "")).join(
        "",
      ),
      shown: SAMPLE.map(([letters, meaning]) => letters.padEnd(13) + meaning).join("\n"),
      output: "321",
    },
  },
  typedSourceHint: "Chat changes tabs and trims white space, so attach the program as a .ws file.",
  warnsOfLookAlikes: " ",
  // A character beyond ASCII is a comment, whichever encoding it was meant in.
  latin1Characters: /./,
  takesNul: true,
  needsFinalLineBreak: hasOnlyWholeInstructions,
  defaultMaxSteps: 200_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
