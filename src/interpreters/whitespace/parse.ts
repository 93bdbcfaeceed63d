import type { Span } from "../kit/diagnostic.js";
import { Fault, syntaxFault } from "../kit/fault.js";
import { fromBigint, type Int } from "../kit/integers.js";
import { COMMANDS, type Command, type Instruction, LETTERS, Op, type Program } from "./instruction.js";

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
    // With no way to end or to turn aside before the fault, the program is sure to meet it.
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
