// What the operators do with arrays, strings and blocks, where no block has to run.
import { runtimeFault } from "../kit/diagnostic.js";
import { showValue } from "../kit/view.js";
import { commonKind, itemsAs } from "./coercion.js";
import { areEqual, compare } from "./compare.js";
import { type Heap, ITEM_BYTES } from "./heap.js";
import { type Key, keyMaker } from "./spelling.js";
import { describeKind, isSequence, Kind, type Sequence, type Value } from "./values.js";

export function range(count: number, heap: Heap): Sequence {
  heap.checkLength(count);
  const items: Value[] = [];
  for (let index = 0; index < count; index++) items.push(index);
  return heap.make(Kind.Array, items);
}

export function repeat(list: Sequence, count: number, heap: Heap): Sequence {
  if (count < 0) throw runtimeFault(`This cannot repeat ${describeKind(list)} ${showValue(count)} times.`);
  const length = list.length === 0 ? 0 : list.length * count;
  heap.checkLength(length);
  const items: Value[] = [];
  while (items.length < length) for (let index = 0; index < list.length; index++) items.push(list.at(index));
  return heap.make(list.kind, items);
}

/** Gives the place in a list at which `<` and `>` cut. A negative index counts from the end. */
export function cutAt({ length }: Sequence, index: number): number {
  return index < 0 ? Math.max(0, length + index) : Math.min(index, length);
}

/** A negative stride starts from the end. */
export function everyNth(list: Sequence, stride: number, heap: Heap): Sequence {
  if (stride === 0) throw runtimeFault("This takes every 0th item.");
  const items: Value[] = [];
  for (let index = stride > 0 ? 0 : list.length - 1; index >= 0 && index < list.length; index += stride)
    items.push(list.at(index));
  return heap.make(list.kind, items);
}

/** A negative size reverses the list first. */
export function groups(list: Sequence, size: number, heap: Heap): Sequence {
  if (size === 0 && list.length > 0) throw runtimeFault("This cuts into groups of 0 items.");
  const items = size < 0 ? list.toArray().reverse() : list.toArray();
  const parts: Value[] = [];
  for (let start = 0; start < items.length; start += Math.abs(size))
    parts.push(heap.make(list.kind, items.slice(start, start + Math.abs(size))));
  return heap.make(Kind.Array, parts);
}

export function indexOfItem(list: Sequence, wanted: Value, heap: Heap): number {
  let index = 0;
  while (index < list.length && !areEqual(list.at(index), wanted, heap)) index++;
  heap.visit(index);
  return index < list.length ? index : -1;
}

export function indexOfRun(list: Sequence, wanted: Sequence, from: number, heap: Heap): number {
  if (wanted.length > list.length - from) return -1;
  // This is the search of Knuth, Morris and Pratt, which takes linear time however much the items repeat. For each
  // length of a partial match, `fallbacks` has the length of the next longest one that ends at the same item.
  const fallbacks = [0, 0];
  const extend = (matched: number, item: Value): number => {
    for (let length = matched; ; length = fallbacks[length] ?? 0) {
      if (areEqual(item, wanted.at(length), heap)) return length + 1;
      if (length === 0) return 0;
    }
  };
  for (let length = 2; length < wanted.length; length++)
    fallbacks.push(extend(fallbacks[length - 1] ?? 0, wanted.at(length - 1)));
  let [end, matched] = [from, 0];
  while (matched < wanted.length && end < list.length) matched = extend(matched, list.at(end++));
  heap.visit(wanted.length + end - from);
  return matched === wanted.length ? end - matched : -1;
}

/** The pieces have the separator's kind. */
export function split(list: Sequence, separator: Sequence, keepsEmpty: boolean, heap: Heap): Sequence {
  if (separator.length === 0 && list.length > 0)
    throw runtimeFault(
      "This splits at an empty separator.",
      undefined,
      "To get each item by itself, use 1/.",
    );
  const pieces: Value[] = [];
  for (let start = 0, found = 0; found >= 0; start = found + separator.length) {
    found = list.length === 0 ? -1 : indexOfRun(list, separator, start, heap);
    const end = found < 0 ? list.length : found;
    if (keepsEmpty || end > start) pieces.push(heap.slice(list, start, end, separator.kind));
  }
  return heap.make(Kind.Array, pieces);
}

/** Sorts a list by the items of `keys`, which is as long. Items whose keys are equal keep their order. */
export function sortBy(list: Sequence, keys: Sequence, heap: Heap): Sequence {
  const items = keys.toArray();
  if (list === keys && items.every((item) => typeof item === "number")) {
    // A typed array sorts numbers several times faster than a comparing function can.
    const sorted = Float64Array.from(items).sort();
    return heap.make(
      list.kind,
      items.map((_, index) => sorted[index] ?? 0),
    );
  }
  const order = items
    .map((_, index) => index)
    .sort((left, right) => compare(keys.at(left), keys.at(right), heap));
  return heap.make(
    list.kind,
    order.map((index) => list.at(index)),
  );
}

/** Each new row has the kind of the first old one. */
export function zip(table: Value, heap: Heap): Sequence {
  const rows = isSequence(table) ? table.toArray() : [table];
  if (!rows.every(isSequence)) throw runtimeFault("zip needs an array of rows, and found an integer.");
  const columns: Sequence[] = [];
  for (const row of rows) {
    const kind = rows[0]?.kind ?? Kind.Array;
    for (let index = 0; index < row.length; index++) {
      const item = row.at(index);
      if (kind !== Kind.Array && isSequence(item))
        throw runtimeFault(`zip cannot put ${describeKind(item)} inside a string.`);
      const column = columns[index] ?? heap.make(kind, []);
      columns[index] = column;
      heap.append(column, item);
    }
  }
  heap.meter.work(rows.length * ITEM_BYTES);
  return heap.make(Kind.Array, columns);
}

/** A hash table takes several times the room of a list, so a set operator must have room for its tables. */
const SET_ENTRY_BYTES = 40;

/** Says which items a set operator keeps: those of the left side that the right has or lacks, and those only on the right. */
export interface SetRule {
  readonly keepsShared: boolean;
  readonly keepsLeftOnly: boolean;
  readonly keepsRightOnly: boolean;
  readonly keepsRepeats: boolean;
}

export const DIFFERENCE: SetRule = {
  keepsShared: false,
  keepsLeftOnly: true,
  keepsRightOnly: false,
  keepsRepeats: true,
};
export const UNION: SetRule = {
  keepsShared: true,
  keepsLeftOnly: true,
  keepsRightOnly: true,
  keepsRepeats: false,
};
export const INTERSECTION: SetRule = { ...UNION, keepsLeftOnly: false, keepsRightOnly: false };
export const EITHER_NOT_BOTH: SetRule = { ...UNION, keepsShared: false };

export function combineSets(left: Value, right: Value, rule: SetRule, heap: Heap): Sequence {
  const kind = commonKind(left, right);
  const [lefts, rights] = [itemsAs(left, kind, heap), itemsAs(right, kind, heap)];
  const keyOfItem = keyMaker(heap);
  const rightKeys = rights.map(keyOfItem);
  const [onRight, seen] = [new Set<Key>(), new Set<Key>()];
  const addTo = (set: Set<Key>, key: Key): boolean => {
    heap.meter.checkFits((onRight.size + seen.size) * SET_ENTRY_BYTES);
    return set.size < set.add(key).size;
  };
  const isNew = (key: Key): boolean => addTo(seen, key);
  for (const key of rightKeys) addTo(onRight, key);
  const items = lefts.filter((item) => {
    const key = keyOfItem(item);
    return (rule.keepsRepeats || isNew(key)) && (onRight.has(key) ? rule.keepsShared : rule.keepsLeftOnly);
  });
  const added = rule.keepsRightOnly ? rights.filter((_, index) => isNew(rightKeys[index] ?? 0)) : [];
  return heap.make(kind, items.concat(added));
}
