import { type Fault, syntaxFaultAtByte } from "../kit/diagnostic.js";
import { atom, type Link, linkTo, NOTHING, tagOf } from "../kit/graph.js";
import { bytesOfSource, indexOfByte } from "../kit/source-bytes.js";
import { counted, quote } from "../kit/text.js";
import { characterAt, LINE_FEED, skipBlanks } from "./characters.js";
import { LETTERS, TERMS } from "./terms.js";

const STARTS_TERM = /[`.?rskivdce@|]/;

export interface Program {
  readonly source: string;
  readonly nodes: Int32Array;
  readonly expression: Link;
  readonly startByte: number;
  /** Where a function or a backtick touches the end of the expression, which suggests a missing backtick. */
  readonly strayByte: number | undefined;
}

export function parse(source: string): Program {
  const bytes = bytesOfSource(source);
  const words: number[] = [];
  const add = (tag: number, first: Link, second: Link): Link => linkTo(words.push(first, second) - 2, tag);
  /** The applications that are still open. Each has the offset of its backtick, and its function or `NOTHING`. */
  const backticks: number[] = [];
  const functions: Link[] = [];

  const startByte = skipBlanks(bytes, 0);
  for (let offset = startByte; offset < bytes.length; offset = skipBlanks(bytes, offset + 1)) {
    const character = characterAt(bytes, offset);
    if (character === "`") {
      backticks.push(offset);
      functions.push(NOTHING);
      continue;
    }
    let term: Link;
    if (character === "." || character === "?" || character === "r") {
      const tag = character === "?" ? TERMS.COMPARE : TERMS.PRINT;
      const origin = atom(tag, offset);
      const byte = character === "r" ? LINE_FEED : bytes[++offset];
      if (byte === undefined)
        throw syntaxFaultAtByte(source, offset - 1, `This ${character} has no character after it.`);
      term = add(tag, atom(0, byte), origin);
    } else {
      const tag = LETTERS[character];
      if (tag === undefined) throw unknownCharacter(source, bytes, offset);
      term = atom(tag, offset);
    }
    for (
      let applied = functions.at(-1) ?? NOTHING;
      applied !== NOTHING;
      applied = functions.at(-1) ?? NOTHING
    ) {
      const isCall = tagOf(applied) > TERMS.CALL && tagOf(term) > TERMS.CALL;
      term = add(isCall ? TERMS.CALL : TERMS.APPLICATION, applied, term);
      functions.pop();
      backticks.pop();
    }
    if (functions.length === 0) {
      const strayByte = STARTS_TERM.test(characterAt(bytes, offset + 1)) ? offset + 1 : undefined;
      return { source, nodes: Int32Array.from(words), expression: term, startByte, strayByte };
    }
    functions[functions.length - 1] = term;
  }
  throw unfinished(source, backticks, functions);
}

function unknownCharacter(source: string, bytes: Uint8Array, offset: number): Fault {
  const index = indexOfByte(source, offset);
  const character = String.fromCodePoint(source.codePointAt(index) ?? 0);
  if (offset > 0 && indexOfByte(source, offset - 1) === index) {
    const message = `${quote(character)} is more than one byte, and ${characterAt(bytes, offset - 2)} takes only one.`;
    return syntaxFaultAtByte(source, offset, message, "Use characters from ASCII.");
  }
  const hint = "'´ˋ()".includes(character)
    ? "Only the backtick (`) applies a function: f(x) is written `fx."
    : "Each character to print needs a full stop of its own, as in ``.H.ii. A comment starts with #.";
  return syntaxFaultAtByte(source, offset, `${quote(character)} is not a function.`, hint);
}

function unfinished(source: string, backticks: readonly number[], functions: readonly Link[]): Fault {
  const offset = backticks.at(-1);
  if (offset === undefined)
    return syntaxFaultAtByte(source, 0, "The program is empty.", "The shortest that prints is `.Ai.");
  // One expression is wanted now, and then an argument for each application that still lacks its function.
  const needed = counted(1 + functions.filter((applied) => applied === NOTHING).length, "more expression");
  const part = functions.at(-1) === NOTHING ? "function" : "argument";
  const hint = `The program needs ${needed}. Each backtick takes two, and i serves where any will do.`;
  return syntaxFaultAtByte(source, offset, `This backtick has no ${part}.`, hint);
}
