import { Action, BUILT_INS } from "./actions.js";
import type { Heap } from "./heap.js";
import type { Revive, SavedValue, Saver } from "./saving.js";
import { isBlock, type Value } from "./values.js";

/** A slot is a variable's number. A token of one byte has that byte as its slot, and these five have no name. */
export type Slot = number;
const BYTE_SLOTS = 256;
export const END_SLOT = 256;
export const ASSIGN_SLOT = 257;
export const LATE_SLOT = 258;
export const LATE_BLOCK_SLOT = 259;
export const LATE_UNCLOSED_BLOCK_SLOT = 260;
const NAMELESS_ACTIONS = [Action.End, Action.Assign, Action.Late, Action.LateBlock, Action.LateUnclosedBlock];
/** A variable that the source does not name costs this and its name. */
export const VARIABLE_BYTES = 96;

export type VariablesState = readonly (readonly [name: string, value: SavedValue])[];

export class Variables {
  readonly actions: Action[] = [
    ...Array.from({ length: BYTE_SLOTS }, () => Action.Nothing),
    ...NAMELESS_ACTIONS,
  ];
  readonly values: Value[] = this.actions.map(() => 0);
  /** The slots that the program has assigned to, in the order in which it first did. */
  readonly assigned: Slot[] = [];
  /** The slots below this were made by loading, so they are the same in every machine for this source. */
  loadedCount = 0;
  private readonly isAssigned: boolean[] = this.actions.map(() => false);
  private readonly names: string[] = this.actions.map((_, slot) => String.fromCharCode(slot));
  private readonly slots = new Map<string, Slot>();
  private addedBytes = 0;

  constructor() {
    for (const [name, action] of Object.entries(BUILT_INS)) this.actions[this.slotFor(name)] = action;
    for (let digit = 0; digit <= 9; digit++) this.define(this.slotFor(String(digit)), digit);
  }

  find(name: string): Slot | undefined {
    return name.length === 1 ? name.charCodeAt(0) : this.slots.get(name);
  }

  nameOf(slot: Slot): string {
    return this.names[slot] ?? "";
  }

  slotFor(name: string): Slot {
    const known = this.find(name);
    if (known !== undefined) return known;
    const slot = this.addSlot(name, Action.Nothing, 0);
    this.slots.set(name, slot);
    return slot;
  }

  /** A block in the source is pushed, not run, so it gets a slot that no token can name. */
  slotForConstant(value: Value): Slot {
    return this.addSlot("", Action.Push, value);
  }

  /** Gives a variable the value that it starts with. */
  define(slot: Slot, value: Value): void {
    this.values[slot] = value;
    this.actions[slot] = isBlock(value) ? Action.Call : Action.Push;
  }

  assign(slot: Slot, value: Value): void {
    this.define(slot, value);
    if (this.isAssigned[slot]) return;
    this.isAssigned[slot] = true;
    this.assigned.push(slot);
  }

  /** Assigns to a name that may be new. */
  assignByName(name: string, value: Value, heap?: Heap): void {
    if (this.find(name) === undefined) {
      heap?.allocate(VARIABLE_BYTES + name.length);
      this.addedBytes += VARIABLE_BYTES + name.length;
    }
    this.assign(this.slotFor(name), value);
  }

  held(): { readonly bytes: number; readonly values: readonly Value[] } {
    return { bytes: this.addedBytes, values: this.assigned.map((slot) => this.values[slot] ?? 0) };
  }

  snapshot({ save }: Saver): VariablesState {
    return this.assigned.map((slot) => [this.nameOf(slot), save(this.values[slot] ?? 0)]);
  }

  restore(state: VariablesState, revive: Revive): void {
    for (const [name, value] of state) this.assignByName(name, revive(value));
  }

  private addSlot(name: string, action: Action, value: Value): Slot {
    this.names.push(name);
    this.values.push(value);
    this.isAssigned.push(false);
    return this.actions.push(action) - 1;
  }
}
