// The ways to write a value out flat. Arrays can nest as deeply as memory allows, so none of them recurses.
import type { Output } from "../host/output.js";
import { bigintBytes, type Int, lowByte } from "../kit/integers.js";
import { textOfUnits } from "../kit/text.js";
import type { Heap } from "./heap.js";
import { KeyBuilder } from "./keys.js";
import { codesOf, isSequence, Kind, type Sequence, type Value } from "./values.js";

const ESCAPES: Readonly<Record<number, string>> = {
  7: "\\a",
  8: "\\b",
  9: "\\t",
  10: "\\n",
  11: "\\v",
  12: "\\f",
  13: "\\r",
  27: "\\e",
  34: '\\"',
  92: "\\\\",
};
const [SPACE, HASH, TILDE] = [32, 35, 126];
/** In Ruby's double quotes, a # before one of these would start code. */
const AFTER_ESCAPED_HASH = codesOf("{$@");

/** `take` gets each integer, string and block in order, and "[" and "]" around the items of each array. */
function walk(whole: Value, heap: Heap, take: (part: Value | "[" | "]") => void): void {
  const arrays: Sequence[] = [];
  const indexes: number[] = [];
  for (let value = whole; ; ) {
    if (typeof value === "bigint") heap.visit(bigintBytes(value));
    else if (isSequence(value)) heap.visit(value.length + 1);
    if (isSequence(value) && value.kind === Kind.Array) {
      take("[");
      arrays.push(value);
      indexes.push(0);
    } else take(value);
    let [array, index] = [arrays.at(-1), indexes.pop() ?? 0];
    for (; array !== undefined && index === array.length; array = arrays.at(-1)) {
      take("]");
      arrays.pop();
      index = indexes.pop() ?? 0;
    }
    if (array === undefined) return;
    indexes.push(index + 1);
    value = array.at(index);
  }
}

export function byteAt(text: Sequence, index: number): number {
  const item = text.at(index);
  return isSequence(item) ? 0 : lowByte(item);
}

/** Gives a string's or a block's low bytes, as one character each. */
export function textOf(text: Sequence, length: number = text.length): string {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = byteAt(text, index);
  return textOfUnits(bytes);
}

/** Gives all the integers in a sequence, and in those inside it. */
export function flatten(whole: Sequence, heap: Heap): Int[] {
  const integers: Int[] = [];
  walk(whole, heap, (part) => {
    if (typeof part === "string") return;
    heap.checkLength(integers.length + (isSequence(part) ? part.length : 1));
    if (!isSequence(part)) integers.push(part);
    else for (const item of part.toArray()) if (!isSequence(item)) integers.push(item);
  });
  return integers;
}

/** Writes integers in decimal, strings as their bytes, blocks with their braces, and arrays with nothing between items. */
export function print(whole: Value, heap: Heap, output: Output): void {
  walk(whole, heap, (part) => {
    if (typeof part === "string") return;
    if (!isSequence(part)) return output.write(String(part));
    if (part.kind === Kind.Block) output.write("{");
    for (let index = 0; index < part.length; index++) output.writeByte(byteAt(part, index));
    if (part.kind === Kind.Block) output.write("}");
  });
}

/** Gives the bytes of a text that would push the value. */
export function sourceOf(whole: Value, heap: Heap): number[] {
  const bytes: number[] = [];
  let needsSpace = false;
  walk(whole, heap, (part) => {
    if (needsSpace && part !== "]") bytes.push(SPACE);
    needsSpace = part !== "[";
    const text = typeof part === "object" ? literalFor(part) : String(part);
    heap.checkLength(bytes.length + text.length);
    for (let index = 0; index < text.length; index++) bytes.push(text.charCodeAt(index));
  });
  return bytes;
}

/** Spells a string or a block, or its first `length` items. A string is escaped as Ruby escapes bytes. */
export function literalFor(text: Sequence, length: number = text.length): string {
  const inside = textOf(text, length);
  if (text.kind === Kind.Block) return `{${inside}}`;
  const escaped = inside.replace(/[^ -~]|["#\\]/g, (character, index: number) => {
    const byte = character.charCodeAt(0);
    if (byte === HASH) return AFTER_ESCAPED_HASH.includes(inside.charCodeAt(index + 1)) ? "\\#" : "#";
    return escapeOf(byte);
  });
  return `"${escaped}"`;
}

export function escapeOf(byte: number): string {
  const isPlain = byte >= SPACE && byte <= TILDE;
  const hex = `\\x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return ESCAPES[byte] ?? (isPlain ? String.fromCharCode(byte) : hex);
}

export type Key = number | string;

/**
 * Returns a function that gives equal values the same key, whatever the kinds of their sequences. Its keys are held
 * together, so together they must fit in memory.
 */
export function keyMaker(heap: Heap): (value: Value) => Key {
  const keys = new KeyBuilder();
  const spell = (part: Value | string): void => {
    if (typeof part === "bigint") keys.addBigint(part);
    else if (typeof part !== "object") keys.add(String(part));
    else {
      // This is a string or a block, whose items are all integers.
      keys.add("[");
      for (let index = 0; index < part.length; index++) spell(part.at(index));
      keys.add("]");
    }
    heap.meter.checkFits(keys.addedBytes);
  };
  return (value) => {
    if (typeof value === "number") return value;
    walk(value, heap, spell);
    return keys.take();
  };
}
