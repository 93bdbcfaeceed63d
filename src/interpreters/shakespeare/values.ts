import type { Span } from "../kit/diagnostic.js";
import type { Calculation, Operator } from "./play.js";
import type { Expectation, Reader } from "./reader.js";
import { phrasesOf, type Word } from "./words.js";

const OPERATORS: Readonly<Record<string, Operator>> = {
  "sum of": "sum",
  "difference between": "difference",
  "product of": "product",
  "quotient between": "quotient",
  "remainder of the quotient between": "remainder",
  // A unary operation gets its value as both operands.
  twice: "sum",
  "square of": "product",
  "cube of": "cube",
  "square root of": "root",
  "factorial of": "factorial",
};

export const ADJECTIVES = ["praising", "neutral", "insulting"] as const;

/** An operation that waits for a value. */
interface Pending {
  readonly word: Word;
  left?: number;
}

/** Parses the values in sentences, and gives each a register. */
export class Values {
  readonly registers: number[];
  /** The calculations of the current sentence, and whether it has said "you". */
  calculations: Calculation[] = [];
  saysYou = false;
  private readonly constants = new Map<number, number>();

  constructor(
    private readonly reader: Reader,
    private readonly cast: readonly string[],
  ) {
    this.registers = new Array<number>(cast.length + 1).fill(0);
  }

  beginSentence(): void {
    this.calculations = [];
    this.saysYou = false;
  }

  /** Takes a character's name, and returns that character's index. */
  character(): number {
    const name = this.reader.acceptKind("character");
    if (name === undefined) throw this.reader.unexpected({ what: "a character", words: this.cast });
    const index = this.cast.indexOf(name.text);
    if (index < 0) throw this.reader.notInCast(name);
    return index;
  }

  value(speaker: number): number {
    const { reader } = this;
    const pending: Pending[] = [];
    for (;;) {
      if (["binary", "unary"].includes(reader.peek(1).kind)) reader.accept("the");
      const word = reader.acceptKind("binary", "unary");
      if (word !== undefined) {
        pending.push({ word });
        continue;
      }
      let register = this.simpleValue(speaker);
      let waiting = pending.at(-1);
      for (
        ;
        waiting && (waiting.word.kind === "unary" || waiting.left !== undefined);
        waiting = pending.at(-1)
      ) {
        register = this.calculate(waiting, register, reader.spanFrom(waiting.word));
        pending.pop();
      }
      if (waiting === undefined) return register;
      waiting.left = register;
      if (reader.peek().kind === "mark")
        reader.expect("and", `After "${waiting.word.text}" come two values.`);
      reader.accept("and");
    }
  }

  private calculate({ word, left }: Pending, right: number, span: Span): number {
    const result = this.registers.push(0) - 1;
    const operator = OPERATORS[word.text] as Operator;
    const calculation: Calculation = { operator, left: left ?? right, right, result, span, next: undefined };
    const previous = this.calculations.at(-1);
    if (previous !== undefined) previous.next = calculation;
    this.calculations.push(calculation);
    return result;
  }

  private simpleValue(speaker: number): number {
    const { reader } = this;
    if (reader.peek().kind === "character") return this.character();
    if (reader.acceptKind("me")) return speaker;
    if (reader.acceptKind("nothing")) return this.constant(0);
    if (reader.acceptKind("you")) {
      this.saysYou = true;
      return this.cast.length;
    }
    const first = reader.peek();
    reader.acceptKind("article", "possessive");
    let size = 1;
    while (reader.acceptKind(...ADJECTIVES)) size <<= 1;
    const noun = reader.acceptKind("noun", "insult");
    if (noun === undefined) throw reader.unexpected(this.expectation(reader.peek() !== first));
    return this.constant(noun.kind === "insult" ? -size | 0 : size);
  }

  private expectation(isBegun: boolean): Expectation {
    const others = isBegun ? [] : [...phrasesOf("me", "you", "nothing"), ...this.cast];
    const words = [...phrasesOf("noun", "insult", ...ADJECTIVES, "binary", "unary"), ...others];
    const hint = /\d/.test(this.reader.peek().text)
      ? "A play has no digits. A cat is 1, a big cat is 2, and the sum of a big cat and a cat is 3."
      : "The words are from fixed lists. Some nouns: cat, rose, king, pig. Some adjectives: big, sweet, foul.";
    return { what: isBegun ? "an adjective or a noun" : "a value", words, hint };
  }

  private constant(value: number): number {
    const register = this.constants.get(value) ?? this.registers.push(value) - 1;
    this.constants.set(value, register);
    return register;
  }
}
