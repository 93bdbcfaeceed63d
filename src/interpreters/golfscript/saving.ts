// A snapshot keeps the sharing between values, and has no nesting, however deep the program's arrays are.
import { KeyBuilder } from "./keys.js";
import { isSequence, type Kind, NOT_FIXED, Sequence, type Value } from "./values.js";

/**
 * A small integer is saved as itself. Any other value is saved as its number plus a half: from 0 up for those in
 * `SavedValues`, and from -1 down for the literals of the source.
 */
export type SavedValue = number;
const HALF = 0.5;

/** A sequence has its items if it owns them, and otherwise its owner. */
type SavedSequence = readonly [
  kind: Kind,
  start: number,
  length: number,
  codeBytes: number,
  items: readonly SavedValue[] | SavedValue,
];

export type SavedValues = readonly (SavedSequence | bigint)[];

/** A lookup by value looks through this many integers at worst, which is still quicker than spelling one. */
const MAX_RECENT_INTEGERS = 8;

export class Saver {
  private readonly values: (Sequence | bigint)[] = [];
  private readonly numbers = new Map<Sequence | string, number>();
  private readonly keys = new KeyBuilder();
  /** A list can hold one large integer millions of times, and it must not be spelt for each. */
  private readonly recentIntegers = new Map<bigint, number>();

  readonly save = (value: Value): SavedValue => {
    if (typeof value === "number") return value;
    if (typeof value === "bigint") return this.numberOfInteger(value) + HALF;
    return (value.fixedIndex === NOT_FIXED ? this.numberOf(value, value) : ~value.fixedIndex) + HALF;
  };

  /** Call this last. An array's iterator also reaches what is added on the way, so this finds all that is nested. */
  finish(): SavedValues {
    const saved: (SavedSequence | bigint)[] = [];
    for (const value of this.values) {
      if (typeof value === "bigint") saved.push(value);
      else {
        const { kind, start, length, codeBytes, owner, items } = value;
        saved.push([
          kind,
          start,
          length,
          codeBytes,
          owner === value ? items.map(this.save) : this.save(owner),
        ]);
      }
    }
    return saved;
  }

  private numberOfInteger(value: bigint): number {
    const { recentIntegers } = this;
    const recent = recentIntegers.get(value);
    if (recent !== undefined) return recent;
    this.keys.addBigint(value);
    const number = this.numberOf(value, this.keys.take());
    if (recentIntegers.size === MAX_RECENT_INTEGERS) recentIntegers.clear();
    recentIntegers.set(value, number);
    return number;
  }

  private numberOf(value: Sequence | bigint, key: Sequence | string): number {
    const number = this.numbers.get(key) ?? this.values.push(value) - 1;
    this.numbers.set(key, number);
    return number;
  }
}

export type Revive = (saved: SavedValue) => Value;

export function reviver(saved: SavedValues, literals: readonly Sequence[]): Revive {
  const values = saved.map((entry) =>
    typeof entry === "bigint" ? entry : new Sequence(entry[0], [], entry[1], entry[2]),
  );
  const revive: Revive = (value) => {
    if (Number.isInteger(value)) return value;
    return (value > 0 ? values[Math.floor(value)] : literals[~Math.floor(value)]) ?? 0;
  };
  for (const [index, entry] of saved.entries()) {
    const sequence = values[index];
    if (typeof entry === "bigint" || typeof sequence !== "object") continue;
    const [, , , codeBytes, items] = entry;
    sequence.codeBytes = codeBytes;
    if (typeof items === "number") sequence.owner = asSequence(revive(items));
    else sequence.items = items.map(revive);
  }
  for (const value of values) if (isSequence(value)) value.items = value.owner.items;
  return revive;
}

export function asSequence(value: Value): Sequence {
  if (!isSequence(value)) throw new Error("A snapshot has an integer in place of a sequence.");
  return value;
}
