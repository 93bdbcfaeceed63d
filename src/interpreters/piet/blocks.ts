import type { Codels } from "./codels.js";
import { WHITE } from "./colours.js";

/**
 * A heading is twice the direction pointer (right, down, left, up), plus 1 if the codel chooser points to the right.
 * Each block has an exit for each heading.
 */
export type Heading = number;
export const HEADING_COUNT = 8;
export const DX: readonly number[] = [1, 0, -1, 0];
export const DY: readonly number[] = [0, 1, 0, -1];

export function turned(heading: Heading, clockwiseTurns: number): Heading {
  return (heading + 2 * clockwiseTurns) % HEADING_COUNT;
}

export function toggled(heading: Heading): Heading {
  return heading ^ 1;
}

/** White and black codels belong to this block. The pointer is in it only if the top left codel is one of them. */
export const NO_BLOCK = 0;

export interface Blocks {
  /** The block of each codel. */
  readonly numbers: Int32Array;
  /** This includes `NO_BLOCK`. */
  readonly count: number;
}

export function findBlocks({ width, colours }: Codels): Blocks {
  const numbers = new Int32Array(colours.length);
  // The codels that wait to be visited are chained through `numbers`, as negative links, so the fill needs no stack.
  const endOfChain = colours.length;
  let [count, waiting] = [1, endOfChain];
  const reach = (codel: number, colour: number): void => {
    if (colours[codel] !== colour || numbers[codel] !== NO_BLOCK) return;
    numbers[codel] = ~waiting;
    waiting = codel;
  };
  for (let first = 0; first < colours.length; first++) {
    const colour = colours[first] ?? WHITE;
    if (colour >= WHITE || numbers[first] !== NO_BLOCK) continue;
    for (reach(first, colour); waiting !== endOfChain; ) {
      const codel = waiting;
      waiting = ~(numbers[codel] ?? 0);
      numbers[codel] = count;
      if (codel >= width) reach(codel - width, colour);
      if (codel + width < colours.length) reach(codel + width, colour);
      if (codel % width > 0) reach(codel - 1, colour);
      if (codel % width < width - 1) reach(codel + 1, colour);
    }
    count++;
  }
  return { numbers, count };
}

export interface Shapes {
  readonly sizes: Int32Array;
  /** The codel by which each block is left, at `HEADING_COUNT * block + heading`. */
  readonly exits: Int32Array;
}

export function measureBlocks({ width, height }: Codels, { numbers, count }: Blocks): Shapes {
  const sizes = new Int32Array(count);
  const exits = new Int32Array(HEADING_COUNT * count);
  for (let y = 0, codel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, codel++) {
      const block = numbers[codel] ?? NO_BLOCK;
      if (block === NO_BLOCK) continue;
      const first = HEADING_COUNT * block;
      if (sizes[block] === 0) exits.fill(codel, first, first + HEADING_COUNT);
      sizes[block] = (sizes[block] ?? 0) + 1;
      // Codels come in reading order, so each lies after all that were seen of its block. The headings, from 0, want:
      // right then top, right then bottom, bottom then right, bottom then left,
      // left then bottom, left then top, top then left, and top then right.
      const right = (exits[first] ?? 0) % width;
      const left = (exits[first + 5] ?? 0) % width;
      if (x > right) exits[first] = codel;
      if (x >= right) exits[first + 1] = codel;
      exits[first + 2] = codel;
      if ((exits[first + 3] ?? 0) < codel - x) exits[first + 3] = codel;
      if (x <= left) exits[first + 4] = codel;
      if (x < left) exits[first + 5] = codel;
      if ((exits[first + 6] ?? 0) >= codel - x) exits[first + 7] = codel;
    }
  }
  return { sizes, exits };
}
