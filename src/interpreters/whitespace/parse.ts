import { Fault, type Location, locateInSource, type Span, syntaxFault } from "../kit/diagnostic.js";
import { fromBigint, type Int } from "../kit/integers.js";
import { shorten, showValue } from "../kit/view.js";

export enum Op {
  Push,
  Duplicate,
  Copy,
  Swap,
  Drop,
  Slide,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Store,
  Retrieve,
  Mark,
  Call,
  Jump,
  JumpIfZero,
  JumpIfNegative,
  Return,
  End,
  PrintCharacter,
  PrintNumber,
  ReadCharacter,
  ReadNumber,
}

export interface Command {
  readonly op: Op;
  readonly name: string;
  /** How many values the command needs on the stack. */
  readonly operandCount: number;
  readonly argument: "number" | "label" | undefined;
}

export interface Instruction extends Command {
  readonly span: Span;
  readonly number: Int;
  readonly label: string;
  /** The index of the instruction that the label marks, or -1 if the label is not marked. */
  target: number;
}

export interface Program {
  /** Marks take no step, so they are left out of this list. */
  readonly instructions: readonly Instruction[];
  /** The error that stopped the parser. As in the reference interpreter, it counts only if it is reached. */
  readonly syntaxFault: Fault | undefined;
}

function command(op: Op, name: string, operandCount: number, argument?: Command["argument"]): Command {
  return { op, name, operandCount, argument };
}

export const LETTERS: Readonly<Record<string, string>> = { " ": "S", "\t": "T", "\n": "L" };

/** Maps each command's spelling in `LETTERS` to the command. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ["SS", command(Op.Push, "push", 0, "number")],
  ["SLS", command(Op.Duplicate, "duplicate", 1)],
  ["STS", command(Op.Copy, "copy", 1, "number")],
  ["SLT", command(Op.Swap, "swap", 2)],
  ["SLL", command(Op.Drop, "drop", 1)],
  ["STL", command(Op.Slide, "slide", 1, "number")],
  ["TSSS", command(Op.Add, "add", 2)],
  ["TSST", command(Op.Subtract, "subtract", 2)],
  ["TSSL", command(Op.Multiply, "multiply", 2)],
  ["TSTS", command(Op.Divide, "divide", 2)],
  ["TSTT", command(Op.Modulo, "modulo", 2)],
  ["TTS", command(Op.Store, "store", 2)],
  ["TTT", command(Op.Retrieve, "retrieve", 1)],
  ["LSS", command(Op.Mark, "mark", 0, "label")],
  ["LST", command(Op.Call, "call", 0, "label")],
  ["LSL", command(Op.Jump, "jump", 0, "label")],
  ["LTS", command(Op.JumpIfZero, "jump if zero", 1, "label")],
  ["LTT", command(Op.JumpIfNegative, "jump if negative", 1, "label")],
  ["LTL", command(Op.Return, "return", 0)],
  ["LLL", command(Op.End, "end", 0)],
  ["TLSS", command(Op.PrintCharacter, "print character", 1)],
  ["TLST", command(Op.PrintNumber, "print number", 1)],
  ["TLTS", command(Op.ReadCharacter, "read character", 1)],
  ["TLTT", command(Op.ReadNumber, "read number", 1)],
]);

/** Describes an instruction in words, because its own text is invisible. */
export function describeInstruction({ name, argument, number, label }: Instruction): string {
  if (argument === undefined) return name;
  return `${name} ${argument === "number" ? showValue(number) : `"${shorten(label)}"`}`;
}

/** The excerpt spells the span in letters, because the line of source would look blank. */
export function locateSpelt(source: string, span: Span): Location {
  const letters = shorten(
    source.slice(span.start, span.end).replace(/./gs, (character) => LETTERS[character] ?? ""),
  );
  const location = locateInSource(source, span);
  return letters === "" ? location : { ...location, excerpt: `${letters}\n${"^".repeat(letters.length)}` };
}

const KEY = "S is a space, T a tab and L a line feed.";
export const END_HINT = "A program must end with three line feeds, which chat and editors often trim.";
const PREFIXES = new Set(
  [...COMMANDS.keys()].flatMap((spelling) => Array.from(spelling, (_, length) => spelling.slice(0, length))),
);

export function parse(source: string): Program {
  const reader = new Reader(source);
  const instructions: Instruction[] = [];
  const marks = new Map<string, number>();
  let fault: Fault | undefined;
  try {
    for (let next = reader.instruction(); next !== undefined; next = reader.instruction()) {
      if (next.op !== Op.Mark) instructions.push(next);
      else if (!marks.has(next.label)) marks.set(next.label, instructions.length);
    }
  } catch (error) {
    // A program that can neither end nor jump before the fault is sure to meet it, so it fails at once.
    const canAvoidIt = instructions.some(({ op, argument }) => op === Op.End || argument === "label");
    if (!(error instanceof Fault && canAvoidIt)) throw error;
    fault = error;
  }
  if (instructions.length === 0) {
    throw syntaxFault(
      "The program has no instructions.",
      { start: 0, end: 1 },
      "Only spaces, tabs and line feeds count.",
    );
  }
  for (const instruction of instructions) instruction.target = marks.get(instruction.label) ?? -1;
  return { instructions, syntaxFault: fault };
}

/** If it has, a line feed at the very end is the last letter of an instruction, and not the start of another. */
export function hasOnlyWholeInstructions(source: string): boolean {
  const reader = new Reader(source);
  try {
    while (reader.instruction() !== undefined);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

class Reader {
  private position = 0;
  private start = 0;

  constructor(private readonly source: string) {}

  instruction(): Instruction | undefined {
    const first = this.letter();
    if (first === undefined) return undefined;
    this.start = this.position - 1;
    const { op, name, operandCount, argument } = this.command(first);
    const letters = argument === undefined ? "" : this.argument(`The ${argument} of this ${name}`);
    const number = argument === "number" ? this.number(letters) : 0;
    const label = argument === "label" ? letters : "";
    return { op, name, operandCount, argument, span: this.span(), number, label, target: -1 };
  }

  private command(first: string): Command {
    for (let spelling = first; ; ) {
      const command = COMMANDS.get(spelling);
      if (command !== undefined) return command;
      if (!PREFIXES.has(spelling))
        throw syntaxFault(`No instruction starts with ${spelling}.`, this.span(), KEY);
      const next = this.letter();
      if (next === undefined) {
        const hint = /^L+$/.test(spelling) ? END_HINT : KEY;
        throw syntaxFault(`The program ends inside an instruction, after ${spelling}.`, this.span(), hint);
      }
      spelling += next;
    }
  }

  private argument(subject: string): string {
    const letters: string[] = [];
    for (let next = this.letter(); next !== "L"; next = this.letter()) {
      if (next === undefined) throw syntaxFault(`${subject} has no line feed to end it.`, this.span());
      letters.push(next);
    }
    return letters.join("");
  }

  private number(letters: string): Int {
    if (letters === "")
      throw syntaxFault("This number has no sign.", this.span(), "Zero is a space and a line feed.");
    const magnitude = BigInt(`0b0${letters.slice(1).replaceAll("S", "0").replaceAll("T", "1")}`);
    return fromBigint(letters.startsWith("T") ? -magnitude : magnitude);
  }

  private letter(): string | undefined {
    while (this.position < this.source.length) {
      const letter = LETTERS[this.source.charAt(this.position++)];
      if (letter !== undefined) return letter;
    }
    return undefined;
  }

  private span(): Span {
    return { start: this.start, end: this.position };
  }
}
