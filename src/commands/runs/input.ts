import type { Caller } from "../../caller.js";
import type { ChatFile } from "../../discord/attachments.js";
import { downloadInput, isMedia } from "../../discord/attachments.js";
import { markdown } from "../../discord/markdown.js";
import type { ChatMessage } from "../../discord/read-message.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import { checkControl, giveExactInput, giveInput, type InputOutcome } from "../../runs/control.js";
import { findFollowUp } from "../../runs/follow-ups.js";
import { isBlocked } from "../../servers/server-settings.js";
import type { Answer, PlainAnswer } from "../answer.js";
import { openModal, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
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
        answerControl(await checkControl(context, runId, caller.authorId)) ??
        openModal(inputForm(`input:${runId}`))
      );

    const input = readInputForm(interaction.fields);
    if (input.kind === "plain") return input;
    const outcome = await giveExactInput(context, runId, { ...input, slot: caller.slot }, caller);
    if (outcome === "done")
      return say(markdown`The program is computing, and will get that when it next reads.`);
    if (outcome === "empty" || outcome === "input_ended" || outcome === "input_too_large")
      return describeInputOutcome(outcome, context, caller);
    return answerControl(outcome);
  },
);

export function describeInputOutcome(
  outcome: InputOutcome,
  context: ChatContext,
  caller: Caller,
): PlainAnswer | undefined {
  if (outcome === "input_ended") return say(markdown`That run's input has ended, so it takes no more.`);
  if (outcome === "empty") {
    const isWithheld = !context.canReadMessages && caller.guildId !== null;
    const cause = isWithheld ? "I may not read that reply." : "That reply has no text.";
    return say(markdown`${cause} The **Input** button can send any text, or an empty line.`);
  }
  if (outcome !== "input_too_large") return undefined;
  const limit = describeBytes(context.limits.maxInputBytes);
  return say(
    markdown`That would take the run's input past its limit of ${limit}. Send less, or press End input.`,
  );
}

/**
 * Gives a run a message's text as input, and after it the contents of the message's file. Discord itself turns a long
 * paste into a file.
 */
export async function giveMessage(
  context: ChatContext,
  runId: string,
  message: ChatMessage,
): Promise<InputOutcome | PlainAnswer> {
  const { content, caller } = message;
  const file = textFileOf(message);
  if (file === undefined) return giveInput(context, runId, content, caller);
  const checked = await checkControl(context, runId, caller.authorId);
  if (checked !== "done") return checked;
  const download = await downloadInput(file, context.limits.maxInputBytes);
  if (download.kind === "problem") return say(markdown`${download.problem}`);
  const lineBreak = download.bytes.at(-1) === "\n".charCodeAt(0) ? "" : "\n";
  const bytes = Buffer.concat([
    Buffer.from(content && `${content}\n`),
    download.bytes,
    Buffer.from(lineBreak),
  ]);
  return giveExactInput(context, runId, { bytes, isLast: false }, caller);
}

/** Takes a message that is neither a command nor a reply as input, if one of its author's runs has just asked. */
export async function takeFollowUp(context: ChatContext, message: ChatMessage): Promise<Answer> {
  const { content, caller } = message;
  if (content === "" && textFileOf(message) === undefined) return undefined;
  const found = await findFollowUp(context, caller);
  if (found === undefined || (await isBlocked(context.db, caller))) return undefined;
  if (found.kind === "ambiguous")
    return say(
      markdown`You have ${found.competingRunCount} runs open here. If that was input, send it as a reply to the prompt you mean.`,
    );
  const outcome = await giveMessage(context, found.runId, message);
  return typeof outcome === "object" ? outcome : describeInputOutcome(outcome, context, caller);
}

function textFileOf({ files = [] }: ChatMessage): ChatFile | undefined {
  return files.find((file) => !isMedia(file));
}
