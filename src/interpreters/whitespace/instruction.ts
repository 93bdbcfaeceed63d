import { type Location, locateInSource, type Span } from "../kit/diagnostic.js";
import type { Fault } from "../kit/fault.js";
import type { Int } from "../kit/integers.js";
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
  /** How many values it needs on the stack. */
  readonly operandCount: number;
  readonly argument: "number" | "label" | undefined;
}

export interface Instruction extends Command {
  readonly span: Span;
  readonly number: Int;
  readonly label: string;
  /** The index of the instruction that its label marks, or -1. */
  target: number;
}

export interface Program {
  /** Without the marks, which take no step. */
  readonly instructions: readonly Instruction[];
  /** What stopped the parser. As in the reference interpreter, it matters only if the program gets there. */
  readonly syntaxFault: Fault | undefined;
}

function command(op: Op, name: string, operandCount: number, argument?: Command["argument"]): Command {
  return { op, name, operandCount, argument };
}

export const LETTERS: Readonly<Record<string, string>> = { " ": "S", "\t": "T", "\n": "L" };

/** By spelling, in those letters. */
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

/** An instruction in words, since its own text cannot be seen. */
export function describeInstruction({ name, argument, number, label }: Instruction): string {
  if (argument === undefined) return name;
  return `${name} ${argument === "number" ? showValue(number) : `"${shorten(label)}"`}`;
}

/** The excerpt spells the span in letters, since its own line would look blank. */
export function locateSpelt(source: string, span: Span): Location {
  const letters = shorten(
    source.slice(span.start, span.end).replace(/./gs, (character) => LETTERS[character] ?? ""),
  );
  const location = locateInSource(source, span);
  return letters === "" ? location : { ...location, excerpt: `${letters}\n${"^".repeat(letters.length)}` };
}
