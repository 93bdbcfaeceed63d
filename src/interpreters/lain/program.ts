import type { Meter } from "../host/meter.js";
import { type Location, locateInLine, type Span } from "../kit/diagnostic.js";
import { freeBytes } from "../kit/fast/integer-tier.js";
import { sizeOf } from "../kit/values.js";
import { Cell, labelOf, parseLine, type Statement } from "./parse.js";

/** Programs often switch a line between a few short texts, so the parsed forms of such texts are remembered. */
const MAX_REMEMBERED_LINES = 1024;
const MAX_REMEMBERED_LINE_LENGTH = 256;

export type RewrittenLines = readonly (readonly [number, string])[];

/** The lines of a LAIN program as they now stand, each parsed when it first runs. */
export class Program {
  /** The entry is `undefined` for a line that has not run since it was last written. */
  readonly statements: (Statement | undefined)[];
  readonly lines: string[];
  /** The index of the line that runs next. */
  line = 0;
  /** What `#` stands for. */
  readonly nextLineNumber: Cell = new Cell("#", 0);
  /** The `order` of the variable that changed last. */
  lastAssigned = 0;
  lastRewritten = 0;
  /** This number goes up whenever a label is added or removed. */
  labelsVersion = 1;
  private readonly original: readonly string[];
  private readonly remembered = new Map<string, Statement>();
  private labels: Map<string, number> | undefined;

  constructor(
    source: string,
    private readonly variable: (name: string) => Cell,
    private readonly meter: Meter,
  ) {
    this.lines = source.split("\n");
    if (this.lines.at(-1) === "") this.lines.pop();
    this.original = [...this.lines];
    this.statements = this.lines.map(() => undefined);
  }

  parse(index: number): Statement {
    const text = this.lines[index] ?? "";
    const statement = this.remembered.get(text) ?? this.parseAnew(text);
    const unparsed = this.statements[index];
    if (unparsed !== undefined) unparsed.parsed = statement;
    this.statements[index] = statement;
    return statement;
  }

  rewrite(index: number, text: string, written?: Statement): void {
    const before = this.lines[index] ?? "";
    this.meter.allocate(sizeOf(text) - sizeOf(before));
    if (this.labels !== undefined) {
      this.meter.work(sizeOf(text) + sizeOf(before));
      if (labelOf(text) !== labelOf(before)) this.forgetLabels();
    }
    this.lines[index] = text;
    this.statements[index] = written?.parsed ?? written;
    this.lastRewritten = index;
  }

  /** Rewrites a line for the fast tier. Returns false if a label may be involved or the new text does not fit. */
  trySwap(index: number, written: Statement | undefined): boolean {
    const replaced = this.statements[index];
    if (written === undefined || replaced === undefined || written.hasLabel || replaced.hasLabel)
      return false;
    const addedBytes = sizeOf(written.text) - sizeOf(replaced.text);
    if (addedBytes > freeBytes(this.meter)) return false;
    this.meter.allocate(addedBytes);
    this.lines[index] = written.text;
    this.statements[index] = written.parsed ?? written;
    this.lastRewritten = index;
    return true;
  }

  findLabel(name: string): number | undefined {
    this.labels ??= this.collectLabels();
    this.meter.work(sizeOf(name));
    return this.labels.get(name);
  }

  /** Finds the label and records its line in the `goto`, so that the fast tier can follow the jump. */
  followLabel(goto: Statement, name: string): number | undefined {
    const line = this.findLabel(name);
    if (line !== undefined) {
      goto.labelLine = line;
      goto.labelsVersion = this.labelsVersion;
    }
    return line;
  }

  locate(index: number, span?: Span): Location | undefined {
    const text = this.lines[index];
    if (text === undefined) return undefined;
    const wholeLine = { start: Math.max(0, text.search(/\S/)), end: text.trimEnd().length };
    const remark = `LAIN's line ${index}${text === this.original[index] ? "" : ", as rewritten"}`;
    return { ...locateInLine(text, index + 1, span ?? wholeLine), remark };
  }

  rewrittenLines(): RewrittenLines {
    return [...this.lines.entries()].filter(([index, text]) => text !== this.original[index]);
  }

  restore(rewritten: RewrittenLines, lastRewritten: number): void {
    this.lastRewritten = lastRewritten;
    for (const [index, text] of rewritten) this.lines[index] = text;
  }

  private forgetLabels(): void {
    this.labels = undefined;
    this.labelsVersion++;
  }

  private parseAnew(text: string): Statement {
    this.meter.work(sizeOf(text));
    const statement = parseLine(text, this.variable);
    if (this.remembered.size === MAX_REMEMBERED_LINES) this.remembered.clear();
    if (text.length <= MAX_REMEMBERED_LINE_LENGTH) this.remembered.set(text, statement);
    return statement;
  }

  private collectLabels(): Map<string, number> {
    const labels = new Map<string, number>();
    for (const [index, text] of this.lines.entries()) {
      this.meter.work(1 + sizeOf(text));
      const label = labelOf(text);
      if (label !== undefined && !labels.has(label)) labels.set(label, index);
    }
    return labels;
  }
}
