// Anyone who sees a run may start a run of its program for themselves. It gets none of the first run's input.

import type { Caller } from "../../caller.js";
import { mention } from "../../discord/markdown.js";
import { mayPersonPost } from "../../discord/permissions.js";
import { runCopy } from "../../runs/again.js";
import { claimLateNotice, claimOnlookerNotice } from "../../runs/onlookers.js";
import { type Answer, draftOf, openModal, plain, say } from "../answer.js";
import type { ChatContext, Control, Press } from "../command.js";
import { inputForm, readInputForm } from "../programs/forms.js";
import { answerStart } from "../programs/start.js";
import { MAY_NOT_POST } from "../sharing.js";
import { copyButton } from "./buttons.js";
import { GONE, runControl } from "./controls.js";

export const COPY_CONTROLS: readonly Control[] = [
  runControl("copy", { whenSlow: "public" }, async (context, runId, { caller, interaction }) => {
    if (!mayPersonPost(interaction)) return MAY_NOT_POST;
    const outcome = await runCopy(context, runId, undefined, caller);
    return outcome === "gone" ? GONE : answerStart(outcome, context.limits);
  }),

  runControl("with-input", { whenSlow: "public" }, answerWithInput),
];

/** The button opens a form, and the same control starts the run when that form is sent. */
async function answerWithInput(
  context: ChatContext,
  runId: string,
  { caller, interaction }: Press,
): Promise<Answer> {
  if (!mayPersonPost(interaction)) return MAY_NOT_POST;
  if (!interaction.isModalSubmit()) return openModal(inputForm(`with-input:${runId}`, "whole"));
  const input = readInputForm(interaction.fields);
  if (input.kind === "plain") return input;
  const outcome = await runCopy(context, runId, input.bytes, caller);
  const answer = outcome === "gone" ? GONE : answerStart(outcome, context.limits);
  // The form has closed by now, so an answer that starts nothing hands its text back.
  const objection = draftOf(answer);
  return objection
    ? plain({ ...objection, output: Buffer.from(interaction.fields.getTextInputValue("text")) })
    : answer;
}

/** Answers a reply to someone else's run. */
export async function answerOnlooker({ db }: ChatContext, runId: string, caller: Caller): Promise<Answer> {
  const authorId = await claimOnlookerNotice(db, runId, caller);
  if (authorId === undefined) return undefined;
  const notice = say`Only ${mention("@", authorId)} can answer that run, but you can have one of your own.`;
  return { ...notice, buttons: [copyButton(runId)] };
}

/** Answers a reply that would have been input if the run had not finished. */
export async function answerLatecomer(
  context: ChatContext,
  runId: string,
  { authorId }: Caller,
): Promise<Answer> {
  const ended = await claimLateNotice(context, runId, authorId);
  if (ended === "own") return say`That run has finished, so it takes no more input.`;
  return (
    ended && { ...say`**Too late.** That run had ended when your reply came.`, buttons: [copyButton(runId)] }
  );
}
