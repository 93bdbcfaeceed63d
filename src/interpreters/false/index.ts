import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { endsInQuotedLineBreak } from "./parse.js";

export const falseLanguage: Language = {
  id: "false",
  name: "FALSE",
  aliases: [],
  extensions: [".f", ".false"],
  author: "Wouter van Oortmerssen",
  family: "Stacks",
  summary: "A Forth in punctuation, with lambdas, 26 variables and 32-bit numbers.",
  cheatSheet: {
    commands: [
      ["12  'a", "Push a number, a character's code"],
      ["+ - * / _", "Arithmetic; _ negates"],
      ["= > & | ~", "Compare (true is -1); bitwise and, or, not"],
      ["$ % \\ @", "Duplicate, drop, swap, bring up the third"],
      ["ø or O", "Copy the nth value, counting from 0"],
      ["x:  x;", "Store in, fetch from a variable a-z"],
      ["[…]  !", "Push a lambda; run it"],
      ["c[…]?", "Run the lambda if c is not 0"],
      ["[c][…]#", "Repeat while c leaves something other than 0"],
      ['.  ,  "text"', "Print a number, a byte, text"],
      ["^", "Read a byte"],
      ["{…}", "A comment"],
      ["%", "Drop what is left: the stack must end empty"],
    ],
    step: "Each command, literal and closing ] is one step, and # takes one more for each test.",
    endOfInput: "After the end of input, ^ gives -1.",
    sample: { source: ["3[$0>][", '  $2=["two="]?', '  $." "1-', "]#%"].join("\n"), output: "3 two=2 1 " },
  },
  // FALSE comes from the Amiga, whose files hold these two commands in Latin-1.
  latin1Characters: /[øß]/,
  takesNul: true,
  needsFinalLineBreak: endsInQuotedLineBreak,
  defaultMaxSteps: 150_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
