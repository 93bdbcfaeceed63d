import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { type Ingredient, IngredientList } from "./ingredients.js";
import { type Phrase, readSections, type Sections } from "./layout.js";
import { misunderstood, outsideLoop, unclosedLoop } from "./mistakes.js";
import { type Action, type Reading, readingsOf } from "./sentences.js";

export const NO_INGREDIENT = -1;

export interface Recipe {
  readonly title: string;
  readonly ingredients: readonly Ingredient[];
  /** The indexes of its first instruction and of its `end`. */
  readonly start: number;
  readonly end: number;
  readonly servedDishes: number;
}

export interface Instruction {
  /** Each recipe closes with an `end`, which is no sentence and no step. */
  readonly action: Action | "end";
  readonly recipe: Recipe;
  readonly ingredient: number;
  /** An index in `Program.bowls`. */
  readonly bowl: number;
  /** A number of minutes or hours, or the index of a dish, a recipe or the instruction to jump to. */
  argument: number;
  readonly span: Span;
}

export interface Program {
  readonly recipes: readonly Recipe[];
  readonly instructions: readonly Instruction[];
  /** The numbers of the bowls and the dishes that the program mentions. The first bowl is always there, and first. */
  readonly bowls: readonly number[];
  readonly dishes: readonly number[];
}

interface OpenLoop {
  readonly sentence: Phrase;
  readonly index: number;
  /** The instructions that jump to the end of the loop. */
  readonly exits: Instruction[];
}

export function parse(source: string): Program {
  return new Parser(source).parse();
}

const titleOf = ({ title }: Sections): string => title.text.replace(/\.$/, "");

/** Gives each utensil an index, so that a 1000th bowl does not need 999 others. */
function indexOf(utensils: Map<number, number>, ordinal = "1"): number {
  const index = utensils.get(Number(ordinal)) ?? utensils.size;
  utensils.set(Number(ordinal), index);
  return index;
}

function readServes(serves: Phrase | undefined): number {
  if (serves === undefined) return 0;
  const count = /^serves (\d+)\.?$/i.exec(serves.text)?.[1];
  if (count !== undefined) return Number(count);
  throw syntaxFault("Serves needs a number of dishes, and nothing else.", serves, "Write it as Serves 1.");
}

class Parser {
  private readonly sections: readonly Sections[];
  private readonly recipesByTitle: ReadonlyMap<string, number>;
  private readonly instructions: Instruction[] = [];
  private readonly bowls = new Map([[1, 0]]);
  private readonly dishes = new Map<number, number>();

  constructor(private readonly source: string) {
    this.sections = readSections(source);
    this.recipesByTitle = new Map(this.sections.map((each, index) => [titleOf(each).toLowerCase(), index]));
  }

  parse(): Program {
    const recipes = this.sections.map((sections) => this.parseRecipe(sections));
    const { instructions, bowls, dishes } = this;
    return { recipes, instructions, bowls: [...bowls.keys()], dishes: [...dishes.keys()] };
  }

  private parseRecipe(sections: Sections): Recipe {
    const { title, sentences, serves } = sections;
    const list = new IngredientList(sections.ingredients);
    const start = this.instructions.length;
    const recipe: Recipe = {
      title: titleOf(sections),
      ingredients: list.all,
      start,
      end: start + sentences.length,
      servedDishes: readServes(serves),
    };
    for (const sentence of sentences) {
      const reading = this.understand(sentence.text, list) ?? this.reject(sentence, list);
      this.instructions.push({
        action: reading.action,
        recipe,
        ingredient: list.find(reading.ingredient ?? "") ?? NO_INGREDIENT,
        bowl: indexOf(this.bowls, reading.bowl),
        argument: this.argumentOf(reading),
        span: sentence,
      });
    }
    this.pairLoops(sentences, start);
    const span = serves ?? title;
    this.instructions.push({ action: "end", recipe, ingredient: NO_INGREDIENT, bowl: 0, argument: 0, span });
    return recipe;
  }

  /** Finds the reading whose names all exist. */
  private understand(text: string, list: IngredientList): Reading | undefined {
    for (const reading of readingsOf(text)) {
      const { ingredient, recipe } = reading;
      if (ingredient !== undefined && list.find(ingredient) === undefined) continue;
      if (recipe === undefined || this.findRecipe(recipe) !== undefined) return reading;
    }
    return undefined;
  }

  private reject(sentence: Phrase, list: IngredientList): never {
    throw misunderstood(this.source, sentence, {
      ingredients: list.all.map(({ name }) => name),
      recipes: this.sections.map(titleOf),
      understands: (text) => this.understand(text, list) !== undefined,
    });
  }

  private findRecipe(words: string): number | undefined {
    const title = words.toLowerCase();
    return this.recipesByTitle.get(title) ?? this.recipesByTitle.get(title.replace(/^the /, ""));
  }

  private argumentOf({ action, dish, recipe, count }: Reading): number {
    if (action === "pour") return indexOf(this.dishes, dish);
    return recipe === undefined ? Number(count ?? 0) : (this.findRecipe(recipe) ?? 0);
  }

  private pairLoops(sentences: readonly Phrase[], firstIndex: number): void {
    const instructions = this.instructions.slice(firstIndex);
    const open: OpenLoop[] = [];
    for (const [offset, instruction] of instructions.entries()) {
      const { action } = instruction;
      const [sentence, index] = [sentences[offset] as Phrase, firstIndex + offset];
      if (action === "loop") open.push({ sentence, index, exits: [instruction] });
      if (action !== "setAside" && action !== "until") continue;
      const loop = action === "until" ? open.pop() : open.at(-1);
      if (loop === undefined) throw outsideLoop(sentence);
      if (action === "setAside") loop.exits.push(instruction);
      else {
        instruction.argument = loop.index;
        for (const exit of loop.exits) exit.argument = index + 1;
      }
    }
    const unclosed = open.at(-1);
    if (unclosed === undefined) return;
    const all = (action: Action): Phrase[] =>
      sentences.filter((_, at) => instructions[at]?.action === action);
    throw unclosedLoop(unclosed.sentence, all("loop"), all("until"));
  }
}
