import type { ModalSubmitFields } from "discord.js";
import {
  fileField,
  freshId,
  MAX_FIELD_LENGTH,
  type Modal,
  selectField,
  textField,
} from "../../discord/components.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import { ESCAPES_HELP, readEscapes } from "../../text/escapes.js";
import { type Problem, problem } from "../../text/problem.js";
import { type PlainAnswer, say } from "../answer.js";
import { chooseLanguage } from "./choose-language.js";
import { inSelects, languageChoices, withDebugger } from "./language-option.js";
import { withoutFences } from "./read-code.js";
import type { FoundProgram } from "./search.js";

/** Describes the modal that asks for a program. `controlName` names the control that opens and reads the modal. */
export interface ProgramForm {
  readonly controlName: string;
  readonly title: string;
  /** The form leaves out the languages that have no debugger. */
  readonly needsDebugger?: boolean;
}

/** The form of `run` is `run-form`. */
export function commandNameOf({ controlName }: ProgramForm): string {
  return controlName.replace(/-form$/, "");
}

/** What a form shows when it opens. Each advice is the small print under a field's label. */
export interface Prefill {
  readonly language?: Language | undefined;
  readonly source?: string | undefined;
  readonly input?: string | undefined;
  readonly advice?: string | undefined;
  readonly languageAdvice?: string | undefined;
  /** The code was a spoiler where it was found, so the form's id says that its answers must be too. */
  readonly isSpoiler?: boolean | undefined;
}

export const SPOILER_FORM = "spoiler";
const OTHER_LANGUAGE = "other-language";

/** Returns undefined if the source or the input is too long for its field. */
export function programForm(
  { controlName, title, needsDebugger }: ProgramForm,
  prefill: Prefill,
  { all }: Vocabulary = BUILT_IN,
): Modal | undefined {
  const { source, input } = prefill;
  if ([source, input].some((text = "") => text.length > MAX_FIELD_LENGTH)) return undefined;
  const description = prefill.language?.readsAllInputFirst
    ? "The program gets all of it at the start, and asks for no more."
    : "Leave it empty and the program asks.";
  const offered = needsDebugger ? withDebugger(all) : all;
  const components = [
    ...programFields(prefill, "It is used instead of the code above.", offered),
    textField({ id: "input", label: "Input", description, value: input }),
  ];
  return {
    custom_id: freshId(prefill.isSpoiler ? `${controlName}:${SPOILER_FORM}` : controlName),
    title,
    components,
  };
}

/** Makes the language, code and file fields, which the program form shares with a challenge's entry form. */
export function programFields(
  { language, source, advice, languageAdvice }: Prefill,
  fileAdvice: string,
  allowed: readonly Language[] = BUILT_IN.all,
): Modal["components"] {
  return [
    ...languageFields(language, languageAdvice, allowed),
    textField({ id: "code", label: "Code", description: advice, value: source }),
    fileField({ id: "file", label: "Or a file", description: fileAdvice }),
  ];
}

/** Of two selects, the second wins. So the first is the one that holds the language which is already chosen. */
function languageFields(
  chosen: Language | undefined,
  advice: string | undefined,
  allowed: readonly Language[],
): Modal["components"] {
  const isOwnFirst = chosen !== undefined && isOwnId(chosen.id);
  const selects = inSelects(allowed);
  const [first = [], second] = isOwnFirst ? selects.toReversed() : selects;
  const options = languageChoices(chosen, first);
  const field = selectField({
    id: "language",
    label: "Language",
    description: advice,
    isRequired: !second,
    options,
  });
  if (second === undefined) return [field];
  const label = isOwnFirst ? "Or a built-in language" : "Or one of this server's languages";
  const description = "It is used instead of the language above.";
  return [
    field,
    selectField({ id: OTHER_LANGUAGE, label, description, options: languageChoices(undefined, second) }),
  ];
}

export function readProgramFields(
  fields: ModalSubmitFields,
  vocabulary: Vocabulary = BUILT_IN,
): FoundProgram | Problem {
  const [file, code] = [fields.getUploadedFiles("file")?.first(), fields.getTextInputValue("code")];
  const [word] = [OTHER_LANGUAGE, "language"].flatMap((id) =>
    fields.fields.has(id) ? fields.getStringSelectValues(id) : [],
  );
  if (word === undefined) return problem("That form had no language.");
  const chosen = chooseLanguage(word, undefined, vocabulary);
  if (chosen.kind === "problem") return chosen;
  if (file === undefined && code === "") return problem("That form had no code and no file.");
  return {
    kind: "found",
    language: chosen.language,
    source: file ?? withoutFences(code, chosen.language),
    input: undefined,
  };
}

const ENDINGS = [
  { label: "A line break", value: "line", default: true },
  { label: "Nothing", value: "nothing" },
  { label: "The end of input", value: "end" },
];

/**
 * Makes the form that asks for exact bytes of input, for a run or for a debugger. The whole input always ends, and a
 * participant's never does.
 */
export function inputForm(customId: string, asked: "next" | "next_of_participant" | "whole" = "next"): Modal {
  const endings = asked === "next" ? ENDINGS : ENDINGS.filter(({ value }) => value !== "end");
  return {
    custom_id: customId,
    title: asked === "whole" ? "All of the input" : "Input",
    components: [
      textField({ id: "text", label: "Text, which may be empty", description: ESCAPES_HELP }),
      selectField({ id: "ending", label: "Followed by", isRequired: true, options: endings }),
    ],
  };
}

/** The form has closed by now, so a text with a bad escape is shown in the answer, to be copied and corrected. */
export function readInputForm(
  fields: ModalSubmitFields,
): { readonly kind: "input"; readonly bytes: Buffer; readonly isLast: boolean } | PlainAnswer {
  const text = fields.getTextInputValue("text");
  const [ending = "line"] = fields.getStringSelectValues("ending");
  const read = readEscapes(text);
  if (read.kind === "problem") return { ...say`${read.problem}`, output: Buffer.from(text) };
  if (text === "" && ending === "nothing") return say`That was no text, followed by nothing.`;
  return {
    kind: "input",
    bytes: Buffer.concat([read.bytes, Buffer.from(ending === "line" ? "\n" : "")]),
    isLast: ending === "end",
  };
}
