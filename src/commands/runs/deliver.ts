import { SnowflakeUtil } from "discord.js";
import { isMessageInUse } from "../../all-features/answers.js";
import type { PostedMessage, Slot } from "../../caller.js";
import type { Destination, Outbox } from "../../discord/outbox.js";
import { loadRemoval, recordRemoval, removeMessages } from "../../messages/removals.js";
import { answerSeconds } from "../../monitoring/metrics.js";
import { transact } from "../../queue/context.js";
import type { Job } from "../../queue/dispatch.js";
import { LIVE_UPDATE } from "../../runs/change.js";
import { openFollowUps } from "../../runs/follow-ups.js";
import { claimLiveUpdate, recordLiveMessage, stopLiveUpdates } from "../../runs/live.js";
import { loadOwedReply, loadReply, oweAgain, type Reply, recordDelivery } from "../../runs/replies.js";
import type { ChatContext } from "../command.js";
import { renderClosedPrompt, renderLive, renderReply } from "./render.js";

export async function deliverRun(context: ChatContext, { id, revision }: Job): Promise<void> {
  await deliverReplies(context, id);
  if (revision === LIVE_UPDATE) await deliverLiveUpdate(context, id);
}

/** Posts all that a run owes its channel, in order. If it is cut short, the nonce makes a second try safe. */
export async function deliverReplies(context: ChatContext, runId: string): Promise<void> {
  const { db, outbox } = context;
  for (
    let reply = await loadOwedReply(db, runId);
    reply !== undefined;
    reply = await loadOwedReply(db, runId)
  ) {
    if (reply.state === "owed") await post(context, reply);
    const earlier = reply.number > 1 ? await loadReply(db, runId, reply.number - 1) : undefined;
    if (earlier !== undefined) await closePrompt(outbox, earlier, reply);
    // A first reply has no prompt before it to close, so posting it was all.
    if (reply.number > 1 || reply.state === "posted") await recordDelivery(db, reply, { state: "done" });
    if (reply.number === reply.reply_count) return;
  }
}

async function closePrompt(outbox: Outbox, prompt: Reply, next: Reply): Promise<void> {
  if (prompt.message_id === null) return;
  const draft = renderClosedPrompt(prompt);
  if (!prompt.is_detached) return outbox.edit(prompt.channel_id, prompt.message_id, draft, prompt.slot);
  // An expiry answers no interaction, so the prompt itself is the only place to tell of it.
  const lines = next.ending?.kind === "expired" ? renderReply(next).lines : draft.lines;
  await outbox.replace(prompt.channel_id, tokenOnly(prompt.slot), { ...draft, lines });
}

/** Where the bot is detached, Discord refuses the channel's routes, and bans a bot that is refused too often. */
function tokenOnly(slot: Slot | null): Slot {
  return { token: slot?.token, tokenExpiresAtMs: slot?.tokenExpiresAtMs };
}

async function post(context: ChatContext, reply: Reply): Promise<void> {
  const { db, outbox } = context;
  if (reply.ending === null) await openFollowUps(context, reply.run_id);
  const destination = destinationOf(reply.channel_id, reply.reply_to_message_id, reply.run_id, reply.number);
  const draft = renderReply(reply, context.canReadMessages || reply.guild_id === null);
  const slot: Slot = { ...reply.slot, messageId: reply.message_id ?? undefined };
  const messageId = reply.is_detached
    ? await outbox.replace(reply.channel_id, tokenOnly(slot), draft)
    : await outbox.show(destination, slot, draft);
  // The nonce may have brought back a live message whose id was never stored, with its old text.
  if (slot.isLive && !reply.is_detached && messageId !== undefined && slot.messageId === undefined)
    await outbox.replace(reply.channel_id, { ...slot, messageId }, draft);
  if (messageId !== undefined) timeAnswer(reply);
  const state = reply.number === 1 ? "done" : "posted";
  const isWanted = await recordDelivery(db, reply, { state, message_id: messageId ?? null });
  if (!isWanted && messageId !== undefined)
    await rewriteOrRemove(context, { botId: reply.bot_id, channelId: reply.channel_id, messageId, slot });
}

/** A stop or an expiry is left out, since it does not follow from the message that it replies to. */
function timeAnswer({ ending, reply_to_message_id: messageId }: Reply): void {
  if (ending?.kind === "stopped" || ending?.kind === "expired" || !/^\d+$/.test(messageId)) return;
  const elapsedMs = Math.max(0, Date.now() - SnowflakeUtil.timestampFrom(messageId));
  answerSeconds.observe({ kind: ending === null ? "prompt" : "final" }, elapsedMs / 1000);
}

/** Shows a computing run's progress in the message that its next reply will take over. */
export async function deliverLiveUpdate(context: ChatContext, runId: string): Promise<void> {
  const { db, outbox } = context;
  const run = await claimLiveUpdate(db, runId);
  if (run === undefined) return;
  const { slot } = run;
  const next = { run_id: run.id, number: run.reply_count + 1 };
  // Once someone has deleted the live message, only the answer is posted again.
  const messageId =
    slot.messageId === undefined && !run.is_detached
      ? await outbox.show(
          destinationOf(run.channel_id, run.last_message_id, run.id, next.number),
          slot,
          renderLive(run),
        )
      : await outbox.replace(run.channel_id, run.is_detached ? tokenOnly(slot) : slot, renderLive(run));
  if (messageId === undefined) return stopLiveUpdates(db, run);
  if (await recordLiveMessage(db, run, messageId)) return;
  const reply = await loadReply(db, runId, next.number);
  if (reply?.message_id === null) await recordDelivery(db, next, { message_id: messageId });
  await rewriteOrRemove(context, { botId: run.bot_id, channelId: run.channel_id, messageId, slot });
}

/** For a message that was overtaken while it was sent: it is given to its new owner to rewrite, or removed. */
export async function rewriteOrRemove(context: ChatContext, posted: PostedMessage): Promise<void> {
  const ownerId = await oweAgain(context.db, posted.messageId);
  if (ownerId !== undefined) return deliverReplies(context, ownerId);
  if (await isMessageInUse(context.db, posted.messageId)) return;
  await transact(context, (db, afterwards) => removeMessages(db, [posted], afterwards));
}

export async function deliverRemoval({ db, outbox }: ChatContext, { id }: Job): Promise<void> {
  const removal = await loadRemoval(db, id);
  if (removal === undefined) return;
  await outbox.remove(removal.channel_id, { ...removal.slot, messageId: id });
  await recordRemoval(db, id);
}

/** A live message and the reply that follows it have one key, so that they are one message. */
function destinationOf(
  channelId: string,
  replyToMessageId: string,
  runId: string,
  number: number,
): Destination {
  return { channelId, replyToMessageId, key: `${runId}/${number}` };
}
