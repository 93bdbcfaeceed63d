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
import { ESCAPES_HELP, readEscapes } from "../../text/escapes.js";
import { type Problem, problem } from "../../text/problem.js";
import { type PlainAnswer, say } from "../answer.js";
import { chooseLanguage } from "./choose-language.js";
import { languageChoices } from "./language-option.js";
import { withoutFences } from "./read-code.js";
import type { FoundProgram } from "./search.js";

/** Describes the modal that asks for a program. `controlName` names the control that opens and reads the modal. */
export interface ProgramForm {
  readonly controlName: string;
  readonly title: string;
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

/** Returns undefined if the source or the input is too long for its field. */
export function programForm({ controlName, title }: ProgramForm, prefill: Prefill): Modal | undefined {
  const { source, input } = prefill;
  if ([source, input].some((text = "") => text.length > MAX_FIELD_LENGTH)) return undefined;
  const description = prefill.language?.readsAllInputFirst
    ? "The program gets all of it at the start, and asks for no more."
    : "Leave it empty and the program asks.";
  const components = [
    ...programFields(prefill, "It is used instead of the code above."),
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
  allowed?: readonly Language[],
): Modal["components"] {
  const options = languageChoices(language, allowed);
  return [
    selectField({
      id: "language",
      label: "Language",
      description: languageAdvice,
      isRequired: true,
      options,
    }),
    textField({ id: "code", label: "Code", description: advice, value: source }),
    fileField({ id: "file", label: "Or a file", description: fileAdvice }),
  ];
}

export function readProgramFields(fields: ModalSubmitFields): FoundProgram | Problem {
  const [file, code] = [fields.getUploadedFiles("file")?.first(), fields.getTextInputValue("code")];
  const chosen = chooseLanguage(fields.getStringSelectValues("language")[0] ?? "", undefined);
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

/** Makes the form that asks for exact bytes of input, for a run or for a debugger. The whole input always ends. */
export function inputForm(customId: string, asked: "next" | "whole" = "next"): Modal {
  const endings = asked === "next" ? ENDINGS : ENDINGS.filter(({ value }) => value !== "end");
  return {
    custom_id: customId,
    title: asked === "next" ? "Input" : "All of the input",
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
