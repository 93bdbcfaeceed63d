import {
  type Blocks,
  DX,
  DY,
  HEADING_COUNT,
  type Heading,
  measureBlocks,
  NO_BLOCK,
  type Shapes,
  toggled,
  turned,
} from "./blocks.js";
import type { Codels } from "./codels.js";
import { BLACK, Op, opBetween, WHITE } from "./colours.js";

/** A stance is `HEADING_COUNT * block + heading`, which is all that decides the next move. */
export type Stance = number;

/** `targets` holds these in place of a stance. No move ends in `NO_BLOCK`, so its stances are free for the purpose. */
export const UNKNOWN = 0;
export const TRAPPED = 1;
const BLOCKED = -1;

export interface Move {
  /** The codel at which the pointer enters the next block. */
  readonly entry: number;
  readonly heading: Heading;
  readonly op: Op;
}

/** Gets each codel at which a move leaves its block, turns or ends. */
type Visit = (codel: number) => void;

/** Where each stance leads. A move is worked out when it is first made, since a slide can cross the whole picture. */
export class Moves {
  readonly shapes: Shapes;
  readonly targets: Int32Array;
  readonly entries: Int32Array;
  readonly ops: Uint8Array;
  private slidCodels = 0;

  constructor(
    readonly codels: Codels,
    private readonly blocks: Blocks,
  ) {
    this.shapes = measureBlocks(codels, blocks);
    this.targets = new Int32Array(HEADING_COUNT * blocks.count);
    this.entries = new Int32Array(HEADING_COUNT * blocks.count);
    this.ops = new Uint8Array(HEADING_COUNT * blocks.count);
  }

  stanceAt(codel: number, heading: Heading): Stance {
    return HEADING_COUNT * (this.blocks.numbers[codel] ?? NO_BLOCK) + heading;
  }

  /** Fills in the tables for a stance, and returns the number of codels that its move slides over. */
  learn(stance: Stance): number {
    this.slidCodels = 0;
    const move = this.find(stance);
    this.entries[stance] = move?.entry ?? 0;
    this.ops[stance] = move?.op ?? Op.None;
    // The target goes last, so that a thread which is interrupted here leaves no move half learnt.
    this.targets[stance] = move === undefined ? TRAPPED : this.stanceAt(move.entry, move.heading);
    return this.slidCodels;
  }

  /** Gives nothing if the pointer is trapped, which ends the program. */
  find(stance: Stance, visit?: Visit): Move | undefined {
    const { colours } = this.codels;
    let heading = stance % HEADING_COUNT;
    const firstExit = stance - heading;
    if (firstExit === NO_BLOCK) return colours[0] === WHITE ? this.slide(0, heading, visit) : undefined;
    for (let attempt = 0; attempt < HEADING_COUNT; attempt++) {
      const exit = this.shapes.exits[firstExit + heading] ?? 0;
      const entry = this.ahead(exit, heading);
      if (entry === BLOCKED) {
        heading = attempt % 2 === 0 ? toggled(heading) : turned(heading, 1);
        continue;
      }
      visit?.(exit);
      if (colours[entry] === WHITE) return this.slide(entry, heading, visit);
      visit?.(entry);
      return { entry, heading, op: opBetween(colours[exit] ?? 0, colours[entry] ?? 0) };
    }
    return undefined;
  }

  /** A slide that retraces its path is noticed by Brent's method, which remembers one turn at a time. */
  private slide(start: number, startHeading: Heading, visit?: Visit): Move | undefined {
    let [codel, heading] = [start, startHeading];
    let [rememberedTurn, turnCount] = [-1, 0];
    for (; this.codels.colours[codel] === WHITE; this.slidCodels++) {
      const next = this.ahead(codel, heading);
      if (next !== BLOCKED) {
        codel = next;
        continue;
      }
      visit?.(codel);
      heading = turned(toggled(heading), 1);
      const turn = HEADING_COUNT * codel + heading;
      if (turn === rememberedTurn) return undefined;
      turnCount++;
      if ((turnCount & (turnCount - 1)) === 0) rememberedTurn = turn;
    }
    visit?.(codel);
    return { entry: codel, heading, op: Op.None };
  }

  private ahead(codel: number, heading: Heading): number {
    const { width, height, colours } = this.codels;
    const x = (codel % width) + (DX[heading >> 1] ?? 0);
    const y = Math.floor(codel / width) + (DY[heading >> 1] ?? 0);
    const isOpen = x >= 0 && x < width && y >= 0 && y < height && colours[y * width + x] !== BLACK;
    return isOpen ? y * width + x : BLOCKED;
  }
}
