import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

const SAMPLE = `Countdown.

Ingredients.
3 eggs

Method.
Beat the eggs.
Put eggs into the mixing bowl.
Whisk the eggs until beaten.
Pour contents of the mixing
bowl into the baking dish.

Serves 1.`;

export const chef: Language = {
  id: "chef",
  name: "Chef",
  aliases: [],
  extensions: [".chef"],
  author: "David Morgan-Mar",
  family: "Prose",
  summary: "Programs are recipes: ingredients hold numbers, and mixing bowls are stacks.",
  cheatSheet: {
    commands: [
      ["72 g flour", "An ingredient; with ml it prints as a character"],
      ["Take x from refrigerator.", "Read a number"],
      ["Put x into the 2nd mixing bowl.", "Push; 2nd is optional"],
      ["Fold x into the mixing bowl.", "Pop into x"],
      ["Add x.  Remove x.  Combine x.  Divide x.", "+ - * / on the bowl's top"],
      ["Liquefy contents of the mixing bowl.", "Make them characters"],
      ["Stir for 2 minutes.", "Sink the top by 2"],
      ["Mix well.  Clean the mixing bowl.", "Shuffle; empty"],
      ["Pour contents of the mixing bowl into the baking dish.", "Copy"],
      ["Beat the x. … Whisk the y until beaten.", "While x is not 0; y, if named, drops by 1. Any verbs do"],
      ["Set aside.", "Leave the loop; as its last sentence, this makes an if"],
      ["Serve with sauce.", "Run a later recipe on copies of the bowls, and get its first bowl"],
      ["Refrigerate.", "End the recipe"],
      ["Serves 1.", "Print the first dish, from the top"],
    ],
    step: "Each sentence of a method is one step.",
    endOfInput: "Take after the end of input is an error.",
    sample: { source: SAMPLE, output: " 1 2 3" },
  },
  defaultMaxSteps: 100_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
