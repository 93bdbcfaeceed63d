import { type Action, Order, type Step, step } from "./play.js";
import type { Reader } from "./reader.js";
import { ADJECTIVES, type Values } from "./values.js";
import { phrasesOf, ROMAN_NUMERAL, type Word } from "./words.js";

/** An act or a scene, as a heading or a jump names it. */
export interface Part {
  readonly unit: string;
  readonly numeral: string;
  readonly word: Word;
}

type Meaning = Pick<Step, "action"> & Partial<Step>;

const OPENINGS = ["You", "Thou", "Open", "Speak", "Listen to", "Remember", "Recall", "If so", "If not"];
const JUMPS = ["Let us", "We shall", "We must"];
const SENTENCE_HINT =
  "A sentence starts with You, Open, Speak, Listen, Remember, Recall, If, Let us, Am, Are or Is.";
const COMPARISON_HINT = "Compare with better than, worse than, or as good as.";

export function readPart(reader: Reader): Part {
  const unit = reader.accept("act", "scene")?.text;
  if (unit === undefined) throw reader.unexpected({ what: '"scene" or "act"', words: ["scene", "act"] });
  if (!ROMAN_NUMERAL.test(reader.peek().text.toLowerCase())) {
    throw reader.unexpected({ what: "a Roman numeral", hint: "Count like this: I, II, III, IV, V." });
  }
  const word = reader.next();
  return { unit, numeral: word.text.toUpperCase(), word };
}

/** Parses what characters say. As in the original translator, a word that decides nothing may be left out. */
export class Sentences {
  constructor(
    private readonly reader: Reader,
    private readonly values: Values,
    private readonly cast: readonly string[],
  ) {}

  /** A jump also gives the part that it goes to, which may not have been read yet. */
  sentence(speaker: number): { readonly step: Step; readonly target: Part | undefined } {
    const { reader, values } = this;
    const first = reader.peek();
    values.beginSentence();
    const condition = reader.accept("if so", "if not");
    if (condition !== undefined) reader.accept(",");
    const target = reader.accept("let us", "we shall", "we must") && this.target();
    const meaning: Meaning = target ? { action: "jump" } : this.meaning(speaker);
    const { action } = meaning;
    if (action === "recall") reader.skipFreeText();
    else reader.expectStop(action === "ask");
    const needsListener = values.saysYou || (action !== "ask" && action !== "jump");
    const details = {
      ...meaning,
      ...(condition && { skippedOn: Number(condition.text === "if not") }),
      speaker,
      needsListener,
      calculation: values.calculations[0],
      calculationCount: values.calculations.length,
    };
    return { step: step(action, reader.spanFrom(first), details), target };
  }

  private target(): Part {
    const { reader } = this;
    if (!reader.accept("proceed to", "return to") && !reader.sees("act", "scene")) {
      const words = ["proceed to", "return to"];
      throw reader.unexpected({ what: '"proceed to" or "return to"', words });
    }
    return readPart(reader);
  }

  private meaning(speaker: number): Meaning {
    const { reader, values } = this;
    if (reader.acceptKind("you")) return this.assignment(speaker);
    if (reader.acceptKind("be")) {
      const left = values.value(speaker);
      const argument = reader.accept("not") ? Order.Any ^ this.comparison() : this.comparison();
      return { action: "ask", left, argument, right: values.value(speaker) };
    }
    if (reader.accept("remember")) return { action: "remember", left: values.value(speaker) };
    if (reader.accept("recall")) return { action: "recall" };
    const verb = reader.accept("open", "speak", "listen to");
    if (verb !== undefined) return { action: this.inputOrOutput(verb.text) };
    const words = [...OPENINGS, ...JUMPS, "Scene", "Act", ...this.cast];
    const hint = reader.sees("(") ? "A stage direction goes in square brackets." : SENTENCE_HINT;
    throw reader.unexpected({ what: "a sentence", words, hint });
  }

  private assignment(speaker: number): Meaning {
    const { reader } = this;
    reader.acceptKind("be");
    if (reader.sees("as") || reader.peek(1).text === "as") this.equality();
    return { action: "assign", left: this.values.value(speaker) };
  }

  private inputOrOutput(verb: string): Action {
    const { reader } = this;
    const possessive = reader.acceptKind("possessive");
    if (verb !== "open") {
      if (!possessive || reader.peek().kind !== "mark") reader.expect(verb === "speak" ? "mind" : "heart");
      return verb === "speak" ? "writeByte" : "readNumber";
    }
    if (reader.accept("heart")) return "writeNumber";
    if (reader.accept("mind")) return "readByte";
    throw reader.unexpected({ what: '"your heart" or "your mind"', words: ["heart", "mind", "your"] });
  }

  private comparison(): Order {
    const { reader } = this;
    if (reader.sees("as")) return this.equality();
    const degree = reader.accept("more", "less");
    const word = degree ? reader.acceptKind("praising", "insulting") : reader.acceptKind("better", "worse");
    if (word === undefined) {
      const what = degree ? "an adjective that praises or insults" : "a comparison";
      const words = degree ? phrasesOf("praising", "insulting") : phrasesOf("better", "worse");
      throw reader.unexpected({ what, words, hint: COMPARISON_HINT });
    }
    if (reader.peek().kind === "unknown") reader.expect("than");
    else reader.accept("than");
    const isPraise = word.kind === "praising" || word.kind === "better";
    return isPraise === (degree?.text === "less") ? Order.Less : Order.Greater;
  }

  /** Takes "as good as", with any adjective. */
  private equality(): Order {
    const { reader } = this;
    reader.accept("as");
    if (!reader.accept("as")) {
      const hint = "The adjectives are from a fixed list, which has good, big, sweet and foul.";
      if (!reader.acceptKind(...ADJECTIVES)) {
        throw reader.unexpected({ what: "an adjective", words: phrasesOf(...ADJECTIVES), hint });
      }
      reader.accept("as");
    }
    return Order.Equal;
  }
}
