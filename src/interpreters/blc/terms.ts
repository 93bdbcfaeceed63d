import { type Link, linkTo, NOTHING } from "../kit/graph.js";

/**
 * A term is an index in a program's code, which has a word for each term in the order of the source. A lambda's body
 * and an application's function come straight after it. A word holds a kind and an operand.
 */
export type Term = number;

export const KINDS = {
  /** The operand is the term of the argument. */
  APPLICATION: 0,
  /** The operand says how many lambdas lie between the variable and its own. */
  VARIABLE: 1,
  /** The part of the input that has not been read yet. */
  UNREAD: 2,
  /** This kind and those after it are values, which cannot be reduced until they are applied. */
  LAMBDA: 3,
  /** A result is applied to two markers, and the one that it chooses shows what it is. */
  MARKER: 4,
  /** Stands in a closure while that is being evaluated, so that its variables can be collected. */
  BUSY: 5,
} as const;

const KIND_BITS = 3;
export const wordOf = (kind: number, operand = 0): number => (operand << KIND_BITS) | kind;
export const kindOf = (word: number): number => word & ((1 << KIND_BITS) - 1);
export const operandOf = (word: number): number => word >> KIND_BITS;

/** These terms come before the program's own. */
const TRUE: Term = 0;
export const FALSE: Term = 3;
/** The variable `1` alone. */
export const OWN_VARIABLE: Term = 5;
/** `λ1 2 3`, which is a list when its variables are a head and a tail. */
export const PAIR: Term = 6;
export const UNREAD_INPUT: Term = 12;
export const FIRST_MARKER: Term = 13;
const SECOND_MARKER: Term = 14;
export const BUSY_TERM: Term = 15;
export const PROGRAM: Term = 16;

export function builtInCode(): number[] {
  const lambda = wordOf(KINDS.LAMBDA);
  const variable = (index: number): number => wordOf(KINDS.VARIABLE, index);
  const application = (argument: Term): number => wordOf(KINDS.APPLICATION, argument);
  return [
    ...[lambda, lambda, variable(1)],
    ...[lambda, lambda, variable(0)],
    ...[lambda, application(PAIR + 5), application(PAIR + 4), variable(0), variable(1), variable(2)],
    ...[KINDS.UNREAD, KINDS.MARKER, KINDS.MARKER, KINDS.BUSY].map((kind) => wordOf(kind)),
  ];
}

/**
 * The graph has three kinds of node:
 * - A closure is `~term` and the term's variables. One that must equal another closure links to that instead.
 * - A list of variables is a closure and the variables further out.
 * - A frame is a closure and the rest of the stack. Only the links to frames have a tag.
 */
export const FRAMES = {
  /** The closure waits for a lambda. */
  ARGUMENT: 0,
  /** The closure is being evaluated, and waits for its value. */
  UPDATE: 1,
} as const;

/** The closures that every program shares. */
export interface Constants {
  readonly nodes: Int32Array;
  readonly bits: readonly Link[];
  /** Each byte as a list of eight bits. */
  readonly bytes: readonly Link[];
  readonly firstMarker: Link;
  readonly secondMarker: Link;
}

let constants: Constants | undefined;

export function getConstants(): Constants {
  constants ??= buildConstants();
  return constants;
}

function buildConstants(): Constants {
  const words: number[] = [];
  const add = (first: Link, second: Link): Link => linkTo(words.push(first, second) - 2, 0);
  const bits = [add(~TRUE, NOTHING), add(~FALSE, NOTHING)];
  const [firstMarker, secondMarker] = [add(~FIRST_MARKER, NOTHING), add(~SECOND_MARKER, NOTHING)];
  let bytes = bits.slice(1);
  while (bytes.length < 256) {
    const tails = bytes;
    bytes = bits.flatMap((bit) => tails.map((tail) => add(~PAIR, add(bit, add(tail, NOTHING)))));
  }
  return { nodes: Int32Array.from(words), bits, bytes, firstMarker, secondMarker };
}
