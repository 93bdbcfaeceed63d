import { catchLoadFault, type Diagnostic, locateInSource } from "../kit/diagnostic.js";
import { forcedWarmUp } from "../kit/fast/warm-up.js";
import type { Language } from "../machine.js";
import { link } from "./link.js";
import { LnlangMachine } from "./machine.js";
import { findCall, parse } from "./parse.js";

export const lnlang: Language = {
  id: "lnlang",
  name: "lnlang",
  aliases: ["ln"],
  extensions: [".ln"],
  author: "zptr1",
  summary: "Numbered lines add up their function calls, and a line out of order is a jump.",
  cheatSheet: {
    commands: [
      ["1 f() g()", "Add the calls' results to line 1's value"],
      ["3 after 5", "A line out of order runs, then jumps to the next number up"],
      ["!f()  ~f()", "Logical not; bitwise not (-x - 1)"],
      ["nop()", "0, so !nop() is 1"],
      ["get(n)", "The value of line n"],
      ["eq(a, b)", "Compare two lines' values; also lt and gt"],
      ["print(n)", "Write a value and a line break"],
      ["write(n)", "Write a value as a character"],
      ["input()", "Read an integer"],
      ["read()", "Read a character"],
      ["assert(n)", "If the value is 0, end this line and skip the next"],
      ["call(n)", "Run line n and come back"],
      ["stop()", "End the program"],
      ["debug(72, 105)", "Write these characters; not allowed in challenges"],
    ],
    step: "A step is one call, or one line that has none.",
    endOfInput: "After the end of input, read() gives 3 once; any other read ends the program.",
  },
  lineNumbers: "written",
  defaultMaxSteps: 800_000_000,
  snapshotVersion: 2,
  load: (source, host, tier) =>
    catchLoadFault(
      source,
      () => new LnlangMachine(source, link(parse(source, host)), host, forcedWarmUp(tier)),
    ),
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
