import type { Int } from "../kit/integers.js";
import { CELL_BYTES, difference } from "./cells.js";
import type { Pointer } from "./pointer.js";
import type { World } from "./world.js";

/** The only flag that is set says that `t` works. */
const FLAGS = 1;
/** The handprint spells TRPT. It and the version never change, since stored runs are replayed. */
const HANDPRINT = 0x54525054;
const VERSION = 1;
const NO_SHELL = 0;
const PATH_SEPARATOR = 0x2f;
const DIMENSIONS = 2;
const TEAM = 0;
/** A machine has no clock, so it is always midnight on 11 September 1998, the date of the specification. */
const DATE = (98 << 16) | (9 << 8) | 11;
const TIME = 0;
/** One zero ends the program's name, which is empty. Two more end the arguments, and one the environment. */
const CLOSING_ZEROS = 4;

type Field = Int | ((pointer: Pointer, world: World) => Int);

/** The report's first cells, from the top of the stack down. Each is worked out only when it is asked for. */
const FIELDS: readonly Field[] = [
  FLAGS,
  CELL_BYTES,
  HANDPRINT,
  VERSION,
  NO_SHELL,
  PATH_SEPARATOR,
  DIMENSIONS,
  ({ id }) => id,
  TEAM,
  ({ y }) => y,
  ({ x }) => x,
  ({ dy }) => dy,
  ({ dx }) => dx,
  ({ offsetY }) => offsetY,
  ({ offsetX }) => offsetX,
  (_, { space }) => space.bounds().top,
  (_, { space }) => space.bounds().left,
  (_, { space }) => difference(space.bounds().bottom, space.bounds().top),
  (_, { space }) => difference(space.bounds().right, space.bounds().left),
  DATE,
  TIME,
  ({ lowerStacks }) => lowerStacks.length + 1,
];

/** `y` pushes the whole report, or only the nth cell from its top. Past the report, that is a cell of the stack. */
export function pushSystemInfo(pointer: Pointer, world: World): void {
  const { stack, lowerStacks } = pointer;
  const wanted = Number(stack.pop());
  const topLength = stack.length;
  const reportLength = FIELDS.length + 1 + lowerStacks.length + CLOSING_ZEROS;
  const cellAt = (depth: number): Int => {
    const field = FIELDS[depth];
    if (field !== undefined) return typeof field === "function" ? field(pointer, world) : field;
    const stackDepth = depth - FIELDS.length;
    return stackDepth === 0 ? topLength : (lowerStacks.at(-stackDepth)?.length ?? 0);
  };
  if (wanted <= 0) stack.pushMany(reportLength, (index) => cellAt(reportLength - 1 - index));
  else stack.push(wanted <= reportLength ? cellAt(wanted - 1) : stack.peek(wanted - 1 - reportLength));
}
