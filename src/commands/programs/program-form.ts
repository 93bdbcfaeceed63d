import {
  fileField,
  freshId,
  MAX_FIELD_LENGTH,
  type Modal,
  selectField,
  textField,
} from "../../discord/components.js";
import type { Language } from "../../interpreters/machine.js";
import { languageChoices } from "./language-option.js";

/** The modal that asks for a program. Its control opens it when pressed, and reads it when it is sent. */
export interface ProgramForm {
  readonly controlName: string;
  readonly title: string;
}

export interface Prefill {
  readonly language?: Language | undefined;
  readonly source?: string | undefined;
  readonly input?: string | undefined;
  readonly advice?: string | undefined;
  readonly languageAdvice?: string | undefined;
}

/** Nothing if the prefill does not fit. */
export function programForm({ controlName, title }: ProgramForm, prefill: Prefill): Modal | undefined {
  const { language, source, input, advice, languageAdvice } = prefill;
  if ([source, input].some((text = "") => text.length > MAX_FIELD_LENGTH)) return undefined;
  const options = languageChoices(language);
  return {
    custom_id: freshId(controlName),
    title,
    components: [
      selectField({
        id: "language",
        label: "Language",
        description: languageAdvice,
        isRequired: true,
        options,
      }),
      textField({ id: "code", label: "Code", description: advice, value: source }),
      fileField({ id: "file", label: "Or a file", description: "It is used instead of the code above." }),
      textField({
        id: "input",
        label: "Input",
        description: "Leave it empty and the program asks.",
        value: input,
      }),
    ],
  };
}
