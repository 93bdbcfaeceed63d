import type { Int } from "../kit/integers.js";

/** Where an operator gets two kinds, the later one here decides what it does. */
export enum Kind {
  Integer,
  Array,
  String,
  Block,
}

export type Value = Int | Sequence;

/** The tokens of a block, or of a string that was run. `compile.ts` says what the words mean. */
export interface Code {
  readonly words: readonly number[];
  /** Where each word's token starts in `text`. */
  readonly starts: readonly number[];
  /** One character for each byte. */
  readonly text: string;
  /** The blocks of one text share their words, and this is where this block's begin. */
  readonly entry: number;
  /** Whether `text` is the program's source, so that a token has a place there. */
  readonly isInSource: boolean;
}

export const NOT_FIXED = -1;

/**
 * An array, a string or a block. It never changes once a program can see it, so it can be a window on the items of
 * another. The items of a string or a block are integers.
 */
export class Sequence {
  /** The sequence that made `items`, and that pays for them. */
  owner: Sequence = this;
  /** A literal of the source has a number, by which a snapshot names it. Counts pass it over. */
  fixedIndex = NOT_FIXED;
  /** The code is only a cache, but its cost is part of the state: a sequence pays for it from its first run on. */
  code: Code | undefined = undefined;
  codeBytes = 0;
  /** The last count of memory that reached this sequence. */
  lastCount = 0;

  constructor(
    readonly kind: Kind,
    public items: Value[],
    readonly start: number,
    public length: number,
  ) {}

  at(index: number): Value {
    return this.items[this.start + index] ?? 0;
  }

  toArray(): Value[] {
    return this.items.slice(this.start, this.start + this.length);
  }
}

export function isSequence(value: Value): value is Sequence {
  return typeof value === "object";
}

export function isBlock(value: Value): value is Sequence & { readonly kind: Kind.Block } {
  return typeof value === "object" && value.kind === Kind.Block;
}

export function kindOf(value: Value): Kind {
  return typeof value === "object" ? value.kind : Kind.Integer;
}

export function isTrue(value: Value): boolean {
  return typeof value === "object" ? value.length > 0 : value !== 0;
}

const KIND_NAMES = ["an integer", "an array", "a string", "a block"];

export function describeKind(value: Value): string {
  return KIND_NAMES[kindOf(value)] ?? "";
}

/** Gives the codes of a text that has one character for each byte. */
export function codesOf(text: string): number[] {
  const codes: number[] = [];
  for (let index = 0; index < text.length; index++) codes.push(text.charCodeAt(index));
  return codes;
}
