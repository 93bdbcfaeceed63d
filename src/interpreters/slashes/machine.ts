import type { Host } from "../host/host.js";
import { type Location, locateInLine } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { type Cell, LISTING_COLUMNS, LISTING_LINES, type Listing, type View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Pattern, Program, type ProgramState } from "./program.js";

const SLASH = 0x2f;
const BACKSLASH = 0x5c;
const LINE_FEED = 0x0a;
/** Each byte of a pattern is metered for itself and for its four-byte entry in the search table. */
export const PATTERN_BYTES_PER_BYTE = 5;
/** This many bytes are enough to fill a listing that has short lines. */
const SHOWN_BYTES = 1024;
const SHOWN_PART_BYTES = 48;
/** `place` numbers lines this far apart, which is longer than any line that a person could follow. */
const PLACES_PER_LINE = 2 ** 28;
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** A line and a column in the program as it has been rewritten, counting what has already run. */
type Position = readonly [line: number, column: number];

interface Substitution<Searched> {
  readonly pattern: Searched;
  readonly replacement: Uint8Array;
  readonly position: Position;
}

interface SlashesState {
  readonly program: ProgramState;
  readonly position: Position;
  readonly substitution: Substitution<Uint8Array> | undefined;
}

export class SlashesMachine extends MeteredMachine<SlashesState> {
  private readonly program: Program;
  private line = 1;
  private column = 1;
  /** The substitution under way. It is set only while it has a match left to replace. */
  private substitution: Substitution<Pattern> | undefined;

  constructor(source: string, host: Host) {
    super(host);
    this.program = new Program(new TextEncoder().encode(source));
  }

  protected execute(): Pause {
    const { meter } = this.host;
    const { program } = this;
    while (this.substitution !== undefined || program.length > 0) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      if (this.substitution !== undefined) this.replace(this.substitution);
      else if (program.peek(0) === SLASH) this.readSubstitution();
      else this.printCharacter();
    }
    return HALTED;
  }

  locate(): Location | undefined {
    const text = this.shownText();
    if (text === "") return undefined;
    const [line, column] = this.position();
    return { ...locateInLine(text.split("\n", 1).join(), line, { start: 0, end: 1 }), column };
  }

  place(): number {
    const [line, column] = this.position();
    return line * PLACES_PER_LINE + column;
  }

  inspect(): View {
    const [firstLine, column] = this.position();
    // Blanks stand for what has run, so columns stay correct. Far along a line, only that line is shown.
    const isNearStart = column <= LISTING_COLUMNS / 2;
    const lines = (" ".repeat(isNearStart ? column - 1 : 0) + this.shownText())
      .split("\n", isNearStart ? LISTING_LINES : 1)
      .map((line) => Array.from(line).slice(0, LISTING_COLUMNS).join(""));
    const listing: Listing = { firstLine, firstColumn: isNearStart ? 1 : column, lines };
    const cells: Cell[] = [{ key: "length", value: String(this.program.length) }];
    return { listing, panels: [{ title: "Bytes left to run", layout: "strip", cells }] };
  }

  snapshot(): SlashesState {
    const { substitution } = this;
    return {
      program: this.program.snapshot(),
      position: [this.line, this.column],
      substitution: substitution && { ...substitution, pattern: substitution.pattern.bytes },
    };
  }

  restore({ program, position, substitution }: SlashesState): void {
    this.program.restore(program);
    [this.line, this.column] = position;
    this.substitution = substitution && { ...substitution, pattern: new Pattern(substitution.pattern) };
  }

  private printCharacter(): void {
    const { program } = this;
    const start = program.peek(0) === BACKSLASH ? 1 : 0;
    const first = program.peek(start);
    let end = first === undefined ? start : start + 1;
    while (isContinuation(program.peek(end))) end++;
    if (end > start + 1) this.host.output.write(utf8.decode(program.head(end).subarray(start)));
    else if (first !== undefined) this.host.output.writeByte(first);
    this.consume(end);
  }

  /** A substitution that lacks one of its slashes ends the program. */
  private readSubstitution(): void {
    const patternEnd = this.findSlash(1);
    const end = patternEnd && this.findSlash(patternEnd + 1);
    if (patternEnd === undefined || end === undefined) {
      this.consume(this.program.length);
      return;
    }
    const [pattern, replacement] = [this.unescape(1, patternEnd), this.unescape(patternEnd + 1, end)];
    this.checkFits(this.program.length - end - 1, pattern, replacement);
    const position: Position = [this.line, this.column];
    this.consume(end + 1);
    this.seek({ pattern: new Pattern(pattern), replacement, position });
  }

  private replace(substitution: Substitution<Pattern>): void {
    const { pattern, replacement } = substitution;
    const matchLength = pattern.bytes.length;
    this.checkFits(this.program.length - matchLength + replacement.length, pattern.bytes, replacement);
    this.program.replace(matchLength, replacement);
    this.host.meter.work(matchLength + replacement.length);
    this.seek(substitution);
  }

  private seek(substitution: Substitution<Pattern>): void {
    const { isFound, searchedBytes } = this.program.seek(substitution.pattern);
    this.substitution = isFound ? substitution : undefined;
    this.host.meter.work(searchedBytes);
  }

  private checkFits(programBytes: number, pattern: Uint8Array, replacement: Uint8Array): void {
    this.host.meter.checkFits(programBytes + pattern.length * PATTERN_BYTES_PER_BYTE + replacement.length);
  }

  private findSlash(start: number): number | undefined {
    for (let index = start; index < this.program.length; index++) {
      const byte = this.program.peek(index);
      if (byte === SLASH) return index;
      if (byte === BACKSLASH) index++;
    }
    return undefined;
  }

  private unescape(start: number, end: number): Uint8Array {
    const bytes = new Uint8Array(end - start);
    let length = 0;
    for (let index = start; index < end; index++) {
      if (this.program.peek(index) === BACKSLASH) index++;
      bytes[length++] = this.program.peek(index) ?? 0;
    }
    return length === bytes.length ? bytes : bytes.slice(0, length);
  }

  private consume(count: number): void {
    for (let index = 0; index < count; index++) {
      const byte = this.program.peek(index);
      if (byte === LINE_FEED) this.line++;
      if (!isContinuation(byte)) this.column = byte === LINE_FEED ? 1 : this.column + 1;
    }
    this.program.skip(count);
  }

  private position(): Position {
    return this.substitution?.position ?? [this.line, this.column];
  }

  /** Returns the start of what is left to run. A substitution that is under way is shown in front of it. */
  private shownText(): string {
    const rest = showBytes(this.program.head(SHOWN_BYTES + 1), SHOWN_BYTES);
    if (this.substitution === undefined) return rest;
    const { pattern, replacement } = this.substitution;
    const parts = [pattern.bytes, replacement].map((part) =>
      showBytes(part, SHOWN_PART_BYTES).replace(/[/\\]/g, "\\$&"),
    );
    return `/${parts.join("/")}/${rest}`;
  }
}

function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

function showBytes(bytes: Uint8Array, maxBytes: number): string {
  if (bytes.length <= maxBytes) return utf8.decode(bytes);
  let end = maxBytes;
  while (isContinuation(bytes[end])) end--;
  return `${utf8.decode(bytes.subarray(0, end))}…`;
}
