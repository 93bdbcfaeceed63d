import type { Meter } from "../host/meter.js";
import { Fault } from "./diagnostic.js";
import { type Panel, stackPanel } from "./view.js";

/**
 * A link is a 32-bit word whose low bits are a tag, which the language gives a meaning. From 0 up, the other bits
 * are the address of a node, which is two more links. Any negative link is an atom, which points at nothing.
 */
export type Link = number;

const TAG_BITS = 5;
const TAG_MASK = (1 << TAG_BITS) - 1;
const MAX_ADDRESS = 2 ** (31 - TAG_BITS) - 1;
export const NODE_WORDS = 2;
/** A node takes 8 bytes, and as many again while the collector copies it. */
export const NODE_BYTES = 16;
/** The atom that ends a list. Its tag is 31, which no language uses for anything else. */
export const NOTHING: Link = -1;
/** The collector leaves this in a node that it has moved, followed by the new address. No atom is this low. */
const MOVED = -(2 ** 31);

/** A count takes time for each live node, so the next one waits for this many new nodes for each. */
const ROOM_PER_LIVE_NODE = 3;
/** Close to the memory limit counts come sooner, but never so soon that they take quadratic time. */
const MIN_ROOM_PER_LIVE_NODE = 1 / 4;
/** A machine may write this many words past the end of a stretch, to finish the move that it has begun. */
const SPARE_WORDS = 32;
/** Most programs are tiny, and each slice loads its program again. */
const FIRST_WORDS = 256;
/** Young nodes are collected once they fill this many words, so that the next ones are written in the cache. */
const YOUNG_WORDS = 2 ** 15;

export const tagOf = (link: Link): number => link & TAG_MASK;
export const addressOf = (link: Link): number => link >> TAG_BITS;
export const linkTo = (address: number, tag: number): Link => (address << TAG_BITS) | tag;

/** Makes an atom that carries a number from 0 up, such as a place in the source. */
export const atom = (tag: number, value: number): Link => linkTo(~Math.min(value, MAX_ADDRESS - 1), tag);
export const valueOfAtom = (link: Link): number => ~addressOf(link);

export interface GraphState {
  readonly words: Int32Array;
  readonly roomNodes: number;
  readonly countedNodes: number;
}

/** Replaces each link that a machine holds outside the graph with `move(link)`. */
export type MoveRoots = (move: (link: Link) => Link) => void;

/**
 * A heap of shared nodes, with a copying collector. Memory is metered by a count of the live nodes, which is due
 * when the machine has used up the room that the last count gave it. A snapshot collects without counting, and keeps
 * the room that is left, so counts fall on the same steps however a run is sliced.
 */
export class Graph {
  /** A hot loop may write nodes here itself, from `top` to the end of a stretch, and then calls `endStretch`. */
  words: Int32Array;
  top: number;
  private roomNodes: number;
  private countedNodes = 0;
  private readonly fixedWords: number;
  /** The nodes from here to `top` are young: they were made after the last collection. */
  private youngStart: number;
  private queue = new Int32Array();

  /**
   * `fixed` holds the nodes that loading made. They never change or move, and are neither metered nor saved.
   * Counts are at least `minRoomNodes` apart, unless the memory limit is nearer.
   */
  constructor(
    private readonly meter: Meter,
    fixed: Int32Array,
    private readonly minRoomNodes: number,
    private readonly moveRoots: MoveRoots,
  ) {
    this.words = fixed;
    this.top = fixed.length;
    this.fixedWords = fixed.length;
    this.youngStart = fixed.length;
    this.roomNodes = this.roomAfterCount();
    this.resize(this.top + FIRST_WORDS);
  }

  first(link: Link): Link {
    return this.words[addressOf(link)] ?? NOTHING;
  }

  second(link: Link): Link {
    return this.words[addressOf(link) + 1] ?? NOTHING;
  }

  /** Adds a node. It never collects, so every link that the caller holds stays good. */
  add(tag: number, first: Link, second: Link): Link {
    this.growIfFull();
    const { words, top } = this;
    words[top] = first;
    words[top + 1] = second;
    this.top += NODE_WORDS;
    this.roomNodes--;
    return linkTo(top, tag);
  }

  /** Counts the live nodes if that is due, which moves them, and faults if they are over the memory limit. */
  countIfDue(): void {
    if (this.roomNodes > 0) return;
    this.collect(this.fixedWords);
    const earlierNodes = this.countedNodes;
    this.countedNodes = (this.top - this.fixedWords) / NODE_WORDS;
    this.roomNodes = this.roomAfterCount();
    this.meter.work(this.countedNodes * NODE_BYTES);
    this.meter.allocate((this.countedNodes - earlierNodes) * NODE_BYTES);
  }

  /**
   * Frees the dead young nodes if that is due, which moves the others and changes no count. It is only for a machine
   * that never changes a node, so that no old node can link to a young one.
   */
  collectYoungIfDue(): void {
    if (this.top - this.youngStart >= YOUNG_WORDS) this.collect(this.youngStart);
  }

  /** Returns how many nodes may be written before the next call. Call `countIfDue` first, and read `words` after. */
  startStretch(): number {
    this.growIfFull();
    return Math.min(this.roomNodes, Math.ceil((this.words.length - SPARE_WORDS - this.top) / NODE_WORDS));
  }

  /** `usedNodes` is taken from the room. It is at least the number written, and must not depend on the fuel. */
  endStretch(top: number, usedNodes: number): void {
    this.top = top;
    this.roomNodes -= usedNodes;
  }

  /** This moves the nodes, so take it before reading the links that are saved beside it. */
  snapshot(): GraphState {
    this.collect(this.fixedWords);
    const { roomNodes, countedNodes } = this;
    return { words: this.words.slice(this.fixedWords, this.top), roomNodes, countedNodes };
  }

  restore(state: GraphState): void {
    this.top = this.fixedWords;
    this.resize(this.top + state.words.length + FIRST_WORDS);
    this.words.set(state.words, this.top);
    this.top += state.words.length;
    this.youngStart = this.top;
    this.roomNodes = state.roomNodes;
    this.countedNodes = state.countedNodes;
  }

  private roomAfterCount(): number {
    const live = this.countedNodes;
    const wanted = Math.max(this.minRoomNodes, live * ROOM_PER_LIVE_NODE);
    const untilLimit = Math.floor(this.meter.maxMemoryBytes / NODE_BYTES) - live + 1;
    return Math.max(Math.ceil(live * MIN_ROOM_PER_LIVE_NODE), Math.min(wanted, untilLimit));
  }

  private growIfFull(): void {
    const { top, fixedWords } = this;
    if (top + SPARE_WORDS < this.words.length) return;
    // There is no use for more words than the room until the next count.
    const wanted = Math.min(3 * (top - fixedWords), Math.max(0, this.roomNodes) * NODE_WORDS);
    this.resize(top + Math.max(wanted, top >> 3) + FIRST_WORDS);
  }

  private resize(length: number): void {
    if (length > MAX_ADDRESS)
      throw new Fault("memory_limit", "The program needs more nodes than can be held.");
    const larger = new Int32Array(length);
    larger.set(this.words.subarray(0, this.top));
    this.words = larger;
  }

  /**
   * Collects the nodes from the address `start` up. The machine's own links are queued ahead of the nodes, and are
   * handed back once everything has moved.
   */
  private collect(start: number): void {
    const { words } = this;
    const roots: Link[] = [];
    this.moveRoots((link) => {
      roots.push(link);
      return link;
    });
    if (this.queue.length < roots.length + this.top - start)
      this.queue = new Int32Array(roots.length + words.length - this.fixedWords);
    const { queue } = this;
    queue.set(roots);
    const end = copyLive(words, start, queue, roots.length);
    words.set(queue.subarray(roots.length, end), start);
    this.top = start + end - roots.length;
    this.youngStart = this.top;
    let index = 0;
    this.moveRoots(() => queue[index++] ?? NOTHING);
  }
}

/**
 * Cheney's algorithm: each link in the queue has its node copied to the end of the queue, so that no depth needs a
 * stack. The links are rewritten for when the copies lie at `start`. Returns the length of the queue.
 */
function copyLive(words: Int32Array, start: number, queue: Int32Array, rootCount: number): number {
  let end = rootCount;
  for (let index = 0; index < end; index++) {
    const link = queue[index] ?? 0;
    const address = link >> TAG_BITS;
    if (address < start) continue;
    if (words[address] !== MOVED) {
      queue[end] = words[address] ?? 0;
      queue[end + 1] = words[address + 1] ?? 0;
      words[address] = MOVED;
      words[address + 1] = start + end - rootCount;
      end += 2;
    }
    queue[index] = ((words[address + 1] ?? 0) << TAG_BITS) | (link & TAG_MASK);
  }
  return end;
}

/** Shows a stack that is a list of nodes, each with the rest of the stack as its second link. */
export function listPanel(title: string, graph: Graph, list: Link, show: (node: Link) => string): Panel {
  let length = 0;
  for (let node = list; node !== NOTHING; node = graph.second(node)) length++;
  const showEntry = (index: number): string => {
    let node = list;
    for (let above = length - 1 - index; above > 0; above--) node = graph.second(node);
    return show(node);
  };
  return stackPanel(title, length, showEntry, "rows");
}
