import type { ModalSubmitFields } from "discord.js";
import { type Modal, selectField, textField } from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { ESCAPES_HELP, readEscapes } from "../../text/escapes.js";
import type { PlainAnswer } from "../answer.js";
import { say } from "../answer.js";

const ENDINGS = [
  { label: "A line break", value: "line", default: true },
  { label: "Nothing", value: "nothing" },
  { label: "The end of input", value: "end" },
];

/** Asks for exact bytes, for a run or a debugger. */
export function inputForm(customId: string): Modal {
  return {
    custom_id: customId,
    title: "Input",
    components: [
      textField({ id: "text", label: "Text, which may be empty", description: ESCAPES_HELP }),
      selectField({ id: "ending", label: "Followed by", isRequired: true, options: ENDINGS }),
    ],
  };
}

/** The form has closed by now, so a text with a mistake is handed back to be corrected. */
export function readInputForm(
  fields: ModalSubmitFields,
): { readonly kind: "input"; readonly bytes: Buffer; readonly isLast: boolean } | PlainAnswer {
  const text = fields.getTextInputValue("text");
  const [ending = "line"] = fields.getStringSelectValues("ending");
  const read = readEscapes(text);
  if (read.kind === "problem") return { ...say(markdown`${read.problem}`), output: Buffer.from(text) };
  if (text === "" && ending === "nothing") return say(markdown`That was no text, followed by nothing.`);
  return {
    kind: "input",
    bytes: Buffer.concat([read.bytes, Buffer.from(ending === "line" ? "\n" : "")]),
    isLast: ending === "end",
  };
}
