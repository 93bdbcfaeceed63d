import type { Meter } from "../host/meter.js";
import type { Program, Recipe } from "./parse.js";
import { Pile, type PileState, VALUE_BYTES } from "./pile.js";

/** What a chef who waits for a sous-chef costs, beyond the values that are put away. */
const CALL_BYTES = 8;

export interface KitchenState {
  readonly piles: readonly PileState[];
  readonly calls: Int32Array;
}

/**
 * What the working chef has, and what the waiting chefs have put away. A sous-chef's bowls begin as copies of the
 * caller's, so the sous-chef simply goes on using the same bowls, and the copies are made for the caller.
 */
export class Kitchen {
  readonly ingredients: Pile;
  readonly bowls: readonly Pile[];
  readonly dishes: readonly Pile[];
  /** The index of the `Serve with` at which each chef waits. */
  calls: number[] = [];
  /** Each waiting chef's ingredients, bowls and dishes. Every pile has its length on top of it. */
  private readonly shelf: Pile;
  /** The first bowls of sous-chefs who have just finished, upside down. Between steps it is empty. */
  private readonly tray: Pile;
  private readonly workingPiles: readonly Pile[];

  constructor(
    program: Program,
    private readonly meter: Meter,
  ) {
    this.ingredients = new Pile(meter);
    this.bowls = program.bowls.map(() => new Pile(meter));
    this.dishes = program.dishes.map(() => new Pile(meter));
    this.shelf = new Pile(meter);
    this.tray = new Pile(meter);
    this.workingPiles = [this.ingredients, ...this.bowls, ...this.dishes];
  }

  layOut(recipe: Recipe): void {
    this.ingredients.clear();
    for (const { value, marks } of recipe.ingredients) this.ingredients.push(value, marks);
    this.meter.work(recipe.ingredients.length * VALUE_BYTES);
  }

  callSousChef(recipe: Recipe, callIndex: number): void {
    this.meter.allocate(CALL_BYTES);
    for (const pile of this.workingPiles) {
      this.shelf.pour(pile);
      this.shelf.push(pile.length, 0);
    }
    this.layOut(recipe);
    this.calls.push(callIndex);
  }

  /** Gives the kitchen back to the last chef who waits, and returns the index of that chef's `Serve with`. */
  dismissSousChef(): number {
    const { shelf, tray, workingPiles } = this;
    const firstBowl = this.bowls[0] as Pile;
    firstBowl.reverse();
    tray.take(firstBowl, firstBowl.length);
    for (let index = workingPiles.length - 1; index >= 0; index--) {
      const pile = workingPiles[index] as Pile;
      pile.clear();
      pile.take(shelf, shelf.pop());
    }
    this.meter.allocate(-CALL_BYTES);
    return this.calls.pop() ?? 0;
  }

  /** Many sous-chefs can finish in one step. Handing their bowls over together copies each value only twice. */
  emptyTray(): void {
    this.tray.reverse();
    this.bowls[0]?.take(this.tray, this.tray.length);
  }

  snapshot(): KitchenState {
    const piles = [...this.workingPiles, this.shelf].map((pile) => pile.snapshot());
    return { piles, calls: Int32Array.from(this.calls) };
  }

  restore({ piles, calls }: KitchenState): void {
    for (const [index, state] of piles.entries()) (this.workingPiles[index] ?? this.shelf).restore(state);
    this.calls = Array.from(calls);
  }
}
