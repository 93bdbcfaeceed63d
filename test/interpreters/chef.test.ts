import { expect, test } from "vitest";
import { VALUE_BYTES } from "../../src/interpreters/chef/pile.js";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

const LIST = "65 g flour\n66 ml milk\n3 eggs\n2 heaped cups brown sugar\nsalt";
const POUR = "Pour contents of the mixing bowl into the baking dish.";
/** With the usual list, the method starts on line 11. Pouring is one step. */
const recipe = (method, list = LIST, rest = "") =>
  `Cake.\n\nIngredients.\n${list}\n\nMethod.\n${method}\n${POUR}\n\nServes 1.\n${rest}`;
const put = (...names) => names.map((name) => `Put ${name} into the mixing bowl.`).join(" ");
const sauce = (method, rest = "") => `\nSauce.\n\nIngredients.\n7 nuts\n\nMethod.\n${method}\n${rest}`;

testPrograms("chef", [
  ["a liquid is a character", recipe(put("flour", "milk", "eggs")), { stdout: " 3B 65", steps: 4 }],
  [
    "arithmetic",
    recipe(
      `${put("flour")} Add eggs. Combine brown sugar. Remove milk from the 1st mixing bowl. Divide eggs.`,
    ),
    { stdout: " 23.3333333333333" },
  ],
  ["the top stays liquid", recipe(`${put("milk")} Add flour. Remove milk.`), { stdout: "A" }],
  [
    "folding leaves the measure",
    recipe(`${put("flour")} Fold milk into mixing bowl. ${put("milk")}`),
    { stdout: "A" },
  ],
  [
    "dry ingredients",
    recipe("Add dry ingredients. Liquify flour. Add dry ingredients."),
    { stdout: " 2 67" },
  ],
  ["liquefying a bowl", recipe(`${put("flour")} Liquefy the contents of the mixing bowl.`), { stdout: "A" }],
  ["stirring", recipe(`${put("flour", "eggs", "brown sugar")} Stir for 1 minute.`), { stdout: " 3 2 65" }],
  [
    "stirring past the bottom",
    recipe(`${put("flour", "eggs", "brown sugar")} Stir eggs into the mixing bowl.`),
    { stdout: " 3 65 2" },
  ],
  [
    "cleaning, and stirring nothing",
    recipe(`${put("eggs")} Clean mixing bowl. Stir for 2 minutes.`),
    { stdout: "" },
  ],
  [
    "dishes are served in the order of their numbers",
    recipe(`${put("eggs")} Pour contents of the mixing bowl into the 1000th baking dish. Add eggs.
      Pour contents of the mixing bowl into the 2nd baking dish. Refrigerate for 1000 hours.`),
    { stdout: " 6 3", steps: 5 },
  ],
  [
    "a loop",
    recipe(`Fry the eggs. ${put("eggs")} Mix the eggs until fried.`),
    { stdout: " 1 2 3", steps: 11 },
  ],
  [
    "loops pair by nesting",
    recipe(
      `Stir the eggs. Stir flour. ${put("eggs")} Set aside. Wait until stirred. Add eggs until stirred.`,
    ),
    { stdout: " 1 2 3" },
  ],
  [
    "a sous-chef has copies, and hands the first bowl back",
    recipe(`${put("eggs", "flour")} Serve with SAUCE. ${put("eggs")}`, LIST, sauce("Add nuts.")),
    { stdout: " 3 72 3 65 3", steps: 6 },
  ],
  [
    "a sous-chef serves a copy of the dish",
    recipe(
      `${put("eggs")} ${POUR} Serve with sauce.`,
      LIST,
      sauce("Clean mixing bowl. Refrigerate.", "\nServes 1."),
    ),
    { stdout: " 3 3 3" },
  ],
  [
    "sous-chefs who finish together hand over in order",
    recipe(
      `${put("eggs")} Serve with sauce.`,
      LIST,
      sauce(`${put("nuts")} Serve with dip.`, "\nDip\n\nIngredients.\n1 lime\n\nMethod.\nAdd lime."),
    ),
    { stdout: " 8 3 7 3 3" },
  ],
  [
    "input skips what is no number",
    recipe(`Take salt from refrigerator. ${put("salt")} Take milk from the refrigerator. ${put("milk")}`),
    { stdout: "é -1.5", warnings: [{ message: expect.stringContaining('"some" was skipped'), line: 11 }] },
    { input: "some\n\n -1.5 kg\r\n233" },
  ],
  [
    "as a phone types it",
    "cake\ningredients\n72g Baker’s\u00a0yeast\nmethod\nput baker's yeast into mixing bowl. " +
      `${POUR.toLowerCase()}\nserves 1`,
    { stdout: " 72" },
  ],
  [
    "a comment, a time and an oven",
    `\n\nCake\n\nMethod acting.\n\nIngredients.\n1 egg\n2 egg\n\nCooking time: 5 minutes.\n
Pre-heat oven to 180 degrees Celsius (gas mark 4).\n\nMethods.\nPut egg into\nthe mixing bowl. ${POUR} Serves 1.`,
    { stdout: " 2" },
  ],
  ["no ingredients, and no steps", "Air.\n\nMethod.", { steps: 0 }, { maxSteps: 0 }],
]);

testPrograms(
  "chef",
  [
    ["2432902008176640000", "2432902008176640000"],
    ["51090942171709440000", "5.10909421717094e+19"],
    ["0.0001", "0.0001"],
    ["-0.00001", "-1e-05"],
    ["0.9999999999999999", "1"],
    ["-0", "0"],
    ["9".repeat(400), "Inf"],
  ].map(([amount, written]) => [written, recipe(put("x"), `${amount} x`), { stdout: ` ${written}` }]),
);

testPrograms("chef", [
  ["no value", recipe(put("salt")), runtimeError('"salt" has no value', 11, 1)],
  [
    "an empty bowl",
    recipe("Add eggs to the 12th mixing bowl."),
    runtimeError("12th mixing bowl is empty", 11, 1),
  ],
  ["dividing by zero", recipe(`${put("x")}\nDivide x.`, "0 x"), runtimeError("zero", 8, 1)],
  ["the end of input", recipe("Take salt from refrigerator."), runtimeError("input has ended", 11, 1)],
  [
    "a liquid that is no character",
    recipe(put("x", "y"), "-1 ml x\n5 y"),
    { ...runtimeError("number -1", 11, 1), stdout: " 5" },
  ],
  ["a misspelt ingredient", recipe(put("flower")), syntaxError('"flower"', 11, 1, '"flour"')],
  ["an unlisted ingredient", recipe(put("vanilla")), syntaxError('"vanilla"', 11, 1, "Ingredients")],
  [
    "a misspelt verb",
    recipe("Putt eggs into the mixing bowl."),
    syntaxError("not an instruction", 11, 1, '"Put"'),
  ],
  [
    "a misspelt utensil",
    recipe("Put eggs into the mixing bowel."),
    syntaxError("instruction", 11, 1, '"bowl"'),
  ],
  [
    "a wrong wording",
    recipe("Put eggs in the second bowl."),
    syntaxError("instruction", 11, 1, "2nd mixing bowl"),
  ],
  [
    "a misspelt verb that reads as a loop",
    recipe("Beat eggs.\nAd milk.\nWhisk eggs until beaten."),
    syntaxError("begins a loop", 12, 1),
  ],
  ["a loop with no end", recipe("Beat the eggs."), syntaxError("begins a loop", 11, 1, "until beaten")],
  ["a stray end", recipe("Whisk until done."), syntaxError("No loop", 11, 1)],
  ["setting aside outside a loop", recipe("Set aside."), syntaxError("No loop", 11, 1)],
  ["no full stop", recipe("Put eggs into the mixing bowl"), syntaxError("full stop is missing", 11, 30)],
  ["no full stop in a line", recipe("Add eggs Add milk."), syntaxError("full stop is missing", 11, 9)],
  ["curly quotes", recipe("Add “eggs”."), syntaxError("ingredient", 11, 1, "curly")],
  [
    "a misspelt recipe",
    recipe("Serve with sause.", LIST, sauce("")),
    syntaxError('"sause"', 11, 1, '"Sauce"'),
  ],
  ["a blank line in a method", recipe("Add eggs.\n"), syntaxError("outside the method", 13, 1, "blank line")],
  [
    "a misspelt heading",
    recipe("").replace("Ingredients", "Ingrediants"),
    syntaxError("heading", 3, 1, "Ingredients"),
  ],
  ["a misspelt Method", recipe("").replace("Method", "Metod"), syntaxError("heading", 10, 1, '"Method."')],
  [
    "a misspelt Serves",
    recipe("Add eggs.").replace("Serves", "Servs"),
    syntaxError("no method", 14, 1, '"Serves"'),
  ],
  ["a Serves in words", recipe("Add eggs.").replace("s 1", "s two"), syntaxError("needs a number", 14, 1)],
  ["no title", "Ingredients.\n1 egg", syntaxError("no title", 1, 1)],
  ["nothing", " \n", syntaxError("no recipe", 1, 1)],
  ["a fraction", recipe("", "1/2 cup milk"), syntaxError("plain number", 4, 1, "0.5")],
  ["a heaped liquid", recipe("", "1 heaped ml milk"), syntaxError("liquid", 4, 1)],
]);

test("mixing follows the seed", () => {
  const source = recipe(`Beat flour. ${put("flour")} Sift flour until beaten. Mix well.`);
  const [one, again, other] = [1, 1, 2].map((seed) => execute("chef", source, { seed }).stdout);
  expect(one).toBe(again);
  expect(one).not.toBe(other);
  expect(one.split(" ").sort()).toEqual(other.split(" ").sort());
});

test("an ingredient, a bowl and a dish fill the memory exactly", () => {
  const source = recipe(put("x", "x"), "1 x");
  expect(execute("chef", source, { maxMemoryBytes: 5 * VALUE_BYTES }).status).toBe("ok");
  expect(execute("chef", source, { maxMemoryBytes: 5 * VALUE_BYTES - 1 }).status).toBe("memory_limit");
});

test("a sous-chef's memory is given back, and endless recursion meets the limit", () => {
  const calls = recipe("Beat flour. Serve with sauce. Wait until beaten.", LIST, sauce("Liquefy nuts."));
  expect(execute("chef", calls, { maxSteps: 10_000, maxMemoryBytes: 200 }).status).toBe("step_limit");
  expect(execute("chef", recipe("Serve with cake."), { maxMemoryBytes: 2 ** 20 }).status).toBe(
    "memory_limit",
  );
});

test("the view shows ingredients, utensils and who waits", () => {
  const source = recipe(
    `${put("milk")} Put eggs into the 2nd mixing bowl. Serve with sauce.`,
    LIST,
    sauce("Add nuts."),
  );
  const { panels } = executeUpTo("chef", source, 3).inspect();
  expect(panels.map(({ title, cells }) => [title, ...cells.map(({ value }) => value)])).toEqual([
    ["Ingredients", "7"],
    ["1st mixing bowl", '66="B"'],
    ["2nd mixing bowl", "3"],
    ["1st baking dish"],
    ["Recipes", "Cake", "Sauce"],
  ]);
});
