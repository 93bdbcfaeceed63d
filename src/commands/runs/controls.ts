import { MessageFlags } from "discord.js";
import { deleteRun } from "../../all-features/answers.js";
import type { Caller } from "../../caller.js";
import { isUuid } from "../../db/schema.js";
import { markdown } from "../../discord/markdown.js";
import { continueRun, MAX_CONTINUES, runAgain } from "../../runs/again.js";
import { type ControlOutcome, endInput, type PressOptions, stopRun } from "../../runs/control.js";
import type { Answer } from "../answer.js";
import { pending, REMOVE, say } from "../answer.js";
import type { ChatContext, Control, ControlUse, HandlerOptions } from "../command.js";
import { answerStart } from "../programs/start-answer.js";

const NOT_AUTHOR = say(markdown`Only the person who started this run can do that.`);
const NOT_AUTHOR_OR_MODERATOR = say(
  markdown`Only the person who started this run, or a moderator, can do that.`,
);
const FINISHED = say(markdown`That run has already finished.`);
const GONE = say(markdown`That run is no longer stored. Send its code again to run it.`);

/** A control whose argument is a run's id. */
export function runControl(
  name: string,
  handling: HandlerOptions,
  handle: (context: ChatContext, runId: string, use: ControlUse) => Promise<Answer>,
): Control {
  return {
    name,
    ...handling,
    handle: async (context, use) => (isUuid(use.argument) ? handle(context, use.argument, use) : GONE),
  };
}

export function answerControl(outcome: ControlOutcome): Answer {
  if (outcome === "slot_taken") return pending("public");
  return outcome === "not_author" ? NOT_AUTHOR : outcome === "finished" ? FINISHED : undefined;
}

/** The next reply is an ordinary message wherever the bot can post one. */
function pressOptions({ isModerator, isDetached, slot }: Caller): PressOptions {
  return { isModerator, slot: isDetached ? slot : undefined };
}

export const RUN_CONTROLS: readonly Control[] = [
  runControl("end-input", { whenSlow: "public", isAlwaysAllowed: true }, async (context, runId, { caller }) =>
    answerControl(await endInput(context, runId, caller.authorId, pressOptions(caller))),
  ),

  runControl("stop", { whenSlow: "public", isAlwaysAllowed: true }, async (context, runId, { caller }) => {
    const outcome = await stopRun(context, runId, caller.authorId, pressOptions(caller));
    return outcome === "not_author" ? NOT_AUTHOR_OR_MODERATOR : answerControl(outcome);
  }),

  runControl("again", { whenSlow: "public" }, async (context, runId, { caller }) => {
    const outcome = await runAgain(context, runId, caller, caller.slot);
    if (outcome === "gone") return GONE;
    return outcome === "not_author" ? NOT_AUTHOR : answerStart(outcome, context.limits);
  }),

  runControl("continue", { whenSlow: "public" }, async (context, runId, { caller }) => {
    const outcome = await continueRun(context, runId, caller, caller.slot);
    if (outcome === "gone") return GONE;
    if (outcome === "not_author") return NOT_AUTHOR;
    if (outcome !== "not_at_limit") return answerStart(outcome, context.limits);
    return say(markdown`A run can continue only from its step limit, and only ${MAX_CONTINUES} times.`);
  }),

  runControl("delete", { whenSlow: "update", isAlwaysAllowed: true }, async (context, runId, use) => {
    const { authorId, isModerator } = use.caller;
    const outcome = await deleteRun(context, runId, authorId, isModerator);
    // A job removes the messages, except where only this press's token can reach one.
    if (
      outcome === "done" &&
      !use.caller.isDetached &&
      !use.interaction.message?.flags.has(MessageFlags.Ephemeral)
    )
      return undefined;
    // Once the run is forgotten, the message itself may still say whose it was.
    const isOwn = outcome === "gone" && (isModerator || (await authorOf(use)) === authorId);
    return outcome === "done" || isOwn ? REMOVE : NOT_AUTHOR_OR_MODERATOR;
  }),
];

async function authorOf({ interaction: { message } }: ControlUse): Promise<string | undefined> {
  if (message?.interactionMetadata) return message.interactionMetadata.user.id;
  const source = await message?.fetchReference().catch(() => undefined);
  return source?.author.id;
}
