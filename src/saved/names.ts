import { type Problem, problem } from "../text/problem.js";

/** With these lengths, a page of the list fits one message. */
export const MAX_NAME_LENGTH = 32;
export const MAX_SUMMARY_LENGTH = 80;

const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}-]*$/u;
/** Pasted text brings invisible marks along, and the database cannot hold a NUL or half of a character. */
const UNSEEN = /[\p{Cc}\p{Cs}\p{Default_Ignorable_Code_Point}]/gu;

/** Gives the one spelling of a name, so that "Guess It" and "guess_it" both find `guess-it`. */
export function spellName(typed: string): string {
  const words = typed
    .normalize("NFKC")
    .toLowerCase()
    .split(/[\s_]+/);
  return words
    .map((word) => word.replace(UNSEEN, ""))
    .filter(Boolean)
    .join("-");
}

export interface Label {
  readonly kind: "label";
  readonly name: string;
  readonly description: string;
}

export function readLabel(typedName: string, typedDescription: string): Label | Problem {
  const name = spellName(typedName);
  const description = typedDescription.replace(/[\s\p{Cc}\p{Cs}]+/gu, " ").trim();
  if (name.length > MAX_NAME_LENGTH)
    return problem(`A name can have ${MAX_NAME_LENGTH} characters, and that one has ${name.length}.`);
  if (!NAME.test(name))
    return problem("A name has only letters, digits and hyphens, and starts with a letter or a digit.");
  if (description.length > MAX_SUMMARY_LENGTH)
    return problem(
      `A description can have ${MAX_SUMMARY_LENGTH} characters, and that one has ${description.length}.`,
    );
  return { kind: "label", name, description };
}
