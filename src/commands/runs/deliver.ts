import { SnowflakeUtil } from "discord.js";
import { isMessageInUse } from "../../all-features/answers.js";
import type { PostedMessage, Slot } from "../../caller.js";
import type { Outbox } from "../../discord/outbox.js";
import { loadRemoval, recordRemoval, removeMessages } from "../../messages/removals.js";
import { answerSeconds } from "../../monitoring/metrics.js";
import { transact } from "../../queue/context.js";
import type { Job } from "../../queue/dispatch.js";
import { LIVE_UPDATE } from "../../runs/change.js";
import { closeFollowUps, findFollowUpTerms, openFollowUps } from "../../runs/follow-ups.js";
import { claimLiveUpdate, recordLiveMessage, stopLiveUpdates } from "../../runs/live.js";
import { loadOwedReply, loadReply, oweAgain, type Reply, recordDelivery } from "../../runs/replies.js";
import { isAway } from "../../servers/memberships.js";
import { takesFollowUps } from "../../servers/server-settings.js";
import { type ChatContext, canReadMessagesIn } from "../command.js";
import { renderClosedPrompt, renderLive, renderReply } from "./render.js";

export async function deliverRun(context: ChatContext, { id, revision }: Job): Promise<void> {
  await deliverReplies(context, id);
  if (revision === LIVE_UPDATE) await deliverLiveUpdate(context, id);
}

/** Posts the replies that a run owes, in order. A second try is safe, because Discord drops a repeated nonce. */
export async function deliverReplies(context: ChatContext, runId: string): Promise<void> {
  const { db, outbox } = context;
  for (;;) {
    const reply = await loadOwedReply(db, runId);
    if (reply === undefined) return;
    // The reply stays owed until the server invites the bot again. A detached run is answered without a member.
    if (!reply.is_detached && (await isAway(db, reply.bot_id, reply.guild_id))) return;
    if (reply.state === "owed") await post(context, reply);
    const earlier = reply.number > 1 ? await loadReply(db, runId, reply.number - 1) : undefined;
    if (earlier !== undefined) await closePrompt(outbox, earlier, reply);
    // A first reply has no earlier prompt to close, so `post` has already marked it as done.
    if (reply.number > 1 || reply.state === "posted") await recordDelivery(db, reply, { state: "done" });
    if (reply.number === reply.reply_count) return;
  }
}

async function post(context: ChatContext, reply: Reply): Promise<void> {
  const { db, outbox } = context;
  const channelId = reply.channel_id;
  const destination = { channelId, replyToMessageId: reply.reply_to_message_id, key: keyOf(reply) };
  const terms =
    reply.ending === null && reply.contributions === undefined
      ? await findFollowUpTerms(context, reply, takesFollowUps(reply.guild_id))
      : undefined;
  const draft = renderReply(reply, canReadMessagesIn(context, reply.guild_id), terms);
  const slot: Slot = { ...reply.slot, messageId: reply.message_id ?? undefined };
  const messageId = reply.is_detached
    ? await outbox.replace(channelId, tokenOnly(slot), draft)
    : await outbox.show(destination, slot, draft);
  // If a live message was posted but its id was never stored, Discord has returned that message for the repeated nonce,
  // with its old text.
  if (slot.isLive && !reply.is_detached && messageId !== undefined && slot.messageId === undefined)
    await outbox.replace(channelId, { ...slot, messageId }, draft);
  if (messageId !== undefined) timeAnswer(reply);
  // A plain message is input only after a prompt that was shown, and that asked for a message.
  const asksForMessage = messageId !== undefined && !reply.is_detached && terms !== undefined;
  if (reply.ending === null) await (asksForMessage ? openFollowUps : closeFollowUps)(context, reply.run_id);
  const state = reply.number === 1 ? "done" : "posted";
  const isWanted = await recordDelivery(db, reply, { state, message_id: messageId ?? null });
  if (!isWanted && messageId !== undefined)
    await rewriteOrRemove(context, { botId: reply.bot_id, channelId, messageId, slot });
}

/** Times a reply from the message that it answers. A stop or an expiry is left out, as no such message caused it. */
function timeAnswer({ ending, reply_to_message_id: messageId }: Reply): void {
  if (ending?.kind === "stopped" || ending?.kind === "expired" || !/^\d+$/.test(messageId)) return;
  const elapsedMs = Math.max(0, Date.now() - SnowflakeUtil.timestampFrom(messageId));
  answerSeconds.observe({ kind: ending === null ? "prompt" : "final" }, elapsedMs / 1000);
}

async function closePrompt(outbox: Outbox, prompt: Reply, next: Reply): Promise<void> {
  if (prompt.message_id === null) return;
  const draft = renderClosedPrompt(prompt, next.slot?.undone !== undefined);
  if (!prompt.is_detached) return outbox.edit(prompt.channel_id, prompt.message_id, draft, prompt.slot);
  // A detached bot can only answer interactions, and an expiry follows none, so the old prompt must tell of it.
  const lines = next.ending?.kind === "expired" ? renderReply(next).lines : draft.lines;
  await outbox.replace(prompt.channel_id, tokenOnly(prompt.slot), { ...draft, lines });
}

/**
 * Drops a slot's message id. Where the bot is detached (see `Caller.isDetached`), Discord refuses the channel's routes,
 * and Discord bans a bot that is refused too often.
 */
function tokenOnly(slot: Slot | null): Slot {
  return { token: slot?.token, tokenExpiresAtMs: slot?.tokenExpiresAtMs };
}

/** Shows a computing run's progress in the message that its next reply will take over. */
export async function deliverLiveUpdate(context: ChatContext, runId: string): Promise<void> {
  const { db, outbox } = context;
  const run = await claimLiveUpdate(db, runId);
  if (run === undefined || (!run.is_detached && (await isAway(db, run.bot_id, run.guild_id)))) return;
  const { channel_id: channelId, slot } = run;
  const next = { run_id: run.id, number: run.reply_count + 1 };
  const draft = renderLive(run);
  const destination = { channelId, replyToMessageId: run.last_message_id, key: keyOf(next) };
  // A live message is posted only once. If someone deletes it, the updates stop and only the next reply is posted.
  const messageId =
    slot.messageId === undefined && !run.is_detached
      ? await outbox.show(destination, slot, draft)
      : await outbox.replace(channelId, run.is_detached ? tokenOnly(slot) : slot, draft);
  if (messageId === undefined) return stopLiveUpdates(db, run);
  if (await recordLiveMessage(db, run, messageId)) return;
  const reply = await loadReply(db, runId, next.number);
  if (reply?.message_id === null) await recordDelivery(db, next, { message_id: messageId });
  await rewriteOrRemove(context, { botId: run.bot_id, channelId, messageId, slot });
}

/**
 * Cleans up a message that went out of date while it was being sent, for example because its command was edited or
 * deleted. If a newer reply now belongs in the message, that reply is sent again. If nothing uses the message, it is
 * removed.
 */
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

/** A live message and the reply that follows it share a key, and so a nonce, which makes them one message. */
function keyOf(reply: Pick<Reply, "run_id" | "number">): string {
  return `${reply.run_id}/${reply.number}`;
}
