import {
  announceOnce,
  owedAnnouncements,
  recordCardMessage,
  recordShown,
} from "../../challenges/announcements.js";
import { type Challenge, loadChallenge } from "../../challenges/challenges.js";
import { loadJudging, recordAnswered } from "../../challenges/judgings.js";
import type { TaskJob } from "../../runs/context.js";
import type { ChatContext } from "../chat-context.js";
import { isUuid } from "../run-buttons.js";
import { loadAnnouncement } from "./render-announcement.js";
import { loadCard } from "./render-card.js";
import { loadOutcome } from "./render-outcome.js";

/** The job names a judging, which owes a private answer, or a challenge, which owes its channel news. */
export function deliverChallengeMessage(context: ChatContext, { id }: TaskJob): Promise<void> {
  return isUuid(id) ? deliverOutcome(context, id) : deliverNews(context, id);
}

/** If the slot has expired, nothing is sent: the answer can be looked up. Only a DM has no slot. */
async function deliverOutcome({ db, outbox }: ChatContext, id: string): Promise<void> {
  const judging = await loadJudging(db, id);
  if (judging?.state !== "owed") return;
  const { channel_id: channelId, slot, source_message_id: messageId } = judging;
  const draft = await loadOutcome(db, judging);
  if (slot !== null) await outbox.replace(channelId, slot, draft);
  else await outbox.post({ channelId, replyToMessageId: messageId ?? undefined, key: id }, draft);
  await recordAnswered(db, judging);
}

/** A card that someone has deleted stays deleted. `/challenge show` still has it. */
async function deliverNews(context: ChatContext, id: string): Promise<void> {
  const { db, outbox } = context;
  const challenge = await loadChallenge(db, id);
  if (challenge === undefined || challenge.shown_revision === challenge.card_revision) return;
  const channelId = challenge.channel_id;
  const messageId = challenge.message_id ?? (await postCard(context, challenge));
  for (const announcement of await owedAnnouncements(db, id)) {
    // The results may be newer than the row that was read above.
    const draft = await loadAnnouncement(db, (await loadChallenge(db, id)) ?? challenge, announcement);
    const destination = { channelId, replyToMessageId: messageId, key: `${id}/${announcement.id}` };
    await announceOnce(db, announcement.id, async () => draft && outbox.post(destination, draft));
  }
  // This comes last because a post reopens an archived thread, where an edit would fail. It also follows a late
  // first post, since the nonce may have brought back an older card whose id was never stored.
  if (challenge.card_revision > 1)
    await outbox.replace(channelId, { messageId }, await loadCard(db, challenge));
  await recordShown(db, challenge);
}

async function postCard({ db, outbox }: ChatContext, challenge: Challenge): Promise<string | undefined> {
  const { id, channel_id: channelId } = challenge;
  const messageId = await outbox.post({ channelId, key: `${id}/card` }, await loadCard(db, challenge));
  if (messageId === undefined || (await recordCardMessage(db, id, messageId))) return messageId;
  await outbox.remove(channelId, { messageId });
  return undefined;
}
