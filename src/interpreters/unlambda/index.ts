import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { endsInCharacter } from "./characters.js";

export const unlambda: Language = {
  id: "unlambda",
  name: "Unlambda",
  aliases: ["unl"],
  extensions: [".unl", ".unlambda"],
  author: "David Madore",
  family: "Functions and rewriting",
  summary: "Functions applied to functions, with no variables, no data and no lambda.",
  cheatSheet: {
    commands: [
      ["`FX", "Apply F to X. F is evaluated first, then X"],
      ["i  k  s", "`ix gives x; ``kxy gives x; ```sxyz gives ``xz`yz"],
      [".x  r", "Print the character x, or a line break, and give the argument"],
      ["v", "Swallow any argument, and give v"],
      ["`dF", "Hold F back, and evaluate it each time that it is applied"],
      ["`cF", "Apply F to a continuation, which makes this `cF give its argument"],
      ["`@F", "Read a character, and apply F to i, or to v if there is none"],
      ["`?xF", "Apply F to i if that character is x, else to v"],
      ["`|F", "Apply F to a function that prints that character"],
      ["e  #", "End the program; start a comment"],
      ["```siiF", "Loop: F is given itself, to apply to itself again"],
      ["``BFX", "Branch: F is applied to X if B is i, and not if B is v"],
      ["λx", "To take x out of an expression, write ` as ``s, x as i, and any other F as `kF"],
    ],
    step: "Each application of a function is one step.",
    endOfInput: "After the end of input, @ gives v, and there is no current character.",
    sample: {
      source: "# A star for each character\n` ` `sii\n` `s `d ` `@i .* i",
      input: "abc",
      output: "***",
    },
  },
  takesAnyBytes: true,
  usesBackticks: true,
  needsFinalLineBreak: endsInCharacter,
  defaultMaxSteps: 300_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
