// What a filter hides is not stored a second time. The Show button renders it again from the run or the session.
import { MessageFlags } from "discord.js";
import { isUuid } from "../../db/schema.js";
import { isPrivateSession, loadSession } from "../../debugger/session.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { findCommandOfRun } from "../../runs/feature.js";
import { loadProgress } from "../../runs/progress.js";
import { loadReply } from "../../runs/replies.js";
import { type Answer, say, show } from "../answer.js";
import type { Control, Press } from "../command.js";
import { renderDebugger } from "../debugger/render.js";
import { renderClosedPrompt, renderLive, renderReply } from "../runs/render.js";

const NOT_AUTHOR = say`Only the person who started this can see what the filter hid.`;
const GONE = say`That is no longer stored, so I cannot show it.`;
const REPLY_NUMBER = /^\d{1,9}$/;

const revealRun: Control = {
  name: "reveal-run",
  async handle({ db }, press): Promise<Answer> {
    const [runId = "", number = ""] = press.argument.split(":");
    const command = isUuid(runId) && REPLY_NUMBER.test(number) && (await findCommandOfRun(db, runId));
    if (!command) return GONE;
    if (command.authorId !== press.caller.authorId) return NOT_AUTHOR;
    // The progress is read first, so that a reply that is made in between is still found.
    const progress = await loadProgress(db, runId, Number(number));
    if (progress !== undefined) return inPrivate(press, renderLive(progress), "changing");
    const reply = await loadReply(db, runId, Number(number));
    if (reply === undefined) return GONE;
    // The private copy of a prompt must not ask for a reply, which it could not take.
    return inPrivate(press, reply.ending === null ? renderClosedPrompt(reply) : renderReply(reply), "final");
  },
};

const revealDebugger: Control = {
  name: "reveal-debugger",
  async handle({ db }, press): Promise<Answer> {
    const session = isUuid(press.argument) ? await loadSession(db, press.argument) : undefined;
    if (session === undefined) return GONE;
    if (session.author_id !== press.caller.authorId || isPrivateSession(session)) return NOT_AUTHOR;
    return inPrivate(press, renderDebugger(session), "changing");
  },
};

export const REVEAL_CONTROLS: readonly Control[] = [revealRun, revealDebugger];

/** The controls stay on the public message. A copy of what is still changing has one button, which rewrites it. */
function inPrivate({ interaction }: Press, draft: Draft, state: "changing" | "final"): Answer {
  const buttons = state === "changing" ? [button("Refresh", interaction.customId)] : [];
  const isOnCopy = interaction.message?.flags.has(MessageFlags.Ephemeral);
  return show({ ...draft, buttons, moreRows: [], isPrivate: true }, isOnCopy ? "update" : "private");
}
