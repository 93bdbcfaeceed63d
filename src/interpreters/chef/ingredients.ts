import { syntaxFault } from "../kit/diagnostic.js";
import { keyboardHint } from "../kit/hints.js";
import type { Phrase } from "./layout.js";

/** The marks that a value can carry, as bits. A value with no measure, or one in cups, is neither liquid nor dry. */
export const LIQUID = 1;
export const DRY = 2;
export const UNSET = 4;

export interface Ingredient {
  readonly name: string;
  readonly value: number;
  readonly marks: number;
}

const DRY_MEASURE = /^(?:k?g|pinch(?:es)?) /i;
const LIQUID_MEASURE = /^(?:m?l|dash(?:es)?) /i;
const OTHER_MEASURE = /^(?:cup|teaspoon|tablespoon)s? /i;
const HEAPED = /^(?:heaped|level) /i;
/** A metric measure may touch its number, as in `72g`. */
const AMOUNT = /^-?\d+(?:\.\d+)?(?: |(?=(?:k?g|m?l) ))/i;
const FAILED_AMOUNT = /^[-–—−]?[\d.,/½¼¾]+(?: |$)/;

function readIngredient(line: Phrase): Ingredient {
  let rest = line.text.replace(/\.$/, "");
  const take = (pattern: RegExp): string | undefined => {
    const found = pattern.exec(rest)?.[0];
    rest = rest.slice(found?.length ?? 0);
    return found;
  };
  const amount = take(AMOUNT);
  if (amount === undefined && FAILED_AMOUNT.test(rest)) {
    const hint = keyboardHint(rest.charAt(0)) ?? "Write a line such as 72 g flour, or 0.5 cups milk.";
    throw syntaxFault("An ingredient needs a plain number or none, and then a name.", line, hint);
  }
  const unset = amount === undefined ? UNSET : 0;
  const heaped = take(HEAPED) ? DRY : 0;
  const measure = take(DRY_MEASURE) ? DRY : take(LIQUID_MEASURE) ? LIQUID : 0;
  if (measure === 0) take(OTHER_MEASURE);
  if (heaped && measure === LIQUID) throw syntaxFault("A liquid cannot be heaped or level.", line);
  return { name: rest, value: Number(amount ?? 0), marks: unset | heaped | measure };
}

/** A recipe's ingredients, which its method finds by name. */
export class IngredientList {
  readonly all: Ingredient[] = [];
  private readonly byName = new Map<string, number>();
  private readonly byLowerCaseName = new Map<string, number>();

  /** An ingredient that is listed twice has its later value. */
  constructor(lines: readonly Phrase[]) {
    for (const ingredient of lines.map(readIngredient)) {
      const index = this.byName.get(ingredient.name) ?? this.all.length;
      this.all[index] = ingredient;
      this.byName.set(ingredient.name, index);
      this.byLowerCaseName.set(ingredient.name.toLowerCase(), index);
    }
  }

  find(words: string): number | undefined {
    return this.findExactly(words) ?? this.findExactly(words.replace(/^the /i, ""));
  }

  private findExactly(name: string): number | undefined {
    return this.byName.get(name) ?? this.byLowerCaseName.get(name.toLowerCase());
  }
}
