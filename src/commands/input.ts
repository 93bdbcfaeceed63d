import type { Caller } from "../discord/caller.js";
import type { ChatContext } from "../discord/chat-context.js";
import { type Modal, selectField, textField } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import { describeBytes } from "../interpreters/text.js";
import { checkControl, giveExactInput, type InputOutcome } from "../runs/control.js";
import { ESCAPES_HELP, readEscapes } from "../text/escapes.js";
import type { Control } from "./command.js";
import { answerControl, runControl } from "./run-controls.js";

const ENDINGS = [
  { label: "A line break", value: "line", default: true },
  { label: "Nothing", value: "nothing" },
  { label: "The end of input", value: "end" },
];

/** The button opens the form, and the form gives the input. */
export const inputControl: Control = runControl(
  "input",
  { whenSlow: "public" },
  async (context, runId, use) => {
    const { caller, interaction } = use;
    if (!interaction.isModalSubmit())
      return (
        answerControl(await checkControl(context, runId, caller.authorId)) ?? { modal: inputForm(runId) }
      );

    const text = interaction.fields.getTextInputValue("text");
    const [ending = "line"] = interaction.fields.getStringSelectValues("ending");
    const read = readEscapes(text);
    // The form has closed, so the text is handed back to be corrected.
    if ("problem" in read) return { output: Buffer.from(text), lines: [markdown`${read.problem}`] };
    const bytes = Buffer.concat([read.bytes, Buffer.from(ending === "line" ? "\n" : "")]);
    const outcome = await giveExactInput(
      context,
      runId,
      { bytes, isLast: ending === "end", slot: caller.slot },
      caller,
    );
    if (outcome === "done")
      return { lines: [markdown`The program is computing, and will get that when it next reads.`] };
    if (outcome === "empty") return { lines: [markdown`That was no text, followed by nothing.`] };
    if (outcome === "input_ended" || outcome === "input_too_large")
      return describeInputOutcome(outcome, context, caller);
    return answerControl(outcome);
  },
);

function inputForm(runId: string): Modal {
  return {
    custom_id: `input:${runId}`,
    title: "Input",
    components: [
      textField({ id: "text", label: "Text, which may be empty", description: ESCAPES_HELP }),
      selectField({ id: "ending", label: "Followed by", isRequired: true, options: ENDINGS }),
    ],
  };
}

export function describeInputOutcome(
  outcome: InputOutcome,
  context: ChatContext,
  caller: Caller,
): Draft | undefined {
  if (outcome === "input_ended")
    return { lines: [markdown`That run's input has ended, so it takes no more.`] };
  if (outcome === "empty") {
    const isWithheld = !context.canReadMessages && caller.guildId !== null;
    const cause = isWithheld ? "I may not read that reply." : "That reply has no text.";
    return { lines: [markdown`${cause} The **Input** button can send any text, or an empty line.`] };
  }
  if (outcome !== "input_too_large") return undefined;
  const limit = describeBytes(context.limits.maxInputBytes);
  return {
    lines: [
      markdown`That would take the run's input past its limit of ${limit}. Send less, or press End input.`,
    ],
  };
}
