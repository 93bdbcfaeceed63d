import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";

/** A line or a sentence, with each run of white space as one space, and with plain apostrophes. */
export interface Phrase extends Span {
  readonly text: string;
}

/** A recipe cut into its parts, none of which has been understood yet. */
export interface Sections {
  readonly title: Phrase;
  readonly ingredients: readonly Phrase[];
  readonly sentences: readonly Phrase[];
  readonly serves: Phrase | undefined;
}

const INGREDIENTS = /^ingredients[.:]?$/i;
const METHOD = /^methods?(?:[.:]|$)/i;
const PREPARATION = /^(?:cooking time\b|pre-?heat (?:the )?oven\b)/i;
const SERVES = /^serves\b/i;
/** Text like this where a title belongs is the rest of a method. */
const UTENSIL = /\b(?:mixing bowl|baking dish)\b/i;
const BLANK_LINE_HINT = "A blank line ends a method, so remove any blank line inside one.";

export function phraseAt(source: string, start: number, end: number): Phrase {
  const raw = source.slice(start, end);
  const from = end - raw.trimStart().length;
  const trimmed = raw.trim();
  return {
    text: trimmed.replace(/\s+/g, " ").replace(/[‘’]/g, "'"),
    start: from,
    end: from + trimmed.length,
  };
}

/** Cuts a span at each `separator`. */
function split(source: string, span: Span, separator: string): Phrase[] {
  let start = span.start;
  return source
    .slice(span.start, span.end)
    .split(separator)
    .map(({ length }) => {
      start += length + 1;
      return phraseAt(source, start - length - 1, start - 1);
    });
}

export function readSections(source: string): Sections[] {
  const reader = new SectionReader(source);
  const recipes: Sections[] = [];
  for (let title = reader.nextText(); title !== undefined; title = reader.nextText()) {
    recipes.push(reader.readRecipe(title, recipes.length === 0));
  }
  if (recipes.length > 0) return recipes;
  const hint = "A recipe has a title, a list under Ingredients. and sentences under Method.";
  throw syntaxFault("There is no recipe.", { start: 0, end: 0 }, hint);
}

class SectionReader {
  private readonly lines: readonly Phrase[];
  private index = 0;

  constructor(private readonly source: string) {
    this.lines = split(source, { start: 0, end: source.length }, "\n");
  }

  /** Passes over blank lines, and returns the line after them without taking it. */
  nextText(): Phrase | undefined {
    this.takeUntil((text) => text !== "");
    return this.lines[this.index];
  }

  readRecipe(title: Phrase, isMain: boolean): Sections {
    if (INGREDIENTS.test(title.text) || METHOD.test(title.text)) {
      const hint = "Put a line such as Pancakes. before this one, with a blank line on each side.";
      throw syntaxFault("This recipe has no title.", title, hint);
    }
    if (!isMain && UTENSIL.test(title.text)) {
      throw syntaxFault("This sentence is outside the method.", title, BLANK_LINE_HINT);
    }
    this.index++;
    const comments = this.takeUntil((text) => INGREDIENTS.test(text) || METHOD.test(text));
    const list = this.takeUntil((text) => METHOD.test(text)).slice(1);
    const heading = this.lines[this.index++];
    if (list.length === 0) checkHeading(comments, "Ingredients.");
    if (heading === undefined) {
      checkHeading([...comments, ...list], "Method.");
      const hint = "Its instructions go under a line that says Method.";
      const isStray = !isMain && list.length === 0;
      const strayHint = didYouMean(title.text.replace(/ .*/, ""), ["Serves"]) ?? BLANK_LINE_HINT;
      throw syntaxFault(`The recipe ${quote(title.text)} has no method.`, title, isStray ? strayHint : hint);
    }
    const ingredients = list.filter(({ text }) => text !== "" && !PREPARATION.test(text));
    return { title, ingredients, ...this.readMethod(heading) };
  }

  private readMethod(heading: Phrase): Pick<Sections, "sentences" | "serves"> {
    const start = heading.start + (METHOD.exec(heading.text)?.[0].length ?? 0);
    if (start === heading.end) this.nextText();
    const { end } = this.takeUntil((text) => text === "" || SERVES.test(text)).at(-1) ?? heading;
    const sentences = split(this.source, { start, end }, ".").filter(({ text }) => text !== "");
    if (SERVES.test(sentences.at(-1)?.text ?? "")) return { serves: sentences.pop(), sentences };
    const serves = SERVES.test(this.nextText()?.text ?? "") ? this.lines[this.index++] : undefined;
    return { sentences, serves };
  }

  private takeUntil(isEnd: (text: string) => boolean): Phrase[] {
    const start = this.index;
    while (this.index < this.lines.length && !isEnd(this.lines[this.index]?.text ?? "")) this.index++;
    return this.lines.slice(start, this.index);
  }
}

/** A misspelt heading would turn its whole section into a comment. */
function checkHeading(lines: readonly Phrase[], heading: string): void {
  for (const line of lines) {
    const suggestion = line.text.includes(" ") ? undefined : didYouMean(line.text, [heading]);
    if (suggestion === undefined) continue;
    throw syntaxFault(`${quote(line.text)} is not a heading.`, line, keyboardHint(line.text) ?? suggestion);
  }
}
