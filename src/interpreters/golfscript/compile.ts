// Code is a list of words, each the slot of one token, that ends with `END_SLOT`. An assignment is `ASSIGN_SLOT` and
// then its name's slot.
import type { Meter } from "../host/meter.js";
import { syntaxFault } from "../kit/diagnostic.js";
import { Action, DEFINED_BLOCKS } from "./actions.js";
import { BadLiteral, isQuote, literalOf, tokenEnd } from "./tokens.js";
import { type Code, codesOf, Kind, Sequence } from "./values.js";
import {
  ASSIGN_SLOT,
  END_SLOT,
  LATE_BLOCK_SLOT,
  LATE_SLOT,
  LATE_UNCLOSED_BLOCK_SLOT,
  type Slot,
  Variables,
} from "./variables.js";

/** A source can hold a quarter of a million blocks, so those past any real program's are metered. */
const FREE_LITERALS = 8192;
const LITERAL_BYTES = 256;

export interface Program {
  readonly main: Sequence;
  /** This runs after `main`, on an array of the whole stack. */
  readonly ending: Sequence;
  readonly emptyBlock: Sequence;
  readonly variables: Variables;
  /** Each has its index here as its `fixedIndex`. */
  readonly literals: readonly Sequence[];
}

/** `text` has one character for each byte of the source, and the span of a syntax fault counts those. */
export function compileProgram(text: string, meter: Meter): Program {
  const compiler = new Compiler(meter);
  const { variables, literals } = compiler;
  variables.define(variables.slotFor("n"), compiler.fix(Kind.String, codesOf("\n")));
  for (const [name, definition] of Object.entries(DEFINED_BLOCKS))
    variables.define(variables.slotFor(name), compiler.compile(definition, false));
  const [ending, emptyBlock] = [compiler.compile("puts", false), compiler.compile("", false)];
  const main = compiler.compile(text, true);
  variables.loadedCount = variables.actions.length;
  return { main, ending, emptyBlock, variables, literals };
}

/** Compiles the texts that are known before the program runs. Their literals are made once. */
class Compiler {
  readonly variables = new Variables();
  readonly literals: Sequence[] = [];

  constructor(private readonly meter: Meter) {}

  /** A `}` with no `{` ends the text, and the end of the text closes every open block. */
  compile(text: string, isInSource: boolean): Sequence {
    const whole = this.fix(Kind.Block, codesOf(text));
    const words: number[] = [];
    const starts: number[] = [];
    // The words of open blocks wait here, and each block's move to `words` when it closes.
    const waitingWords: number[] = [];
    const waitingStarts: number[] = [];
    const open = [{ firstWord: 0, textStart: 0 }];
    const add = (slot: Slot, start: number): void => {
      waitingWords.push(slot);
      waitingStarts.push(start);
    };
    for (let start = 0, end = 0; ; start = end) {
      end = tokenEnd(text, start);
      const token = text.slice(start, end);
      if (token === "{") open.push({ firstWord: waitingWords.length, textStart: end });
      else if (token === ":") {
        end = tokenEnd(text, end);
        add(ASSIGN_SLOT, start);
        add(this.variables.slotFor(text.slice(start + 1, end)), start + 1);
      } else if (token !== "}" && token !== "") add(this.slotFor(token, start), start);
      else {
        const { firstWord = 0, textStart = 0 } = open.pop() ?? {};
        const block = this.fix(Kind.Block, whole.items, textStart, start - textStart);
        block.code = { words, starts, text, entry: words.length, isInSource };
        add(END_SLOT, start);
        for (const word of waitingWords.splice(firstWord)) words.push(word);
        for (const wordStart of waitingStarts.splice(firstWord)) starts.push(wordStart);
        if (open.length === 0) return block;
        add(this.variables.slotForConstant(block), textStart - 1);
      }
    }
  }

  fix(kind: Kind, items: Sequence["items"], start = 0, length: number = items.length): Sequence {
    if (this.literals.length >= FREE_LITERALS) this.meter.allocate(LITERAL_BYTES);
    const literal = new Sequence(kind, items, start, length);
    literal.fixedIndex = this.literals.push(literal) - 1;
    return literal;
  }

  private slotFor(token: string, start: number): Slot {
    const { variables } = this;
    const slot = variables.slotFor(token);
    if (variables.actions[slot] !== Action.Nothing) return slot;
    try {
      const literal = literalOf(token);
      if (literal !== undefined)
        variables.define(slot, Array.isArray(literal) ? this.fix(Kind.String, literal) : literal);
    } catch (error) {
      if (!(error instanceof BadLiteral)) throw error;
      throw syntaxFault(error.message, { start, end: start + 1 }, error.details.hint);
    }
    return slot;
  }
}

/**
 * Compiles text that the program has made. The code is a cache, so it holds no values and makes no variables: each
 * literal, block and unknown name is read from the text when it runs.
 */
export function compileLate(text: string, variables: Variables): Code {
  const words: number[] = [];
  const starts: number[] = [];
  const add = (slot: Slot, start: number): void => {
    words.push(slot);
    starts.push(start);
  };
  const addName = (start: number, end: number): void => {
    const isLiteral = isQuote(text.charAt(start)) || (end - start > 1 && /[-0-9]/.test(text.charAt(start)));
    const slot = isLiteral ? undefined : variables.find(text.slice(start, end));
    add(slot !== undefined && slot < variables.loadedCount ? slot : LATE_SLOT, start);
  };
  let start = 0;
  for (let end = 0; start < text.length && text[start] !== "}"; start = end) {
    end = tokenEnd(text, start);
    if (text[start] === "{") {
      const closer = closerOf(text, end);
      add(closer < text.length ? LATE_BLOCK_SLOT : LATE_UNCLOSED_BLOCK_SLOT, start);
      end = Math.min(closer + 1, text.length);
    } else if (text[start] === ":") {
      end = tokenEnd(text, end);
      add(ASSIGN_SLOT, start);
      addName(start + 1, end);
    } else addName(start, end);
  }
  add(END_SLOT, start);
  return { words, starts, text, entry: 0, isInSource: false };
}

/** Finds the end of the block whose inside begins at `start`. */
function closerOf(text: string, start: number): number {
  let index = start;
  for (let depth = 1; index < text.length; index = tokenEnd(text, text[index] === ":" ? index + 1 : index)) {
    if (text[index] === "{") depth++;
    if (text[index] === "}" && --depth === 0) break;
  }
  return index;
}
