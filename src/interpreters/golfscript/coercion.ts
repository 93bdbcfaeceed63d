import { bigintBytes } from "../kit/integers.js";
import type { Heap } from "./heap.js";
import { byteAt, flatten } from "./spelling.js";
import { codesOf, isSequence, Kind, kindOf, Sequence, type Value } from "./values.js";

export const SPACE = 32;

/** Gives a new list of the items that a value has as a sequence of `kind`, which is its own kind or a later one. */
export function itemsAs(value: Value, kind: Kind, heap: Heap): Value[] {
  if (typeof value === "bigint") heap.visit(bigintBytes(value));
  if (!isSequence(value)) return kind === Kind.Array ? [value] : codesOf(String(value));
  heap.visit(value.length);
  if (value.kind === kind) return value.toArray();
  if (kind === Kind.String) return flatten(value, heap);
  const text = value.kind === Kind.Array ? wordsOf(value, heap) : value;
  return Array.from({ length: text.length }, (_, index) => byteAt(text, index));
}

/** An array becomes code by way of a string that has a space between its items. */
function wordsOf(array: Sequence, heap: Heap): Sequence {
  const items: Value[] = [];
  for (let index = 0; index < array.length; index++) {
    const item = array.at(index);
    if (index > 0) items.push(SPACE);
    extend(items, isSequence(item) ? flatten(item, heap) : itemsAs(item, Kind.String, heap), heap);
  }
  return new Sequence(Kind.String, items, 0, items.length);
}

export function extend(items: Value[], more: readonly Value[], heap: Heap): void {
  heap.checkLength(items.length + more.length);
  for (const item of more) items.push(item);
}

export function commonKind(left: Value, right: Value): Kind {
  return Math.max(kindOf(left), kindOf(right));
}

/** `+` for anything but two integers. Code gets a space between its parts. */
export function concatenate(left: Value, right: Value, heap: Heap): Sequence {
  const kind = commonKind(left, right);
  const start = isSequence(left) && left.kind === kind ? left : heap.make(kind, itemsAs(left, kind, heap));
  const added = itemsAs(right, kind, heap);
  if (kind === Kind.Block) added.unshift(SPACE);
  return heap.concatenate(start, added);
}

/** Puts `separator` between the items. The result takes the latest kind that it meets on the way. */
export function join(list: Sequence, separator: Sequence, heap: Heap): Sequence {
  let kind = separator.kind;
  let items: Value[] = [];
  const add = (part: Value, isFirst: boolean): void => {
    const needsSpace = !isFirst && kindOf(part) !== kind;
    if (kindOf(part) > kind) {
      items = itemsAs(new Sequence(kind, items, 0, items.length), kindOf(part), heap);
      kind = kindOf(part);
    }
    if (needsSpace && kind === Kind.Block) items.push(SPACE);
    extend(items, itemsAs(part, kind, heap), heap);
  };
  heap.visit(list.length);
  for (let index = 0; index < list.length; index++) {
    if (index > 0) add(separator, false);
    if (list.kind === Kind.String) items.push(list.at(index));
    else add(list.at(index), index === 0);
  }
  return heap.make(kind, items);
}
