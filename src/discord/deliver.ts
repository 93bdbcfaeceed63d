import type { RunContext } from "../runs/context.js";
import { openFollowUps } from "../runs/follow-ups.js";
import { loadReply, owedReplyNumbers, type Reply, recordDelivery } from "../runs/replies.js";
import type { Outbox } from "./outbox.js";
import { renderClosedPrompt, renderReply } from "./render-reply.js";

/** Posts all that a run owes its channel, in order. If it is cut short, the nonce makes a second try safe. */
export async function deliverReplies(context: RunContext, outbox: Outbox, runId: string): Promise<void> {
  const { db } = context;
  for (const number of await owedReplyNumbers(db, runId)) {
    const reply = await loadReply(db, runId, number);
    if (reply === undefined) return;
    if (reply.state === "owed") await post(context, outbox, reply);
    const prompt = number > 1 ? await loadReply(db, runId, number - 1) : undefined;
    if (prompt?.message_id)
      await outbox.edit(prompt.channel_id, prompt.message_id, renderClosedPrompt(prompt));
    await recordDelivery(db, reply, { state: "done" });
  }
}

async function post(context: RunContext, outbox: Outbox, reply: Reply): Promise<void> {
  if (reply.ending === null) await openFollowUps(context, reply.run_id);
  const destination = {
    channelId: reply.channel_id,
    replyToMessageId: reply.reply_to_message_id,
    key: `${reply.run_id}/${reply.number}`,
  };
  const messageId = await outbox.post(destination, renderReply(reply));
  await recordDelivery(context.db, reply, { state: "posted", message_id: messageId ?? null });
}
