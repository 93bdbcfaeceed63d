import { type Fault, syntaxFault } from "../kit/diagnostic.js";
import { counted, quote } from "../kit/text.js";
import { Scopes } from "./scopes.js";
import type { Bits } from "./source.js";
import { builtInCode, KINDS, operandOf, PROGRAM, type Term, wordOf } from "./terms.js";

const GRAMMAR = "00 is a lambda, 01 an application, and 10, 110, 1110 are variables.";
const PACKED_HINT = `A source that does not start with 0 or 1 is read as packed bytes. In bits, ${GRAMMAR}`;

export interface Program {
  readonly bits: Bits;
  /** The terms as they are written. */
  readonly code: Int32Array;
  readonly scopes: Scopes;
  /** Where each term starts. The built-in terms belong to the input and the output, and stand after the program. */
  readonly offsets: Int32Array;
  /** What follows the term in the source, which is read before the run's own input. */
  readonly embeddedInput: Uint8Array;
}

export function parse(bits: Bits): Program {
  // The shortest term has two bits, and one more term may be cut off.
  const code = new Int32Array(PROGRAM + (bits.endOffset >> 1) + 1);
  const offsets = new Int32Array(code.length);
  code.set(builtInCode());
  /** The applications that have no argument yet. Until it has one, each holds its depth as its operand. */
  const open: Term[] = [];
  const reader = new BitReader(bits, () => open.length + 1);
  let term = PROGRAM;
  for (let depth = 0; ; term++) {
    const first = reader.next();
    const start = reader.offset - 1;
    offsets[term] = start;
    if (first === 0) {
      const isLambda = reader.next() === 0;
      code[term] = isLambda ? wordOf(KINDS.LAMBDA) : wordOf(KINDS.APPLICATION, depth);
      if (isLambda) depth++;
      else open.push(term);
      continue;
    }
    let index = 0;
    while (reader.next() === 1) index++;
    if (index >= depth) throw freeVariable(bits, index, depth, start, reader.offset);
    code[term] = wordOf(KINDS.VARIABLE, index);
    const application = open.pop();
    if (application === undefined) break;
    depth = operandOf(code[application] ?? 0);
    code[application] = wordOf(KINDS.APPLICATION, term + 1);
  }
  offsets.fill(reader.offset, 0, PROGRAM);
  const terms = code.subarray(0, term + 1);
  return {
    bits,
    code: terms,
    scopes: new Scopes(terms),
    offsets,
    embeddedInput: bits.inputFrom(reader.offset),
  };
}

class BitReader {
  /** This is just past the last bit that was read. */
  offset = 0;

  constructor(
    private readonly bits: Bits,
    private readonly countUnfinished: () => number,
  ) {}

  next(): number {
    const { bits } = this;
    for (let start = this.offset; start < bits.endOffset; start++) {
      const bit = bits.at(start);
      if (typeof bit === "number") {
        this.offset = start + 1;
        return bit;
      }
      if (bit.trim() === "") continue;
      const hint = `A program that starts with 0 or 1 is written in those two digits alone: ${GRAMMAR}`;
      throw syntaxFault(`${quote(bit)} is not a bit.`, { start, end: start + 1 }, hint);
    }
    throw syntaxFault(
      `The program ends too soon: it needs ${counted(this.countUnfinished(), "more term")}.`,
      { start: this.offset, end: this.offset + 1 },
      bits.isPacked ? PACKED_HINT : "00 needs one term after it, and 01 needs two. The identity is 0010.",
    );
  }
}

function freeVariable(bits: Bits, index: number, depth: number, start: number, end: number): Fault {
  const around = depth === 0 ? "is in no lambda" : `is in only ${counted(depth, "lambda")}`;
  return syntaxFault(
    `This is variable ${(index + 1).toLocaleString("en-US")}, but it ${around}.`,
    { start, end },
    bits.isPacked
      ? PACKED_HINT
      : "10 is the variable of the nearest 00 around it, 110 of the next, and so on.",
  );
}
