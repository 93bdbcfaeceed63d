import type { Caller } from "../../caller.js";
import { type ChatFile, downloadInput, isMedia, isSpoilerFile } from "../../discord/attachments.js";
import { mayPersonPost } from "../../discord/permissions.js";
import type { ChatMessage } from "../../discord/read-message.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import type { Refusal } from "../../queue/admission.js";
import { checkControl, giveExactInput, giveInput, type InputOutcome } from "../../runs/control.js";
import { findFollowUp } from "../../runs/follow-ups.js";
import { isParticipant, maxParticipantInputBytes } from "../../runs/participants.js";
import { isBlocked, takesFollowUps } from "../../servers/server-settings.js";
import { type Answer, openModal, type PlainAnswer, say } from "../answer.js";
import { type ChatContext, type Control, canReadMessagesIn, type Press } from "../command.js";
import { inputForm, readInputForm } from "../programs/forms.js";
import { readReply } from "../programs/read-code.js";
import { renderRefusal } from "../programs/start.js";
import { MAY_NOT_POST } from "../sharing.js";
import { answerControl, runControl } from "./controls.js";

/** The Input button opens a form, and the same control takes the input when that form is sent. */
export const inputControl: Control = runControl("input", { whenSlow: "public" }, answerInputPress);

async function answerInputPress(
  context: ChatContext,
  runId: string,
  { caller, interaction }: Press,
): Promise<Answer> {
  const asParticipant = await isParticipant(context.db, runId, caller);
  if (asParticipant && !mayPersonPost(interaction)) return MAY_NOT_POST;
  if (!interaction.isModalSubmit()) {
    const objection = answerControl(
      await checkControl(context, runId, caller.authorId, asParticipant),
      runId,
    );
    return (
      objection ?? openModal(inputForm(`input:${runId}`, asParticipant ? "next_of_participant" : "next"))
    );
  }
  const input = readInputForm(interaction.fields);
  if (input.kind === "plain") return input;
  const outcome = await giveExactInput(context, runId, { ...input, slot: caller.slot }, caller);
  if (typeof outcome === "object") return renderRefusal(outcome);
  if (outcome === "done") return say`The program is computing, and will get that when it next reads.`;
  if (outcome === "slot_taken" || outcome === "not_author" || outcome === "finished")
    return answerControl(outcome, runId);
  return describeInputOutcome(outcome, context, caller);
}

export function describeInputOutcome(
  outcome: InputOutcome,
  context: ChatContext,
  caller: Caller,
): PlainAnswer | undefined {
  if (outcome === "input_ended") return say`That run's input has ended, so it takes no more.`;
  if (outcome === "empty") {
    const cause = canReadMessagesIn(context, caller.guildId)
      ? "That reply has no text."
      : "I may not read that reply.";
    return say`${cause} The **Input** button can send any text, or an empty line.`;
  }
  if (outcome === "participant_input_too_large")
    return say`One participant may give a run ${describeBytes(maxParticipantInputBytes(context.limits))} of input in all, and that would be more.`;
  if (outcome !== "input_too_large") return undefined;
  const limit = describeBytes(context.limits.maxInputBytes);
  return say`That would take the run's input past its limit of ${limit}. Send less, or press End input.`;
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
  const { caller } = message;
  const { text, isSpoiler } = readReply(message.content);
  const file = textFileOf(message);
  if (file === undefined) return worded(await giveInput(context, runId, text, caller, isSpoiler));
  const checked = await checkControl(
    context,
    runId,
    caller.authorId,
    await isParticipant(context.db, runId, caller),
  );
  if (checked !== "done") return checked;
  const download = await downloadInput(file, context.limits.maxInputBytes);
  if (download.kind === "problem") return say`${download.problem}`;
  const lineBreak = download.bytes.at(-1) === "\n".charCodeAt(0) ? "" : "\n";
  const typedLine = Buffer.from(text && `${text}\n`);
  const bytes = Buffer.concat([typedLine, download.bytes, Buffer.from(lineBreak)]);
  const input = { bytes, isLast: false, isSpoiler: isSpoiler || isSpoilerFile(file) };
  return worded(await giveExactInput(context, runId, input, caller));
}

function worded(outcome: InputOutcome | Refusal): InputOutcome | PlainAnswer {
  return typeof outcome === "object" ? renderRefusal(outcome) : outcome;
}

/** Takes a message that is neither a command nor a reply as input, if one of its author's runs has just asked. */
export async function takeFollowUp(context: ChatContext, message: ChatMessage): Promise<Answer> {
  const { content, caller } = message;
  if (content === "" && textFileOf(message) === undefined) return undefined;
  const found = await findFollowUp(context, caller, takesFollowUps(caller.guildId), message.sentAtMs);
  if (found === undefined || (await isBlocked(context.db, caller))) return undefined;
  if (found.kind === "ambiguous")
    return say`You have ${found.competingRunCount} runs open here. If that was input, send it as a reply to the prompt you mean.`;
  const outcome = await giveMessage(context, found.runId, message);
  return typeof outcome === "object" ? outcome : describeInputOutcome(outcome, context, caller);
}

function textFileOf({ files = [] }: ChatMessage): ChatFile | undefined {
  return files.find((file) => !isMedia(file));
}
