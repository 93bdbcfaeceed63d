import { type Int, lowByte } from "../kit/integers.js";
import { quote } from "../kit/text.js";
import { beginBlock, endBlock, moveUnder } from "./blocks.js";
import { isCommon, runCommon } from "./common.js";
import { CAPITALS, loadFingerprint, meaningOf, pushing, unloadFingerprint } from "./fingerprints.js";
import { Mode, type Pointer } from "./pointer.js";
import { readByte, readNumber } from "./read.js";
import { pushSystemInfo } from "./system-info.js";
import { type Instruction, Request, type World } from "./world.js";

const ASCII_CODES = 128;
const HEX_LETTERS = "abcdef";
const RANDOM_HEADINGS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
] as const;

/** The instructions that common.ts does not run, apart from the letters that push a number or need a fingerprint. */
const INSTRUCTIONS: Readonly<Record<string, Instruction>> = {
  "?": (pointer, { host }) => {
    const [dx, dy] = RANDOM_HEADINGS[Number(host.random.between(0, RANDOM_HEADINGS.length - 1))] ?? [1, 0];
    pointer.face(dx, dy);
  },
  "[": (pointer) => pointer.turnLeft(),
  "]": (pointer) => pointer.turnRight(),
  r: (pointer) => pointer.reflect(),
  x: (pointer) => {
    const dy = pointer.stack.pop();
    pointer.face(pointer.stack.pop(), dy);
  },
  w: (pointer) => {
    const right = pointer.stack.pop();
    const left = pointer.stack.pop();
    if (left < right) pointer.turnLeft();
    else if (left > right) pointer.turnRight();
  },
  z: () => {},
  j: (pointer, { travel }) => travel.jump(pointer, pointer.stack.pop()),
  k: iterate,
  t: (_, { pointers }) => pointers.split(),
  "@": (_, world) => {
    world.request = Request.StopPointer;
  },
  q: (_, world) => {
    world.request = Request.Quit;
  },

  '"': (pointer) => {
    pointer.mode = Mode.InString;
  },
  "'": (pointer, { space, travel }) => {
    travel.skip(pointer);
    pointer.stack.push(space.grid.get(pointer.x, pointer.y));
  },
  s: (pointer, { space }) => {
    pointer.advance();
    space.put(pointer.x, pointer.y, pointer.stack.pop());
  },

  n: ({ stack }) => stack.drop(stack.length),
  "{": beginBlock,
  "}": endBlock,
  u: moveUnder,

  ".": ({ stack }, { host }) => host.output.write(`${stack.pop()} `),
  ",": ({ stack }, { host }) => host.output.writeByte(lowByte(stack.pop())),
  "&": readNumber,
  "~": readByte,
  y: pushSystemInfo,
  "(": loadFingerprint,
  ")": unloadFingerprint,
};

const BY_CODE = Array.from({ length: ASCII_CODES }, (_, code): Instruction => {
  if (isCommon(code)) return (pointer, world) => runCommon(code, pointer, world);
  const character = String.fromCharCode(code);
  if (HEX_LETTERS.includes(character)) return pushing(Number.parseInt(character, 16));
  const unknown: Instruction = (pointer, world) => runUnknown(pointer, world, code);
  if (!CAPITALS.includes(character)) return INSTRUCTIONS[character] ?? unknown;
  return (pointer, world) => (meaningOf(character, pointer) ?? unknown)(pointer, world);
});

export function runInstruction(value: Int, pointer: Pointer, world: World): void {
  if (typeof value !== "number" || value < 0 || value >= ASCII_CODES) runUnknown(pointer, world, value);
  else BY_CODE[value]?.(pointer, world);
}

function runUnknown(pointer: Pointer, world: World, value: Int): void {
  pointer.reflect();
  world.warn("unknown_instruction", () => {
    const character = value > 0x20 && value < 0x7f ? String.fromCharCode(Number(value)) : undefined;
    const name = character === undefined ? `The value ${value}` : quote(character);
    return {
      message: `${name} is no instruction here, so the pointer turns back.`,
      hint: hintFor(character),
    };
  });
}

function hintFor(character: string | undefined): string {
  if (character !== undefined && "io=".includes(character)) return "Programs have no files and no shell.";
  if (character !== undefined && CAPITALS.includes(character)) {
    return "A capital letter works only after ( has loaded a fingerprint. Text belongs in quotes.";
  }
  return "Put a comment between two semicolons. Befunge-93, which passes over such cells, is befunge93.";
}

/** `k` has the next instruction repeated. The pointer then meets that instruction as usual, unless the count is 0. */
function iterate(pointer: Pointer, { travel, repeats }: World): void {
  const count = pointer.stack.pop();
  if (count < 0) {
    pointer.reflect();
    return;
  }
  const { x, y } = pointer;
  pointer.advance();
  const instruction = travel.seek(pointer);
  if (count === 0 || instruction === undefined) return;
  repeats.begin(instruction, pointer.x, pointer.y, count);
  pointer.moveTo(x, y);
}
