import { counted } from "../interpreters/kit/text.js";
import { languageOfId } from "../interpreters/registry.js";
import { endsInLineBreak, normalise } from "../interpreters/size.js";
import { describePlace } from "../text/describe.js";
import { languagesOf, metricsOf } from "./challenges.js";
import { findBrokenRule } from "./judge/source-rules.js";
import type { Program, Rules, Scoring } from "./shapes.js";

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
  else if (metricsOf(scoring).includes("steps") && examples.length < MIN_EXAMPLES_FOR_STEPS)
    yield `Steps are counted on only ${counted(examples.length, "example")}, which an entry can treat as special. Add more, or a generator.`;
}

/** A reference solution may be there only to make the outputs, so the source rules do not bind it. */
export function* findUnprovenRules({ source }: Rules, reference: Program | undefined): Generator<string> {
  if (reference === undefined) return;
  const language = languageOfId(reference.language);
  const code = normalise(reference.code, language);
  const broken = findBrokenRule(endsInLineBreak(code, language) ? code.slice(0, -1) : code, language, source);
  if (broken !== undefined)
    yield `Nothing has shown that the source rules can be kept, since the reference solution breaks them${describePlace(broken)}. ${broken.message}`;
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
