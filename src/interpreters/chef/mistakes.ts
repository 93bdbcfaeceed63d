import { type Fault, syntaxFault } from "../kit/diagnostic.js";
import { didYouMean, keyboardHint } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { type Phrase, phraseAt } from "./layout.js";
import { MODEL_SENTENCES, readingsOf } from "./sentences.js";

/** What a sentence can refer to. */
export interface Names {
  readonly ingredients: readonly string[];
  readonly recipes: readonly string[];
  understands(text: string): boolean;
}

/** A missing full stop is looked for in this much of a sentence, which is more than any real one has. */
const SEARCHED_UNITS = 200;
/** These words show that what was read as an ingredient's name is more than a name. */
const MORE_THAN_A_NAME = /\b(?:bowl|dish|refrigerator|contents|minutes?|hours?|into|from|to|for|with)\b/i;
const FIXED_WORDS =
  "contents mixing bowl baking dish refrigerator minutes hours until into from with aside well";
const LOOP_HINT = "A loop begins like Beat the eggs. and ends like Whisk the eggs until beaten.";

const verbOf = ({ text }: Phrase): string => text.replace(/ .*/, "");

/** Says why a sentence means nothing. */
export function misunderstood(source: string, sentence: Phrase, names: Names): Fault {
  const unfinished = findUnfinished(source, sentence, names);
  if (unfinished !== undefined) {
    const span = { start: unfinished.end, end: unfinished.end + 1 };
    const hint = `End each sentence with one, even at the end of a line: ${quote(`${unfinished.text}.`)}`;
    return syntaxFault("A full stop is missing here.", span, hint);
  }
  const fault = (message: string, hint: string | undefined): Fault =>
    syntaxFault(message, sentence, keyboardHint(sentence.text) ?? hint);
  for (const { action, recipe, ingredient = "" } of readingsOf(sentence.text)) {
    if (recipe !== undefined) {
      const hint = "Write it after the main recipe, with a blank line before its title.";
      return fault(`There is no recipe called ${quote(recipe)}.`, didYouMean(recipe, names.recipes) ?? hint);
    }
    const name = ingredient.replace(/^the /i, "");
    const nearest = didYouMean(name, names.ingredients);
    const isBareLoop = action === "loop" && name === ingredient;
    if (nearest === undefined && (isBareLoop || MORE_THAN_A_NAME.test(name))) continue;
    const hint = "Give it a line under Ingredients. Each recipe has its own list.";
    return fault(`This recipe has no ingredient called ${quote(name)}.`, nearest ?? hint);
  }
  return fault("This sentence is not an instruction.", wordingHint(sentence, names));
}

/** Finds a whole sentence at the start of a longer one, which goes on in a new line or with a capital. */
function findUnfinished(source: string, sentence: Phrase, names: Names): Phrase | undefined {
  const text = source.slice(sentence.start, Math.min(sentence.end, sentence.start + SEARCHED_UNITS));
  for (const { index } of text.matchAll(/\n| (?=[A-Z])|[,;!…。]/g)) {
    const head = phraseAt(source, sentence.start, sentence.start + index);
    if (names.understands(head.text)) return head;
  }
  return undefined;
}

function wordingHint(sentence: Phrase, names: Names): string {
  const verb = verbOf(sentence).toLowerCase();
  const [, model] = Object.entries(MODEL_SENTENCES).find(([name]) => name.toLowerCase() === verb) ?? [];
  const fixedWords = FIXED_WORDS.split(" ");
  const known = new Set([...fixedWords, ...names.ingredients.join(" ").toLowerCase().split(" ")]);
  const words = sentence.text.slice(0, SEARCHED_UNITS).toLowerCase().split(" ").slice(1);
  const misspelt = words
    .filter((word) => word.length > 3 && !known.has(word))
    .map((word) => didYouMean(word, fixedWords))
    .find((hint) => hint !== undefined);
  if (model !== undefined) return misspelt ?? `It is written like this: ${model}`;
  return didYouMean(verb, Object.keys(MODEL_SENTENCES)) ?? misspelt ?? LOOP_HINT;
}

/**
 * A misspelt instruction reads as the start of a loop, and then takes the end of the loop around it. So the blame goes
 * to a start whose verb no end repeats, if there is one.
 */
export function unclosedLoop(unclosed: Phrase, starts: readonly Phrase[], ends: readonly Phrase[]): Fault {
  const stem = (word: string): string => word.slice(0, 3).toLowerCase();
  const closed = new Set(ends.map(({ text }) => stem(text.slice(text.lastIndexOf(" ") + 1))));
  const start = starts.find((phrase) => !closed.has(stem(verbOf(phrase)))) ?? unclosed;
  const verb = verbOf(start);
  const model = Object.hasOwn(MODEL_SENTENCES, verb) && `If it is no loop, write: ${MODEL_SENTENCES[verb]}`;
  const alike = Object.keys(MODEL_SENTENCES).filter((name) => name[0] === verb[0]?.toUpperCase());
  const hint = model || (didYouMean(verb, alike) ?? LOOP_HINT);
  return syntaxFault(`${quote(verb)} begins a loop here, and no sentence with "until" ends it.`, start, hint);
}

export function outsideLoop(sentence: Phrase): Fault {
  return syntaxFault("No loop has begun before this sentence.", sentence, LOOP_HINT);
}
