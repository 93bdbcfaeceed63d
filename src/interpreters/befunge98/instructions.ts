import { type Int, lowByte } from "../kit/integers.js";
import { quote } from "../kit/text.js";
import { beginBlock, endBlock, moveUnder } from "./blocks.js";
import { difference, product, quotient, remainder, sum } from "./cells.js";
import { CAPITALS, loadFingerprint, meaningOf, pushing, unloadFingerprint } from "./fingerprints.js";
import { Mode, type Pointer } from "./pointer.js";
import { readByte, readNumber } from "./read.js";
import { pushSystemInfo } from "./system-info.js";
import { type Instruction, Request, type World } from "./world.js";

const ASCII_CODES = 128;
const DIGITS = "0123456789abcdef";
const RANDOM_HEADINGS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
] as const;

/** Each operation has a function of its own, rather than a shared wrapper, so that the engine can inline it there. */
const INSTRUCTIONS: Readonly<Record<string, Instruction>> = {
  ">": (pointer) => pointer.face(1, 0),
  "<": (pointer) => pointer.face(-1, 0),
  "^": (pointer) => pointer.face(0, -1),
  v: (pointer) => pointer.face(0, 1),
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
  _: (pointer) => pointer.face(pointer.stack.pop() === 0 ? 1 : -1, 0),
  "|": (pointer) => pointer.face(0, pointer.stack.pop() === 0 ? 1 : -1),
  w: (pointer) => {
    const right = pointer.stack.pop();
    const left = pointer.stack.pop();
    if (left < right) pointer.turnLeft();
    else if (left > right) pointer.turnRight();
  },
  z: () => {},
  "#": (pointer, { travel }) => travel.skip(pointer),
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
  g: ({ stack, offsetX, offsetY }, { space }) => {
    const y = sum(stack.pop(), offsetY);
    stack.push(space.grid.get(sum(stack.pop(), offsetX), y));
  },
  p: ({ stack, offsetX, offsetY }, { space }) => {
    const y = sum(stack.pop(), offsetY);
    space.put(sum(stack.pop(), offsetX), y, stack.pop());
  },

  "+": ({ stack }) => stack.push(sum(stack.pop(), stack.pop())),
  "*": ({ stack }) => stack.push(product(stack.pop(), stack.pop())),
  "-": ({ stack }) => {
    const right = stack.pop();
    stack.push(difference(stack.pop(), right));
  },
  "/": ({ stack }) => {
    const right = stack.pop();
    stack.push(quotient(stack.pop(), right));
  },
  "%": ({ stack }) => {
    const right = stack.pop();
    stack.push(remainder(stack.pop(), right));
  },
  "`": ({ stack }) => {
    const right = stack.pop();
    stack.push(stack.pop() > right ? 1 : 0);
  },
  "!": ({ stack }) => stack.push(stack.pop() === 0 ? 1 : 0),

  $: ({ stack }) => stack.drop(1),
  n: ({ stack }) => stack.drop(stack.length),
  ":": ({ stack }) => {
    const top = stack.pop();
    stack.push(top);
    stack.push(top);
  },
  "\\": ({ stack }) => {
    const top = stack.pop();
    const under = stack.pop();
    stack.push(top);
    stack.push(under);
  },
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

/** Lists the instructions by their codes. */
export function instructionTable(): Instruction[] {
  return Array.from({ length: ASCII_CODES }, (_, code): Instruction => {
    const character = String.fromCharCode(code);
    if (DIGITS.includes(character)) return pushing(DIGITS.indexOf(character));
    const unknown: Instruction = (pointer, world) => runUnknown(pointer, world, code);
    if (!CAPITALS.includes(character)) return INSTRUCTIONS[character] ?? unknown;
    return (pointer, world) => (meaningOf(character, pointer) ?? unknown)(pointer, world);
  });
}

export function runUnknown(pointer: Pointer, world: World, value: Int): void {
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
