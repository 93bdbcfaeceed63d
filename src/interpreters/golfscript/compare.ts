import { runtimeFault } from "../kit/diagnostic.js";
import { bigintBytes } from "../kit/integers.js";
import { type Heap, ITEM_BYTES } from "./heap.js";
import { isSequence, type Sequence, type Value } from "./values.js";

/** Two sequences whose items have been compared up to `index`. */
interface Pair {
  readonly left: Sequence;
  readonly right: Sequence;
  index: number;
}

/** Compares item by item, whatever the kinds of the sequences. It gives NaN where an integer meets a sequence. */
function difference(left: Value, right: Value, heap: Heap): number {
  if (!isSequence(left) || !isSequence(right)) return differenceOfIntegers(left, right, heap);
  const outerPairs: Pair[] = [];
  for (let pair: Pair | undefined = { left, right, index: 0 }; pair !== undefined; ) {
    const { left: lefts, right: rights, index: start }: Pair = pair;
    const sharedLength = Math.min(lefts.length, rights.length);
    let index: number = start;
    while (
      index < sharedLength &&
      typeof lefts.at(index) !== "bigint" &&
      lefts.at(index) === rights.at(index)
    )
      index++;
    heap.visit(index - start + 1);
    if (index === sharedLength) {
      if (lefts.length !== rights.length) return lefts.length - rights.length;
      pair = outerPairs.pop();
      continue;
    }
    const leftItem: Value = lefts.at(index);
    const rightItem: Value = rights.at(index);
    pair.index = index + 1;
    if (isSequence(leftItem) && isSequence(rightItem)) {
      outerPairs.push(pair);
      pair = { left: leftItem, right: rightItem, index: 0 };
    } else {
      const result = differenceOfIntegers(leftItem, rightItem, heap);
      if (result !== 0) return result;
    }
  }
  return 0;
}

function differenceOfIntegers(left: Value, right: Value, heap: Heap): number {
  if (isSequence(left) || isSequence(right)) return Number.NaN;
  if (typeof left === "bigint") heap.visit(bigintBytes(left) / ITEM_BYTES);
  return left < right ? -1 : Number(left > right);
}

export function areEqual(left: Value, right: Value, heap: Heap): boolean {
  if (typeof left === "number" || typeof right === "number") return left === right;
  if (isSequence(left) && isSequence(right) && left.length !== right.length) return false;
  return difference(left, right, heap) === 0;
}

/** The result is below 0 if `left` comes first, and above 0 if `right` does. */
export function compare(left: Value, right: Value, heap: Heap): number {
  const result = difference(left, right, heap);
  if (Number.isNaN(result))
    throw runtimeFault("An integer cannot be put in order with an array, a string or a block.");
  return result;
}
