import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { assignsToLineBreak } from "./tokens.js";

export const golfscript: Language = {
  id: "golfscript",
  name: "GolfScript",
  aliases: ["gs", "golfs"],
  extensions: [".gs", ".golfscript"],
  family: "Stacks",
  author: "Darren Smith",
  summary: "A stack language for short programs, in which one symbol does several jobs.",
  cheatSheet: {
    commands: [
      ['12  "a"  [1 2]  {…}', "Push an integer, a string, an array, a block"],
      [":x  x", "Assign the top; push x, or run it if it is a block"],
      [".  ;  \\  @  2$", "Duplicate, drop, swap, rotate three, copy from a depth"],
      ["+ - * / % ?", "Arithmetic and power"],
      ["< > = !", "Compare; not (0 and empty are false)"],
      ["~  `", "Run a string or a block, or unpack an array; turn into source text"],
      ["(  )", "Subtract or add 1; take the first or last item"],
      [",  $", "Range or length; sort"],
      ["list list", "+ append, - remove, * join, / split, | & ^ sets"],
      ["list n", "= item, < first n, > the rest, * repeat, / groups, % every nth, ? index"],
      ["list {…}", "/ each, % map, * fold, , filter, ? find, $ sort by"],
      ["c {a} {b} if", "Run a if c is true, or else b"],
      ["3 {…}*  {c}{…}while  {…c}do", "Loops"],
      ["print  puts  p  n", "Write; with a line break; as source; a line break"],
      ["abs zip base rand and or xor", "The other words"],
    ],
    step: "Each token is one step, spaces too, and so is each turn of a loop. At the end the whole stack is printed.",
    endOfInput: "All input is pushed at the start, as one string: ~ reads it as numbers, and ; drops it.",
    sample: { source: '~,{2%"odd""even"if}%" "*', input: "3", output: "even odd even\n" },
  },
  takesAnyBytes: true,
  usesBackticks: true,
  needsFinalLineBreak: assignsToLineBreak,
  readsAllInputFirst: true,
  defaultMaxSteps: 250_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
