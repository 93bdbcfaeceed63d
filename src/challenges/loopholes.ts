import { counted } from "../interpreters/kit/text.js";
import { languagesOf } from "./challenges.js";
import type { Rules, Scoring } from "./shapes.js";

/** In these languages, plain text prints itself. */
const ECHOING_LANGUAGES = ["lain", "slashes"];
/** With fewer examples, looking the input up takes fewer steps than almost any honest method. */
const MIN_EXAMPLES_FOR_STEPS = 10;

/** Yields a warning for each way to win that the host is unlikely to have meant. */
export function* findLoopholes(rules: Rules, scoring: Scoring): Generator<string> {
  const { isQuine, examples, hiddenCount } = rules;
  const shortcuts = isQuine ? describeTrivialQuines(rules) : [];
  if (shortcuts.length > 0) yield `${shortcuts.join(" ")} Name the other languages to prevent that.`;
  if (examples.every(({ input }) => input === "")) return;
  if (hiddenCount === 0)
    yield "Without hidden tests, a program that only prints the examples' answers passes.";
  else if (scoring !== "bytes" && examples.length < MIN_EXAMPLES_FOR_STEPS)
    yield `Steps are counted on only ${counted(examples.length, "example")}, which an entry can treat as special. Add more, or a generator.`;
}

function describeTrivialQuines(rules: Rules): string[] {
  const allowed = languagesOf({ rules });
  const echoing = allowed.filter(({ id }) => ECHOING_LANGUAGES.includes(id)).map(({ name }) => name);
  const sentences: string[] = [];
  if (echoing.length > 0)
    sentences.push(`In ${echoing.join(" and ")} plain text prints itself, so a byte or two will pass.`);
  if (allowed.some(({ id }) => id === "golfscript"))
    sentences.push("In GolfScript a digit and a line break print themselves.");
  return sentences;
}
