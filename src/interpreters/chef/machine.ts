import type { Host } from "../host/host.js";
import { type Location, locateInSource, runtimeFault } from "../kit/diagnostic.js";
import { keyboardHint } from "../kit/hints.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { isCharacter, quote } from "../kit/text.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { DRY, LIQUID, UNSET } from "./ingredients.js";
import { inspect, ordinal } from "./inspect.js";
import { Kitchen, type KitchenState } from "./kitchen.js";
import { formatNumber, leadingNumber } from "./numbers.js";
import { type Instruction, NO_INGREDIENT, type Program, parse, type Recipe } from "./parse.js";
import { type Pile, VALUE_BYTES } from "./pile.js";

interface ChefState {
  readonly position: number;
  readonly kitchen: KitchenState;
}

export class ChefMachine extends MeteredMachine<ChefState> {
  private readonly program: Program;
  private readonly kitchen: Kitchen;
  /** The dishes in the order of their numbers, in which they are served. */
  private readonly courses: readonly { readonly number: number; readonly dish: Pile }[];
  private position = 0;

  constructor(
    private readonly source: string,
    host: Host,
  ) {
    super(host);
    this.program = parse(source);
    this.kitchen = new Kitchen(this.program, host.meter);
    this.kitchen.layOut(this.current.recipe);
    this.courses = this.kitchen.dishes
      .map((dish, index) => ({ number: this.program.dishes[index] ?? 0, dish }))
      .sort((one, other) => one.number - other.number);
  }

  private get current(): Instruction {
    return this.program.instructions[this.position] as Instruction;
  }

  protected execute(): Pause {
    const { meter } = this.host;
    for (;;) {
      const instruction = this.current;
      if (instruction.action === "end") {
        if (this.finishRecipes()) return HALTED;
        continue;
      }
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      if (instruction.action === "take" && !this.take(instruction.ingredient)) return this.waitForInput();
      this.position = this.follow(instruction);
    }
  }

  locate(): Location | undefined {
    return locateInSource(this.source, this.current.span);
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    return inspect(this.program, this.kitchen, this.current);
  }

  snapshot(): ChefState {
    return { position: this.position, kitchen: this.kitchen.snapshot() };
  }

  restore(state: ChefState): void {
    this.position = state.position;
    this.kitchen.restore(state.kitchen);
  }

  /** Follows one sentence, and returns the index of the next. */
  private follow({ action, recipe, ingredient, bowl: bowlIndex, argument }: Instruction): number {
    const { ingredients, bowls, dishes } = this.kitchen;
    const bowl = bowls[bowlIndex] as Pile;
    switch (action) {
      case "put":
        bowl.push(this.amountOf(ingredient), (ingredients.marks[ingredient] ?? 0) & LIQUID);
        break;
      case "fold":
        this.requireValue(bowl);
        this.setAmount(ingredient, bowl.pop());
        break;
      case "loop":
        if (this.amountOf(ingredient) === 0) return argument;
        break;
      case "until":
        if (ingredient !== NO_INGREDIENT) ingredients.values[ingredient] = this.amountOf(ingredient) - 1;
        return argument;
      case "add":
      case "remove":
      case "combine":
      case "divide": {
        this.requireValue(bowl);
        const top = bowl.length - 1;
        bowl.values[top] = calculate(action, bowl.values[top] ?? 0, this.amountOf(ingredient));
        break;
      }
      case "setAside":
        return argument;
      case "stir":
        bowl.sink(argument);
        break;
      case "stirIngredient":
        bowl.sink(this.amountOf(ingredient));
        break;
      case "clean":
        bowl.clear();
        break;
      case "serveWith": {
        const called = this.program.recipes[argument] as Recipe;
        this.kitchen.callSousChef(called, this.position);
        return called.start;
      }
      case "refrigerate":
        this.serve(argument);
        return recipe.end;
      case "addDry":
        bowl.push(this.sumOfDry(), 0);
        break;
      case "liquefy":
        ingredients.marks[ingredient] = ((ingredients.marks[ingredient] ?? 0) & UNSET) | LIQUID;
        break;
      case "liquefyBowl":
        bowl.markAll(LIQUID);
        break;
      case "mix":
        bowl.shuffle(this.host.random);
        break;
      case "pour":
        dishes[argument]?.pour(bowl);
        break;
    }
    return this.position + 1;
  }

  /** Ends this recipe, and each caller's that has no sentence left. Returns whether the main recipe has ended. */
  private finishRecipes(): boolean {
    const { kitchen } = this;
    while (this.current.action === "end") {
      this.serve(this.current.recipe.servedDishes);
      if (kitchen.calls.length === 0) break;
      this.position = kitchen.dismissSousChef() + 1;
    }
    kitchen.emptyTray();
    return this.current.action === "end";
  }

  private serve(dishCount: number): void {
    const { output, meter } = this.host;
    for (const { number, dish } of this.courses) {
      if (number > dishCount) break;
      meter.work((dish.length + 1) * VALUE_BYTES);
      while (dish.length > 0) {
        const isLiquid = dish.marks[dish.length - 1] === LIQUID;
        if (isLiquid) output.writeCharacter(toCharacter(dish.pop()));
        else output.write(` ${formatNumber(dish.pop())}`);
      }
    }
  }

  /** Returns false if the step must wait for a line. A line that it has skipped stays skipped. */
  private take(ingredient: number): boolean {
    const { input, meter } = this.host;
    while (input.areLinesReady(1)) {
      const line = input.readLine();
      if (line === undefined) {
        const hint = "Each Take reads one line of input, which must start with a number.";
        throw runtimeFault("The refrigerator is empty, because the input has ended.", undefined, hint);
      }
      meter.work(line.length);
      const amount = leadingNumber(line);
      if (amount !== undefined) {
        this.setAmount(ingredient, amount);
        return true;
      }
      if (line.trim() !== "") this.warnOfSkipped(line);
    }
    return false;
  }

  private warnOfSkipped(line: string): void {
    if (this.host.warnings.length > 0) return;
    const message = `The input ${quote(line)} was skipped, because it does not start with a number.`;
    const hint = keyboardHint(line.charAt(0));
    this.host.warn(() => ({ message, ...this.locate(), ...(hint && { hint }) }));
  }

  private sumOfDry(): number {
    const { marks, length } = this.kitchen.ingredients;
    let sum = 0;
    for (let index = 0; index < length; index++) if ((marks[index] ?? 0) & DRY) sum += this.amountOf(index);
    this.host.meter.work(length);
    return sum;
  }

  private amountOf(ingredient: number): number {
    const { values, marks } = this.kitchen.ingredients;
    if (!((marks[ingredient] ?? 0) & UNSET)) return values[ingredient] ?? 0;
    const name = quote(this.current.recipe.ingredients[ingredient]?.name ?? "");
    const hint = "Put a number before it in the list, or first Take it or Fold it.";
    throw runtimeFault(`The ingredient ${name} has no value yet.`, undefined, hint);
  }

  private setAmount(ingredient: number, amount: number): void {
    const { values, marks } = this.kitchen.ingredients;
    values[ingredient] = amount;
    marks[ingredient] = (marks[ingredient] ?? 0) & ~UNSET;
  }

  private requireValue(bowl: Pile): void {
    if (bowl.length > 0) return;
    const which = ordinal(this.program.bowls[this.current.bowl] ?? 0);
    const hint = "This works on the value on top of the bowl, so first Put an ingredient into it.";
    throw runtimeFault(`The ${which} mixing bowl is empty.`, undefined, hint);
  }
}

function calculate(action: "add" | "remove" | "combine" | "divide", top: number, amount: number): number {
  if (action === "add") return top + amount;
  if (action === "remove") return top - amount;
  if (action === "combine") return top * amount;
  if (amount === 0) throw runtimeFault("This divides by zero.");
  return top / amount;
}

function toCharacter(value: number): number {
  if (isCharacter(Math.trunc(value))) return Math.trunc(value);
  const hint = "A liquid is served as a character. To serve a number, measure it in g or in nothing.";
  throw runtimeFault(`No character has the number ${formatNumber(value)}.`, undefined, hint);
}
