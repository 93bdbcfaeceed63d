import { isPrivateSession, loadSession, recordShown, type Session } from "../../debugger/session.js";
import type { Outbox } from "../../discord/outbox.js";
import type { Job } from "../../queue/dispatch.js";
import { isAway } from "../../servers/memberships.js";
import type { ChatContext } from "../command.js";
import { rewriteOrRemove } from "../runs/deliver.js";
import { renderDebugger, renderDebuggerAsText } from "./render.js";

/** Brings a debugger's message up to date. Only the latest view is sent, and any views before it are skipped. */
export async function deliverDebugView(context: ChatContext, { id }: Job): Promise<void> {
  const { db, outbox } = context;
  for (;;) {
    const session = await loadSession(db, id);
    if (session === undefined || session.shown_view_number === session.view_number) return;
    const hasToken = Date.now() < (session.slot?.tokenExpiresAtMs ?? 0);
    if (!hasToken && (await isAway(db, session.bot_id, session.guild_id))) return;
    const messageId = await send(outbox, session);
    const isWanted = await recordShown(db, session, messageId);
    const { bot_id: botId, channel_id: channelId, slot } = session;
    if (!isWanted && messageId !== undefined && !isPrivateSession(session))
      await rewriteOrRemove(context, { botId, channelId, messageId, slot });
  }
}

async function send(outbox: Outbox, session: Session): Promise<string | undefined> {
  const { id, channel_id: channelId, message_id: messageId, source_message_id: replyToMessageId } = session;
  const mayAttach = isPrivateSession(session) || !outbox.isDeniedFilesIn(channelId);
  const draft = mayAttach ? renderDebugger(session) : renderDebuggerAsText(session);
  const slot = { ...session.slot, ...(messageId !== null && { messageId }) };
  // A private session must never fall back to a post, and a message that someone deleted stays deleted.
  if (isPrivateSession(session) || messageId !== null) return outbox.replace(channelId, slot, draft);
  const postedId = await outbox.show({ channelId, replyToMessageId, key: `debug/${id}` }, slot, draft);
  // Discord may have answered the repeated nonce with an earlier view, whose message id was never stored.
  if (postedId !== undefined && session.view_number > 1)
    await outbox.replace(channelId, { ...slot, messageId: postedId }, draft);
  return postedId;
}
