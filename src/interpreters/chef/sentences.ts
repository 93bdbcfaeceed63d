/** The sentences of a method, and the wording of each. */

export type Action =
  | "take"
  | "put"
  | "fold"
  | "add"
  | "remove"
  | "combine"
  | "divide"
  | "addDry"
  | "liquefy"
  | "liquefyBowl"
  | "stir"
  | "stirIngredient"
  | "mix"
  | "clean"
  | "pour"
  | "setAside"
  | "serveWith"
  | "refrigerate"
  | "loop"
  | "until";

/** The parts of a sentence that vary, as they were written. */
export interface Reading {
  readonly action: Action;
  readonly ingredient?: string;
  readonly recipe?: string;
  readonly bowl?: string;
  readonly dish?: string;
  readonly count?: string;
}

const ordinal = (group: string): string => `(?:the )?(?:(?<${group}>[1-9]\\d*)(?:st|nd|rd|th) )?`;
const BOWL = `${ordinal("bowl")}mixing bowl`;
const DISH = `${ordinal("dish")}baking dish`;
const INGREDIENT = "(?<ingredient>.+?)";
const CONTENTS = `(?:the )?contents of ${BOWL}`;

/** Any verb can begin a loop, so the two halves of a loop come last. */
const WORDINGS: readonly (readonly [Action, string])[] = [
  ["take", `take ${INGREDIENT} from (?:the )?refrigerator`],
  ["put", `put ${INGREDIENT} into ${BOWL}`],
  ["fold", `fold ${INGREDIENT} into ${BOWL}`],
  ["addDry", `add (?:the )?dry ingredients(?: (?:in)?to ${BOWL})?`],
  ["add", `add ${INGREDIENT}(?: (?:in)?to ${BOWL})?`],
  ["remove", `remove ${INGREDIENT}(?: from ${BOWL})?`],
  ["combine", `combine ${INGREDIENT}(?: into ${BOWL})?`],
  ["divide", `divide ${INGREDIENT}(?: into ${BOWL})?`],
  ["liquefyBowl", `liqu[ei]fy ${CONTENTS}`],
  ["liquefy", `liqu[ei]fy ${INGREDIENT}`],
  ["stir", `stir(?: ${BOWL})? for (?<count>\\d+) minutes?`],
  ["stirIngredient", `stir ${INGREDIENT} into ${BOWL}`],
  ["mix", `mix(?: ${BOWL})? well`],
  ["clean", `clean ${BOWL}`],
  ["pour", `pour ${CONTENTS} into ${DISH}`],
  ["setAside", "set aside"],
  ["serveWith", "serve with (?<recipe>.+)"],
  ["refrigerate", "refrigerate(?: for (?<count>\\d+) hours?)?"],
  ["until", `\\S+(?: ${INGREDIENT})? until \\S+`],
  ["loop", `\\S+ ${INGREDIENT}`],
];

/** How the sentence that begins with each verb is written, for hints. */
export const MODEL_SENTENCES: Readonly<Record<string, string>> = {
  Take: "Take flour from the refrigerator.",
  Put: "Put flour into the 2nd mixing bowl.",
  Fold: "Fold flour into the 2nd mixing bowl.",
  Add: "Add flour to the 2nd mixing bowl.",
  Remove: "Remove flour from the 2nd mixing bowl.",
  Combine: "Combine flour into the 2nd mixing bowl.",
  Divide: "Divide flour into the 2nd mixing bowl.",
  Liquefy: "Liquefy contents of the 2nd mixing bowl.",
  Stir: "Stir the 2nd mixing bowl for 3 minutes.",
  Mix: "Mix the 2nd mixing bowl well.",
  Clean: "Clean the 2nd mixing bowl.",
  Pour: "Pour contents of the 2nd mixing bowl into the baking dish.",
  Set: "Set aside.",
  Serve: "Serve with caramel sauce.",
  Refrigerate: "Refrigerate for 1 hour.",
};

let patterns: readonly (readonly [Action, RegExp])[] | undefined;

/** Gives each way to read a sentence, the likeliest first. The names in a reading may be those of nothing. */
export function* readingsOf(text: string): Generator<Reading> {
  patterns ??= WORDINGS.map(([action, wording]) => [action, new RegExp(`^${wording}$`, "i")]);
  for (const [action, pattern] of patterns) {
    const match = pattern.exec(text);
    if (match !== null) yield { action, ...match.groups };
  }
}
