import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

const SAMPLE = `Counting.
Romeo, who counts.
Juliet, who asks.
Act I: All.
Scene I: They meet.
[Enter Romeo and Juliet]
Scene II: The loop.
Juliet: You are the sum of you
and a cat. Open your heart!
Are you worse than a big red
rose? If so, let us return to
scene II.`;

export const shakespeare: Language = {
  id: "shakespeare",
  name: "Shakespeare",
  aliases: ["spl"],
  extensions: [".spl"],
  author: "Karl Wiberg and Jon Åslund",
  family: "Prose",
  summary: "Programs are plays, whose characters set each other's values with praise and insults.",
  cheatSheet: {
    commands: [
      ["Romeo, a man.", "Declare; also Juliet, Hamlet, Ophelia, Puck, Ajax…"],
      ["[Enter Romeo and Juliet]  [Exit Romeo]  [Exeunt]", '"You" needs exactly two on stage'],
      ["a cat  a pig  nothing", "1, -1, 0; also rose, king, and toad, hog"],
      ["a big red cat", "Each adjective doubles: 4"],
      ["me  you  Romeo", "A character's value"],
      [
        "the sum of x and y",
        "Also product of, difference between, quotient between, remainder of the quotient between",
      ],
      ["twice x  the square of x", "Also cube, square root, factorial"],
      ["You are x.", "Assign"],
      ["Open your heart.  Speak your mind.", "Print you as a number; a byte"],
      ["Listen to your heart.  Open your mind.", "Read a number; a byte"],
      ["Am I better than x?", "Also worse than, as good as"],
      ["If so, …  If not, …", "Depend on the last answer"],
      ["Let us return to scene II.", "Jump; also to act II"],
      ["Remember x.  Recall it.", "Push on your stack; pop into you"],
    ],
    step: "Each sentence and each stage direction is one step.",
    endOfInput: "After the end of input, a byte is -1 and a number is an error.",
    sample: { source: SAMPLE, output: "1234" },
  },
  // The authors' own plays are in Latin-1, and its letters can only be in titles and descriptions.
  latin1Characters: /[À-ÿ]/,
  defaultMaxSteps: 200_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
