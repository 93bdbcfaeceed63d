import {
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  floorModulo,
  type Int,
  lowByte,
} from "../kit/integers.js";
import { quote } from "../kit/text.js";
import { CELL_BYTES, negated, product, remainder, sum } from "./cells.js";
import type { Pointer } from "./pointer.js";
import { Stack } from "./stack.js";
import type { Instruction, World } from "./world.js";

export const CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

interface Fingerprint {
  readonly name: string;
  readonly instructions: Readonly<Record<string, Instruction>>;
}

const reflect: Instruction = (pointer) => pointer.reflect();

export function pushing(value: number): Instruction {
  return ({ stack }) => stack.push(value);
}

function combining(combine: (left: Int, right: Int) => Int): Instruction {
  return ({ stack }) => {
    const right = stack.pop();
    stack.push(combine(stack.pop(), right));
  };
}

/** Snapshots name a fingerprint by its place in this list. */
const FINGERPRINTS: readonly Fingerprint[] = [
  { name: "NULL", instructions: Object.fromEntries(Array.from(CAPITALS, (letter) => [letter, reflect])) },
  {
    name: "ROMA",
    instructions: {
      I: pushing(1),
      V: pushing(5),
      X: pushing(10),
      L: pushing(50),
      C: pushing(100),
      D: pushing(500),
      M: pushing(1000),
    },
  },
  {
    name: "MODU",
    instructions: {
      M: combining((left, right) => (right === 0 ? 0 : floorModulo(left, right))),
      U: combining((left, right) => (left < 0 ? negated(remainder(left, right)) : remainder(left, right))),
      R: combining(remainder),
    },
  },
  {
    name: "BOOL",
    instructions: {
      A: combining(bitwiseAnd),
      O: combining(bitwiseOr),
      X: combining(bitwiseXor),
      N: ({ stack }) => stack.push(bitwiseNot(stack.pop())),
    },
  },
  {
    name: "ORTH",
    instructions: {
      A: combining(bitwiseAnd),
      O: combining(bitwiseOr),
      E: combining(bitwiseXor),
      X: (pointer) => pointer.moveTo(pointer.stack.pop(), pointer.y),
      Y: (pointer) => pointer.moveTo(pointer.x, pointer.stack.pop()),
      V: (pointer) => pointer.face(pointer.stack.pop(), pointer.dy),
      W: (pointer) => pointer.face(pointer.dx, pointer.stack.pop()),
      G: ({ stack }, { space }) => stack.push(space.grid.get(stack.pop(), stack.pop())),
      P: ({ stack }, { space }) => space.put(stack.pop(), stack.pop(), stack.pop()),
      Z: (pointer, { travel }) => {
        if (pointer.stack.pop() === 0) travel.skip(pointer);
      },
      S: ({ stack }, { host }) => {
        for (let value = stack.pop(); value !== 0; value = stack.pop()) host.output.writeByte(lowByte(value));
      },
    },
  },
  { name: "REFC", instructions: { R: reference, D: dereference } },
];

/** Gives what a capital letter now means to a pointer, if a fingerprint has given it a meaning. */
export function meaningOf(letter: string, { meanings }: Pointer): Instruction | undefined {
  const loaded = meanings.get(letter.charCodeAt(0));
  return loaded?.length ? FINGERPRINTS[Number(loaded.peek(0))]?.instructions[letter] : undefined;
}

/** `(` gives each of a fingerprint's letters its meaning, on top of the meanings that the letter had. */
export function loadFingerprint(pointer: Pointer, world: World): void {
  const fingerprint = popFingerprint(pointer, world);
  if (fingerprint === undefined) return;
  for (const letter of lettersOf(fingerprint)) {
    const loaded = pointer.meanings.get(letter) ?? Stack.create(world.host.meter);
    pointer.meanings.set(letter, loaded);
    loaded.push(FINGERPRINTS.indexOf(fingerprint));
  }
  pointer.stack.push(numberOf(fingerprint));
  pointer.stack.push(1);
}

/** `)` takes the latest meaning from each of a fingerprint's letters, whichever fingerprint gave it. */
export function unloadFingerprint(pointer: Pointer, world: World): void {
  const fingerprint = popFingerprint(pointer, world);
  if (fingerprint === undefined) return;
  for (const letter of lettersOf(fingerprint)) pointer.meanings.get(letter)?.pop();
}

/** Pops a count and that many cells of a name. If they name no fingerprint, the pointer turns back. */
function popFingerprint(pointer: Pointer, world: World): Fingerprint | undefined {
  const { stack } = pointer;
  const count = Number(stack.pop());
  // Each cell moves the earlier ones up by a byte, so only the last few are left in the end.
  stack.drop(Math.max(0, count - CELL_BYTES));
  const cells = Array.from({ length: Math.max(0, Math.min(count, CELL_BYTES)) }, () => stack.pop());
  const number = joined(cells);
  const fingerprint = FINGERPRINTS.find((each) => numberOf(each) === number);
  if (fingerprint !== undefined) return fingerprint;
  pointer.reflect();
  world.warn("unknown_fingerprint", () => ({
    message: `There is no fingerprint ${quote(spell(cells))} here, so the pointer turns back.`,
    hint: `The fingerprints are ${FINGERPRINTS.map(({ name }) => name).join(", ")}. A name is pushed backwards, as in "AMOR"4(.`,
  }));
  return undefined;
}

function joined(cells: readonly Int[]): Int {
  return cells.reduce((number, cell) => sum(product(number, 256), cell), 0);
}

function numberOf({ name }: Fingerprint): Int {
  return joined(Array.from(name, (letter) => letter.charCodeAt(0)));
}

function lettersOf({ instructions }: Fingerprint): number[] {
  return Object.keys(instructions).map((letter) => letter.charCodeAt(0));
}

function spell(cells: readonly Int[]): string {
  return cells
    .map((cell) => (cell >= 0x20 && cell < 0x7f ? String.fromCharCode(Number(cell)) : "?"))
    .join("");
}

/** References count from 1. */
function reference({ stack }: Pointer, { references }: World): void {
  references.takeBlock(stack, 2);
  stack.push(references.length / 2);
}

function dereference(pointer: Pointer, { references }: World): void {
  const number = Number(pointer.stack.pop());
  const depth = references.length - 2 * number;
  if (number < 1 || depth < 0) pointer.reflect();
  else pointer.stack.pushMany(2, (index) => references.peek(depth + 1 - index));
}
