import {
  announceOnce,
  type KeptMessage,
  owedAnnouncements,
  recordMessage,
  recordShown,
} from "../../challenges/announcements.js";
import { type Challenge, loadChallenge } from "../../challenges/challenges.js";
import { loadJudging, recordAnswered } from "../../challenges/judgings.js";
import { isUuid } from "../../db/schema.js";
import type { Job } from "../../queue/dispatch.js";
import { isAway } from "../../servers/memberships.js";
import type { ChatContext } from "../command.js";
import { correctClosingPost } from "../seasons/closing-post.js";
import { loadAnnouncement, loadResults } from "./render/announcement.js";
import { loadCard } from "./render/card.js";
import { loadOutcome } from "./render/outcome.js";

/** The job's id names either a judging, which owes a private answer, or a challenge, which owes its channel news. */
export function deliverChallengeMessage(context: ChatContext, { id }: Job): Promise<void> {
  return isUuid(id) ? deliverOutcome(context, id) : deliverNews(context, id);
}

/** If the slot has expired, nothing is sent, since the outcome can be looked up. Only a judging by DM has no token. */
async function deliverOutcome({ db, outbox }: ChatContext, id: string): Promise<void> {
  const judging = await loadJudging(db, id);
  if (judging?.state !== "owed") return;
  const { channel_id: channelId, slot, source_message_id: messageId } = judging;
  const draft = await loadOutcome(db, judging);
  if (slot?.token !== undefined) await outbox.replace(channelId, slot, draft);
  else await outbox.show({ channelId, replyToMessageId: messageId ?? undefined, key: id }, slot, draft);
  await recordAnswered(db, judging);
}

/**
 * A card or a results message that someone has deleted stays deleted. `/challenge show` still has the winners. What
 * cannot be posted is kept, and tried again at the card's next change or when the bot's permissions change.
 */
async function deliverNews(context: ChatContext, id: string): Promise<void> {
  const { db, outbox } = context;
  const challenge = await loadChallenge(db, id);
  if (challenge === undefined || challenge.shown_revision === challenge.card_revision) return;
  const channelId = challenge.channel_id;
  // The news stays owed until the server invites the bot again, and lets it see the channel.
  if (outbox.isShutOutOf(channelId) || (await isAway(db, challenge.bot_id, challenge.guild_id))) return;
  const messageId = challenge.message_id ?? (await postCard(context, challenge));
  for (const announcement of await owedAnnouncements(db, id)) {
    // The results may be newer than the row that was read above.
    const draft = await loadAnnouncement(db, (await loadChallenge(db, id)) ?? challenge, announcement);
    const destination = { channelId, replyToMessageId: messageId, key: `${id}/${announcement.id}` };
    const isDone = await announceOnce(db, announcement.id, async () => {
      const postedId = draft && (await outbox.post(destination, draft));
      if (announcement.entry_number === null) await keep(context, challenge, "results_message_id", postedId);
      return draft === undefined || postedId !== undefined;
    });
    if (!isDone) break;
  }
  // The edits come last, because they fail in an archived thread and a post reopens the thread. A card that was first
  // posted late is edited too, since its nonce may have returned an older card whose id was never stored.
  if (challenge.card_revision > 1)
    await outbox.replace(channelId, { messageId }, await loadCard(db, challenge));
  if (challenge.closed_revision !== null && challenge.card_revision > challenge.closed_revision) {
    await correctResults(context, id);
    await correctClosingPost(context, challenge.guild_id, challenge.season_number);
  }
  await recordShown(db, challenge);
}

async function correctResults({ db, outbox }: ChatContext, id: string): Promise<void> {
  const challenge = await loadChallenge(db, id);
  if (!challenge?.results_message_id) return;
  const slot = { messageId: challenge.results_message_id };
  await outbox.replace(challenge.channel_id, slot, await loadResults(db, challenge));
}

async function postCard(context: ChatContext, challenge: Challenge): Promise<string | undefined> {
  const destination = { channelId: challenge.channel_id, key: `${challenge.id}/card` };
  const messageId = await context.outbox.post(destination, await loadCard(context.db, challenge));
  return keep(context, challenge, "message_id", messageId);
}

/** Stores a new message's id, or takes the message back if its challenge has been deleted meanwhile. */
async function keep(
  { db, outbox }: ChatContext,
  challenge: Challenge,
  which: KeptMessage,
  messageId: string | undefined,
): Promise<string | undefined> {
  if (messageId === undefined || (await recordMessage(db, challenge.id, which, messageId))) return messageId;
  await outbox.remove(challenge.channel_id, { messageId });
  return undefined;
}
