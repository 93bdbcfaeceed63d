import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import { splitSource, withCodelSize } from "./codel-size.js";

export const piet: Language = {
  id: "piet",
  name: "Piet",
  aliases: [],
  extensions: [".png", ".gif", ".piet"],
  family: "Two-dimensional",
  author: "David Morgan-Mar",
  summary: "A program is a picture, and each change of colour is a command. Attach a PNG or a GIF.",
  cheatSheet: {
    commands: [
      [
        "FF0000 FFFF00 00FF00 00FFFF 0000FF FF00FF",
        "The cycle of hues. Light has C0 for 00, and dark has C0 for FF",
      ],
      [
        "Moving",
        "Start top left, heading right. Leave a block by its far edge, at the chooser's corner (left at first)",
      ],
      ["Commands", "Count the steps of hue, then 0, 1 or 2 steps darker (light, normal, dark, light…)"],
      ["Hue +0", "nothing, push the size of the block just left, pop"],
      ["Hue +1", "add, subtract, multiply"],
      ["Hue +2", "divide, mod, not"],
      [
        "Hue +3",
        "greater, pointer (pop n, turn right n times: the branch), switch (pop n, toggle the chooser n times)",
      ],
      ["Hue +4", "duplicate, roll (pop n and a depth, bury the top that deep n times), read a number"],
      ["Hue +5", "read a character, print a number, print a character"],
      ["Black, edges", "Toggle the chooser, then turn right, by turns. Eight failed tries end the program"],
      ["White", "Slide straight through with no command, turning right at obstacles"],
      [
        "codel=10",
        "After the language's name, says that a square is 10 pixels wide. Otherwise that is detected",
      ],
    ],
    step: "Each move into a new block is one step, and a command that cannot be done is skipped.",
    endOfInput: "After the end of input, a read pushes nothing.",
  },
  takesAnyBytes: true,
  isBinary: () => true,
  extensionFor: (source) => (source.startsWith("GIF8") ? ".gif" : ".png"),
  withCodelSize,
  countedSource: (source) => splitSource(source).picture,
  drawn: "everywhere",
  defaultMaxSteps: 100_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
