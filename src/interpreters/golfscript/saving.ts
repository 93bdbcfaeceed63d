// A snapshot keeps the sharing between values, and has no nesting, however deep the program's arrays are.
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

export class Saver {
  private readonly numbers = new Map<Sequence | bigint, number>();

  readonly save = (value: Value): SavedValue => {
    if (typeof value === "number") return value;
    if (isSequence(value) && value.fixedIndex !== NOT_FIXED) return ~value.fixedIndex + HALF;
    const number = this.numbers.get(value) ?? this.numbers.size;
    this.numbers.set(value, number);
    return number + HALF;
  };

  /** Call this last. A map's iterator also reaches what is added on the way, so this finds all that is nested. */
  finish(): SavedValues {
    const saved: (SavedSequence | bigint)[] = [];
    for (const value of this.numbers.keys()) {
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
