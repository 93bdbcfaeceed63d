import type { Meter } from "../host/meter.js";
import { checkBrackets } from "../kit/diagnostic.js";

/** The source and two tables. Each table has an entry for every index of the source, and one for its end. */
export interface Program {
  readonly source: string;
  /** Where the innermost parentheses around an index close, or the end of the source. */
  readonly groupEnds: Int32Array;
  /** The first index from this one on that is not white space. */
  readonly nextCommands: Int32Array;
}

/** Only the parentheses can be checked: any other text may be data. */
export function parse(source: string): Program {
  checkBrackets(source, "(", ")");
  const groupEnds = new Int32Array(source.length + 1).fill(source.length);
  const nextCommands = groupEnds.slice();
  const ends: number[] = [];
  for (let index = source.length - 1, command = source.length; index >= 0; index--) {
    const character = source.charAt(index);
    if (character === ")") ends.push(index);
    if (character === "(") ends.pop();
    if (character.trim() !== "") command = index;
    groupEnds[index] = ends.at(-1) ?? source.length;
    nextCommands[index] = command;
  }
  return { source, groupEnds, nextCommands };
}

/**
 * A text is a number, so joining, quoting and pushing take constant time. From 0 up, it means the source from that
 * index to the end of its group. Below 0, it means a node that joins two texts or quotes one.
 */
export type Text = number;

export const NODE_BYTES = 20;
/** Spelt out at this many bytes for each UTF-16 unit, no text may be larger than the memory limit. */
const BYTES_PER_UNIT = 2;

/** The fields of a node. */
const FIRST = 0;
/** A join has its right part here. A quotation has the index of the `a` that made it. */
const SECOND = 1;
const LENGTH = 2;
const KIND = 3;
const REFERENCES = 4;
const FIELD_COUNT = 5;
const NO_NODE = 0;

const JOIN = 0;
const QUOTATION = 1;
/** A join of nothing but white space. It is marked because sharing can make it millions of pieces long. */
const BLANK = 2;

export interface TextsState {
  readonly fields: Int32Array;
  readonly firstFree: Text;
}

/** Nodes count their references, so that memory is metered exactly however much texts share. */
export class Texts {
  private fields: Int32Array = new Int32Array();
  private usedFields = 0;
  /** Free nodes are chained through their `FIRST` fields. */
  private firstFree: Text = NO_NODE;
  private readonly dying: Text[] = [];

  constructor(
    private readonly program: Program,
    private readonly meter: Meter,
  ) {}

  length(text: Text): number {
    return text < 0 ? this.field(text, LENGTH) : (this.program.groupEnds[text] ?? text) - text;
  }

  isQuotation(text: Text): boolean {
    return text < 0 && this.field(text, KIND) === QUOTATION;
  }

  hasCommand(text: Text): boolean {
    if (text < 0) return this.field(text, KIND) !== BLANK;
    return this.length(this.program.nextCommands[text] ?? text) > 0;
  }

  /** The left part of a join, or the inside of a quotation. */
  first(node: Text): Text {
    return this.field(node, FIRST);
  }

  second(node: Text): Text {
    return this.field(node, SECOND);
  }

  /** `join` and `quote` take over the references that are passed to them, and return a new reference. */
  join(left: Text, right: Text): Text {
    if (this.length(left) === 0) return right;
    if (this.length(right) === 0) return left;
    const kind = this.hasCommand(left) || this.hasCommand(right) ? JOIN : BLANK;
    return this.create(left, right, this.length(left) + this.length(right), kind);
  }

  quote(text: Text, commandIndex: number): Text {
    return this.create(text, commandIndex, this.length(text) + 2, QUOTATION);
  }

  retain(text: Text): Text {
    if (text < 0) this.fields[~text + REFERENCES] = this.field(text, REFERENCES) + 1;
    return text;
  }

  release(text: Text): void {
    if (text >= 0) return;
    const { fields, dying } = this;
    for (let node: Text | undefined = text; node !== undefined; node = dying.pop()) {
      if (node >= 0) continue;
      const references = this.field(node, REFERENCES) - 1;
      fields[~node + REFERENCES] = references;
      if (references > 0) continue;
      dying.push(this.first(node), this.second(node));
      fields[~node + FIRST] = this.firstFree;
      this.firstFree = node;
      this.meter.allocate(-NODE_BYTES);
    }
  }

  /** Passes the text to `take` in pieces until `take` returns false. Each join on the way passes "". */
  spell(text: Text, take: (piece: string) => boolean): void {
    const rest: (Text | ")")[] = [text];
    for (let part = rest.pop(); part !== undefined; part = rest.pop()) {
      let piece = "";
      if (part === ")") piece = part;
      else if (part >= 0) piece = this.program.source.slice(part, part + this.length(part));
      else if (this.isQuotation(part)) {
        piece = "(";
        rest.push(")", this.first(part));
      } else rest.push(this.second(part), this.first(part));
      if (!take(piece)) return;
    }
  }

  snapshot(): TextsState {
    return { fields: this.fields.slice(0, this.usedFields), firstFree: this.firstFree };
  }

  restore(state: TextsState): void {
    this.fields = state.fields.slice();
    this.usedFields = state.fields.length;
    this.firstFree = state.firstFree;
  }

  private field(node: Text, field: number): number {
    return this.fields[~node + field] ?? 0;
  }

  private create(first: Text, second: number, length: number, kind: number): Text {
    this.meter.checkFits(length * BYTES_PER_UNIT);
    this.meter.allocate(NODE_BYTES);
    const node = this.takeNode();
    const { fields } = this;
    fields[~node + FIRST] = first;
    fields[~node + SECOND] = second;
    fields[~node + LENGTH] = length;
    fields[~node + KIND] = kind;
    fields[~node + REFERENCES] = 1;
    return node;
  }

  private takeNode(): Text {
    const free = this.firstFree;
    if (free !== NO_NODE) {
      this.firstFree = this.first(free);
      return free;
    }
    if (this.usedFields === this.fields.length) {
      const larger = new Int32Array(2 * this.fields.length + FIELD_COUNT);
      larger.set(this.fields);
      this.fields = larger;
    }
    this.usedFields += FIELD_COUNT;
    return ~(this.usedFields - FIELD_COUNT);
  }
}
