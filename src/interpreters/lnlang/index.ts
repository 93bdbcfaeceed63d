import { type Diagnostic, locateInSource } from "../kit/diagnostic.js";
import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { findCall } from "./parse.js";

export const lnlang: Language = {
  id: "lnlang",
  name: "lnlang",
  aliases: ["ln"],
  extensions: [".ln"],
  author: "zptr1",
  family: "Home languages",
  summary: "Numbered lines add up their function calls, and a line out of order is a jump.",
  cheatSheet: {
    commands: [
      ["1 f() g()", "Add the calls' results to line 1's value, which starts at 0"],
      [
        "L",
        "An argument is always a line's number, and stands for that line's value. There are no constants",
      ],
      ["nop()  !nop()  ~nop()", "0, 1 and -1. Before any call, ! is logical not, and ~ gives -x - 1"],
      ["get(L)", "The value of line L"],
      ["eq(L, M)", "1 if two lines' values are equal, else 0; also lt and gt"],
      ["print(L)", "Write the value of line L, and a line break"],
      ["write(L)", "Write the value of line L as a character"],
      ["input()  read()", "Read an integer; read a character"],
      ["assert(L)", "If line L's value is 0, end this line and skip the next"],
      ["1 …", "To loop, use a number again, out of order: that line runs, and then jumps to line 2"],
      ["call(L)", "Run line L and come back"],
      ["stop()", "End the program"],
      ["debug(72, 105)", "Write these characters; not allowed in challenges"],
    ],
    step: "A step is one call, or one line that has none.",
    endOfInput: "After the end of input, read() gives 3 once; any other read ends the program.",
    sample: {
      source: ["1 !nop() !nop() !nop()", "2 assert(1) print(1)", "1 ~nop()"].join("\n"),
      output: "3\n2\n1\n",
    },
  },
  lineNumbers: "written",
  defaultMaxSteps: 800_000_000,
  snapshotVersion: 2,
  ...onFirstUse(() => import("./load.js")),
  refuseInChallenge,
};

/** `debug` is the only way to write a constant, and its author meant it for debugging alone. */
function refuseInChallenge(source: string): Diagnostic | undefined {
  const span = findCall(source, "debug");
  return (
    span && {
      message: "debug is not allowed in a challenge.",
      hint: "Build each character's code in a line, and use write.",
      ...locateInSource(source, span),
    }
  );
}
