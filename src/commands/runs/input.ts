import type { ChatContext } from "../../discord/chat-context.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import type { Caller } from "../../discord/read-caller.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import { checkControl, giveExactInput, type InputOutcome } from "../../runs/control.js";
import type { Control } from "../command.js";
import { inputForm, readInputForm } from "../programs/input-form.js";
import { answerControl, runControl } from "./controls.js";

/** The button opens the form, and the form gives the input. */
export const inputControl: Control = runControl(
  "input",
  { whenSlow: "public" },
  async (context, runId, use) => {
    const { caller, interaction } = use;
    if (!interaction.isModalSubmit())
      return (
        answerControl(await checkControl(context, runId, caller.authorId)) ?? {
          modal: inputForm(`input:${runId}`),
        }
      );

    const input = readInputForm(interaction.fields);
    if ("lines" in input) return input;
    const outcome = await giveExactInput(context, runId, { ...input, slot: caller.slot }, caller);
    if (outcome === "done")
      return { lines: [markdown`The program is computing, and will get that when it next reads.`] };
    if (outcome === "empty" || outcome === "input_ended" || outcome === "input_too_large")
      return describeInputOutcome(outcome, context, caller);
    return answerControl(outcome);
  },
);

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
