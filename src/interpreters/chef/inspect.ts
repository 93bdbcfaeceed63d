import { isCharacter } from "../kit/text.js";
import { type Panel, panelAround, shorten, showValue, stackPanel, type View } from "../kit/view.js";
import { LIQUID, UNSET } from "./ingredients.js";
import type { Kitchen } from "./kitchen.js";
import { formatNumber } from "./numbers.js";
import type { Instruction, Program } from "./parse.js";
import type { Pile } from "./pile.js";

/** A message has no room for more bowls than this, or for more dishes. */
const SHOWN_UTENSILS = 12;

export function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return `${number}${(!isTeen && ["", "st", "nd", "rd"][number % 10]) || "th"}`;
}

export function inspect(program: Program, kitchen: Kitchen, next: Instruction): View {
  const { ingredients, calls } = kitchen;
  const titleAt = (depth: number): string =>
    shorten((program.instructions[calls[depth] ?? -1] ?? next).recipe.title);
  return {
    panels: [
      panelAround("Ingredients", "rows", next.recipe.ingredients, next.ingredient, ({ name }, index) => ({
        key: `${calls.length}/${index}`,
        label: shorten(name),
        value: show(ingredients, index),
      })),
      ...utensilPanels("mixing bowl", program.bowls, kitchen.bowls),
      ...utensilPanels("baking dish", program.dishes, kitchen.dishes),
      ...(calls.length > 0 ? [stackPanel("Recipes", calls.length + 1, titleAt, "rows")] : []),
    ],
  };
}

/** Shows the first utensil, and the others once they hold something. */
function utensilPanels(noun: string, numbers: readonly number[], piles: readonly Pile[]): Panel[] {
  return piles
    .map((pile, index) => ({ pile, number: numbers[index] ?? 0 }))
    .filter(({ pile, number }) => number === 1 || pile.length > 0)
    .sort((one, other) => one.number - other.number)
    .slice(0, SHOWN_UTENSILS)
    .map(({ pile, number }) => stackPanel(`${ordinal(number)} ${noun}`, pile.length, (at) => show(pile, at)));
}

function show({ values, marks }: Pile, index: number): string {
  const [value, mark] = [values[index] ?? 0, marks[index] ?? 0];
  if (mark & UNSET) return "no value";
  if (!(mark & LIQUID)) return formatNumber(value);
  const isShown = Number.isInteger(value) && isCharacter(value);
  return `${formatNumber(value)}${isShown ? `=${showValue(String.fromCodePoint(value))}` : "ml"}`;
}
