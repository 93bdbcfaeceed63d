import type { Meter } from "../host/meter.js";
import type { Int } from "../kit/integers.js";
import { SparseGrid, type SparseGridState } from "../kit/sparse-grid.js";
import { sizeOf } from "../kit/values.js";
import { type Panel, showValue } from "../kit/view.js";
import { DX, DY, Heading, turned } from "./headings.js";

/** This is more than a message has room for, yet few enough to describe at every move when each is huge. */
const SHOWN_EDGES = 32;

/** A neighbour of the current edge. Its value is the turn that the memory pointer makes on its way there. */
export enum Side {
  Left = -1,
  Right = 1,
}

export interface MemoryState {
  readonly edges: SparseGridState;
  readonly x: number;
  readonly y: number;
  readonly facing: Heading;
}

/**
 * The edges of an endless honeycomb, and the pointer that rests on one. An edge is named by its midpoint. The
 * midpoints lie on a hexagonal grid of their own, in which an edge's two neighbours ahead are one heading apart.
 */
export class Memory {
  /**
   * The value of the current edge, which nearly every step asks for. A field that starts as 0 would be laid out for
   * small integers, and V8 would discard all its compiled code at the first large one.
   */
  value: Int;
  private readonly edges: SparseGrid;
  private x = 0;
  private y = 0;
  /** The heading from this midpoint to that of the left neighbour. */
  private facing = Heading.East;

  constructor(private readonly meter: Meter) {
    this.edges = new SparseGrid(0, meter);
    this.value = 0;
  }

  /** The step has computed with large values, if there are any, so they count as its work. */
  store(value: Int): void {
    if (typeof value !== "number" || typeof this.value !== "number") {
      this.meter.allocate(sizeOf(value) - sizeOf(this.value));
      this.meter.work(sizeOf(value) + sizeOf(this.value));
    }
    this.edges.set(this.x, this.y, value);
    this.value = value;
  }

  neighbour(side: Side): Int {
    const way = this.wayTo(side);
    return this.edges.get(this.x + DX[way], this.y + DY[way]);
  }

  move(side: Side): void {
    const way = this.wayTo(side);
    this.x += DX[way];
    this.y += DY[way];
    this.facing = turned(this.facing, side);
    this.value = this.edges.get(this.x, this.y);
  }

  /** Moves to the edge behind on this side, and keeps facing the edge that was left. */
  moveBack(side: Side): void {
    this.reverse();
    this.move(side === Side.Left ? Side.Right : Side.Left);
    this.reverse();
  }

  reverse(): void {
    this.facing = turned(this.facing, 3);
  }

  inspectNeighbourhood(): Panel {
    const values = { left: this.neighbour(Side.Left), here: this.value, right: this.neighbour(Side.Right) };
    const cells = Object.entries(values).map(([label, value]) => ({
      key: label,
      label,
      value: showValue(value),
      isCurrent: label === "here",
    }));
    return { title: "Edge", layout: "strip", cells };
  }

  /** Shows edges in the order of their first writing, around the current one. */
  inspectEdges(): Panel {
    const { edges } = this;
    const current = edges.indexOf(this.x, this.y);
    const focus = current ?? edges.cellCount;
    const first = Math.max(0, Math.min(focus - SHOWN_EDGES / 2, edges.cellCount - SHOWN_EDGES));
    const cells = Array.from({ length: Math.min(SHOWN_EDGES, edges.cellCount) }, (_, offset) => {
      const { x, y, value } = edges.cell(first + offset);
      const label = `${x},${y}`;
      return { key: label, label, value: showValue(value), isCurrent: first + offset === current };
    });
    const omittedAfter = edges.cellCount - first - cells.length;
    return { title: "Memory", layout: "strip", cells, omittedBefore: first, omittedAfter };
  }

  snapshot(): MemoryState {
    return { edges: this.edges.snapshot(), x: this.x, y: this.y, facing: this.facing };
  }

  restore({ edges, x, y, facing }: MemoryState): void {
    this.edges.restore(edges);
    [this.x, this.y, this.facing] = [x, y, facing];
    this.value = this.edges.get(x, y);
  }

  private wayTo(side: Side): Heading {
    return side === Side.Left ? this.facing : turned(this.facing, 1);
  }
}
