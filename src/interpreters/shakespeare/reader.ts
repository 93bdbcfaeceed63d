import { type Fault, type Span, syntaxFault } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { ROMAN_NUMERAL, readWords, type Word, type WordKind } from "./words.js";

/** What the parser wanted where it found something else. */
export interface Expectation {
  readonly what: string;
  /** The words that would have done, among which a misspelt one is looked for. */
  readonly words?: readonly string[];
  readonly hint?: string;
}

const STOPS = [".", "!"];
const DIRECTIONS = ["enter", "exit", "exeunt"];
/** The longest phrase is "remainder of the quotient between". */
const MAX_PHRASE_WORDS = 5;

/** The words of a play, and the parser's place in them. */
export class Reader {
  private readonly words: readonly Word[];
  private index = 0;
  /** For each character whose entry in the cast seems to be inside a description: the word before that entry. */
  private readonly swallowed = new Map<string, Word>();

  constructor(private readonly source: string) {
    this.words = readWords(source);
  }

  peek(ahead = 0): Word {
    return this.words[Math.max(0, Math.min(this.index + ahead, this.words.length - 1))] as Word;
  }

  next(): Word {
    const word = this.peek();
    this.index++;
    return word;
  }

  sees(...texts: readonly string[]): boolean {
    return texts.includes(this.peek().text);
  }

  accept(...texts: readonly string[]): Word | undefined {
    return this.sees(...texts) ? this.next() : undefined;
  }

  acceptKind(...kinds: readonly WordKind[]): Word | undefined {
    return kinds.includes(this.peek().kind) ? this.next() : undefined;
  }

  /** Whether the next words are a character's name and this mark. */
  seesCharacterAnd(mark: string): boolean {
    return this.peek().kind === "character" && this.peek(1).text === mark;
  }

  /** The span from a word to the last one that was taken. */
  spanFrom({ start }: Span): Span {
    return { start, end: this.peek(-1).end };
  }

  expect(text: string, hint?: string): Word {
    if (this.sees(text)) return this.next();
    throw this.unexpected({ what: quote(text), words: [text], ...(hint && { hint }) });
  }

  /** Takes the mark that ends a sentence, and any that add force to it. */
  expectStop(isQuestion: boolean): void {
    if (isQuestion ? this.accept("?") : this.accept(...STOPS)) {
      while (this.accept(...STOPS, "?"));
      return;
    }
    if (this.seesDirection()) return;
    if (this.sees(...STOPS, "?")) {
      const message = isQuestion ? "A question ends with ?" : "This is no question, so it ends with . or !";
      throw syntaxFault(message, this.peek());
    }
    const hint =
      keyboardHint(this.peek().text) ?? `The sentence is complete after ${this.quoted(this.peek(-1))}.`;
    throw missingStop(isQuestion ? "question mark" : "full stop", this.peek(-1), hint);
  }

  /** Passes over a title, a description, or what follows Recall: any text, up to the end of a sentence. */
  skipFreeText(): void {
    const first = this.index;
    while (!this.accept(...STOPS) && !this.seesDirection()) {
      if (this.accept("?") && (this.seesStructure() || this.seesCharacterAnd(","))) return;
      const isNewLine =
        this.index > 0 && this.source.slice(this.peek(-1).end, this.peek().start).includes("\n");
      if (this.peek().kind === "end" || (isNewLine && this.seesStructure())) {
        throw missingStop("full stop", this.peek(-1), "A title or a description goes on until a full stop.");
      }
      if (isNewLine && this.index > first && this.seesCharacterAnd(",")) {
        this.swallowed.set(this.peek().text, this.peek(-1));
      }
      if (!this.sees(...STOPS, "?")) this.index++;
    }
    while (this.accept(...STOPS));
  }

  /** Says why a character is not in the cast. */
  notInCast(name: Word): Fault {
    const before = this.swallowed.get(name.text);
    if (before !== undefined) {
      return missingStop(
        "full stop",
        before,
        `Without one, the line that introduces ${name.text} is a comment.`,
      );
    }
    const hint =
      this.words[0]?.text === name.text
        ? "The first sentence is the title, so put a title before the cast."
        : `Between the title and the first act, add a line such as: ${name.text}, a stranger.`;
    return syntaxFault(`${name.text} is not in the cast.`, name, hint);
  }

  unexpected({ what, words = [], hint }: Expectation): Fault {
    const word = this.peek();
    const found = word.kind === "end" ? "the play ends" : `found ${this.quoted(word)}`;
    // A word that is in no list may be spelt well, so a guess at its spelling does not replace the hint.
    const advice = keyboardHint(word.text) ?? [this.findMisspelling(words), hint].filter(Boolean).join(" ");
    return syntaxFault(`Expected ${what}, but ${found}.`, word, advice);
  }

  /** Compares each candidate with as many of the next words as it has itself. */
  private findMisspelling(candidates: readonly string[]): string | undefined {
    const first = this.peek();
    if (first.kind === "mark" || first.kind === "end") return undefined;
    const typed = this.source.slice(first.start, this.peek(MAX_PHRASE_WORDS).end).split(/[^\p{L}'’-]+/u);
    for (let count = MAX_PHRASE_WORDS; count > 0; count--) {
      const sameSize = candidates.filter((candidate) => candidate.split(" ").length === count);
      const hint = didYouMean(typed.slice(0, count).join(" "), sameSize);
      if (hint !== undefined) return hint;
    }
    // The right first word with the wrong second one, as in "difference of".
    const begun = candidates.find((candidate) => candidate.toLowerCase().startsWith(`${first.text} `));
    return begun && `Did you mean ${quote(begun)}?`;
  }

  /** A stage direction ends what came before it, even without a full stop. The authors' own examples rely on that. */
  private seesDirection(): boolean {
    return this.sees("[") && DIRECTIONS.includes(this.peek(1).text);
  }

  /** Whether a heading, a stage direction or a speech starts here, or the play ends. */
  private seesStructure(): boolean {
    const [first, second] = [this.peek(), this.peek(1)];
    if (this.sees("act", "scene"))
      return ROMAN_NUMERAL.test(second.text.toLowerCase()) && this.peek(2).text === ":";
    return first.kind === "end" || this.seesDirection() || this.seesCharacterAnd(":");
  }

  private quoted({ start, end }: Span): string {
    return quote(this.source.slice(start, end));
  }
}

function missingStop(mark: string, after: Span, hint: string): Fault {
  return syntaxFault(`A ${mark} is missing here.`, { start: after.end, end: after.end + 1 }, hint);
}
