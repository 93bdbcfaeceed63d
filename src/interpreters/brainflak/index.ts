import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const brainflak: Language = {
  id: "brainflak",
  name: "Brain-Flak",
  aliases: ["brain-flak", "flak"],
  extensions: [".flk", ".flak"],
  family: "Stacks",
  author: "DJMcMayhem",
  summary: "Two stacks and nothing but balanced brackets, whose values add up.",
  cheatSheet: {
    commands: [
      ["()", "Worth 1; commands side by side add up"],
      ["[]", "Worth the height of the active stack"],
      ["{}", "Pop, and be worth that; an empty stack gives 0"],
      ["<>", "Switch to the other stack; worth 0"],
      ["(…)", "Push what is inside, and be worth it too"],
      ["[…]", "Worth minus what is inside"],
      ["{…}", "Repeat while the top is not 0; worth all its rounds"],
      ["<…>", "Run what is inside, but be worth 0"],
      ["{…(<()>)}{}", "Run once if the top is not 0"],
      ["#", "Comment to the end of the line"],
      ["#-a  #-A  #-c", "As the first line: read, write, or read and write characters instead of numbers"],
    ],
    step: "Each empty pair and each other bracket is one step. At the end the active stack is printed, top first.",
    endOfInput: "All input is read at the start, as integers with the first on top.",
    sample: {
      source: "# Count down to 1\n{(({})[()])}{}\n# If any are there, push 4\n{(()()()())(<()>)}{}",
      input: "3",
      output: "4\n1\n2\n3\n",
    },
  },
  readsAllInputFirst: true,
  defaultMaxSteps: 150_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
