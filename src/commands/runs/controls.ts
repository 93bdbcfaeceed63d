import { type APIMessage, MessageFlags, PermissionFlagsBits, Routes } from "discord.js";
import { deleteRun } from "../../all-features/answers.js";
import type { Caller } from "../../caller.js";
import { isUuid } from "../../db/schema.js";
import { botLacks } from "../../discord/permissions.js";
import { continueRun, MAX_CONTINUES, runAgain } from "../../runs/again.js";
import { type ControlOutcome, endInput, type PressOptions, stopRun } from "../../runs/control.js";
import { undoInput } from "../../runs/undo.js";
import { type Answer, pending, REMOVE, say } from "../answer.js";
import type { ChatContext, Control, HandlerOptions, Press } from "../command.js";
import { answerStart } from "../programs/start.js";
import { copyButton } from "./buttons.js";

const NOT_AUTHOR = say`Only the person who started this run can do that.`;
const NOT_AUTHOR_OR_MODERATOR = say`Only the person who started this run, or a moderator, can do that.`;
const FINISHED = say`That run has already finished.`;
export const GONE = say`That run is no longer stored. Send its code again to run it.`;

const OUTDATED = say`The run has moved on from that message. Its latest message has **Undo** if there is more to take back.`;

/** Makes a control whose argument starts with a run's id. */
export function runControl(
  name: string,
  options: HandlerOptions,
  handle: (context: ChatContext, runId: string, press: Press) => Promise<Answer>,
): Control {
  return {
    name,
    ...options,
    async handle(context, press): Promise<Answer> {
      const [runId = ""] = press.argument.split(":");
      return isUuid(runId) ? handle(context, runId, press) : GONE;
    },
  };
}

export function answerControl(outcome: ControlOutcome, runId?: string): Answer {
  if (outcome === "slot_taken") return pending("public");
  if (outcome === "not_author") return { ...NOT_AUTHOR, buttons: runId ? [copyButton(runId)] : [] };
  return outcome === "finished" ? FINISHED : undefined;
}

/** The run's next reply fills this press's response only where the bot cannot post an ordinary message. */
function pressOptions({ isModerator, isDetached, slot }: Caller): PressOptions {
  return { isModerator, slot: isDetached ? slot : undefined };
}

export const RUN_CONTROLS: readonly Control[] = [
  runControl("end-input", { whenSlow: "public", isAlwaysAllowed: true }, async (context, runId, { caller }) =>
    answerControl(await endInput(context, runId, caller.authorId, pressOptions(caller)), runId),
  ),

  runControl("undo", { whenSlow: "public" }, async (context, runId, { argument, caller }) => {
    const outcome = await undoInput(context, runId, Number(argument.split(":")[1]), caller);
    if (typeof outcome === "object") return answerStart(outcome, context.limits);
    if (outcome === "gone") return GONE;
    if (outcome === "outdated") return OUTDATED;
    if (outcome === "no_input") return say`That run has no input to take back.`;
    return outcome === "done" ? say`Your last input is taken back.` : answerControl(outcome, runId);
  }),

  runControl("stop", { whenSlow: "public", isAlwaysAllowed: true }, async (context, runId, { caller }) => {
    const outcome = await stopRun(context, runId, caller.authorId, pressOptions(caller));
    return outcome === "not_author" ? NOT_AUTHOR_OR_MODERATOR : answerControl(outcome);
  }),

  runControl("again", { whenSlow: "public" }, async (context, runId, { caller }) => {
    const outcome = await runAgain(context, runId, caller, caller.slot);
    if (outcome === "gone") return GONE;
    return outcome === "not_author" ? answerControl(outcome, runId) : answerStart(outcome, context.limits);
  }),

  runControl("continue", { whenSlow: "public" }, async (context, runId, { caller }) => {
    const outcome = await continueRun(context, runId, caller, caller.slot);
    if (outcome === "gone") return GONE;
    if (outcome === "not_author") return answerControl(outcome, runId);
    if (outcome !== "not_at_limit") return answerStart(outcome, context.limits);
    return say`A run can continue only from its step limit, and only ${MAX_CONTINUES} times.`;
  }),

  runControl("delete", { whenSlow: "update", isAlwaysAllowed: true }, async (context, runId, press) => {
    const { authorId, isModerator, isDetached } = press.caller;
    const outcome = await deleteRun(context, runId, authorId, isModerator);
    // A job removes the run's messages, except a message that only this press's token can reach.
    const needsToken = isDetached || press.interaction.message?.flags.has(MessageFlags.Ephemeral);
    if (outcome === "done" && !needsToken) return undefined;
    // The run's row may be gone, but the pressed message can still show whose run it answered.
    const isOwn = outcome === "gone" && (isModerator || (await authorOf(context, press)) === authorId);
    return outcome === "done" || isOwn ? REMOVE : NOT_AUTHOR_OR_MODERATOR;
  }),
];

async function authorOf(
  { outbox }: ChatContext,
  { interaction, caller }: Press,
): Promise<string | undefined> {
  const { client, message } = interaction;
  if (message?.interactionMetadata) return message.interactionMetadata.user.id;
  const sourceId = message?.reference?.messageId;
  if (sourceId === undefined || botLacks(client, caller.channelId, PermissionFlagsBits.ReadMessageHistory))
    return undefined;
  const source = await outbox.read(Routes.channelMessage(caller.channelId, sourceId));
  return (source as APIMessage | undefined)?.author.id;
}
