import { PermissionFlagsBits } from "discord.js";
import {
  type Announcement,
  type KeptMessage,
  NONCE_LIFE_SECONDS,
  owedAnnouncements,
  recordMessage,
  recordShown,
} from "../../challenges/announcements.js";
import { type Challenge, loadChallenge } from "../../challenges/challenges.js";
import { loadJudging, recordAnswered } from "../../challenges/judgings.js";
import { finishFallback, isFallback } from "../../challenges/schedule/fallback.js";
import { loadSchedule } from "../../challenges/schedule/schedules.js";
import { isUuid, readClockMs } from "../../db/schema.js";
import { mention } from "../../discord/markdown.js";
import type { Job } from "../../queue/dispatch.js";
import { isAway } from "../../servers/memberships.js";
import type { ChatContext } from "../command.js";
import { renderCall } from "../schedule/calls.js";
import { findRoleToPing } from "../schedule/role.js";
import { startThread } from "../schedule/thread.js";
import { correctClosingPost } from "../seasons/closing-post.js";
import { findPosted, postOnce } from "./post-once.js";
import { loadAnnouncement } from "./render/announcement.js";
import { loadCard } from "./render/card.js";
import { loadOutcome } from "./render/outcome.js";
import { loadResults } from "./render/results.js";
import { controlId } from "./render/wording.js";

/** The job's id names either a judging, which owes a private answer, or a challenge, which owes its channel news. */
export function deliverChallengeMessage(context: ChatContext, { id }: Job): Promise<void> {
  return isUuid(id) ? deliverOutcome(context, id) : deliverNews(context, id);
}

/** If the slot has expired, nothing is sent, since the outcome can be looked up. Only a judging by DM has no token. */
async function deliverOutcome(context: ChatContext, id: string): Promise<void> {
  const { db, outbox } = context;
  const judging = await loadJudging(db, id);
  if (judging?.state !== "owed") return;
  if (isFallback(judging)) return finishFallback(context, judging);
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
    const current = (await loadChallenge(db, id)) ?? challenge;
    if (!(await postAnnouncement(context, current, announcement, messageId))) break;
  }
  if (challenge.needs_thread && messageId !== undefined) await startThread(context, challenge, messageId);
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
  const results = await loadResults(db, challenge);
  // An edit pings nobody, but the role stays in the text, or its members would wonder what had pinged them.
  const roleId = (await loadSchedule(db, challenge.guild_id))?.role_id;
  const lines = [...results.lines, ...(roleId ? [mention("@&", roleId)] : [])];
  await outbox.replace(challenge.channel_id, slot, { ...results, lines });
}

/** The server's role is pinged by all of a challenge's announcements except its records. */
async function postAnnouncement(
  context: ChatContext,
  challenge: Challenge,
  announcement: Announcement,
  cardId: string | undefined,
): Promise<boolean> {
  const { id, bot_id: botId, guild_id: guildId, channel_id: channelId } = challenge;
  const { kind, entry_number: entryNumber } = announcement;
  const pingedRoleId = entryNumber === null ? await findRoleToPing(context, botId, guildId) : undefined;
  const isCall = kind === "opening" || kind === "reminder";
  return postOnce(context, {
    botId,
    channelId,
    replyToMessageId: cardId,
    key: `${id}/${announcement.id}`,
    pingedRoleId,
    announcementId: announcement.id,
    draft: isCall
      ? renderCall(challenge, kind, pingedRoleId !== undefined)
      : await loadAnnouncement(context.db, challenge, announcement),
    async onPosted(messageId): Promise<void> {
      if (!isCall && entryNumber === null) await keep(context, challenge, "results_message_id", messageId);
    },
  });
}

async function postCard(context: ChatContext, challenge: Challenge): Promise<string | undefined> {
  const { db, outbox } = context;
  const destination = { channelId: challenge.channel_id, key: `${challenge.id}/card` };
  const messageId =
    (await findUnrecordedCard(context, challenge)) ??
    (await outbox.post(destination, await loadCard(db, challenge)));
  return keep(context, challenge, "message_id", messageId);
}

/** A bot may have died between posting the card and storing its id, and longer ago than a nonce lasts. */
async function findUnrecordedCard(
  { db, outbox }: ChatContext,
  challenge: Challenge,
): Promise<string | undefined> {
  const { id, bot_id: botId, channel_id: channelId, created_at: openedAt } = challenge;
  if (outbox.lacks(channelId, PermissionFlagsBits.SendMessages)) return undefined;
  if ((await readClockMs(db)) - openedAt.getTime() < 1000 * NONCE_LIFE_SECONDS) return undefined;
  const found = await findPosted(outbox, { botId, channelId }, openedAt, ({ components }) =>
    JSON.stringify(components ?? []).includes(controlId("details", id)),
  );
  return typeof found === "object" ? found.id : undefined;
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
