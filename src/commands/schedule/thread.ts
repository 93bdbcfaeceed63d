import { PermissionFlagsBits, Routes } from "discord.js";
import { recordThreadTried } from "../../challenges/announcements.js";
import type { Challenge } from "../../challenges/challenges.js";
import { alertHosts } from "../../challenges/schedule/schedules.js";
import { markdown } from "../../discord/markdown.js";
import { transact } from "../../queue/context.js";
import { fromChallenge } from "../challenges/render/wording.js";
import type { ChatContext } from "../command.js";

/** Starts a thread from a challenge's card. A message can have only one, so a second attempt makes no other. */
export async function startThread(context: ChatContext, challenge: Challenge, cardId: string): Promise<void> {
  const { outbox } = context;
  const { id, channel_id: channelId, guild_id: guildId } = challenge;
  const named = { lines: [markdown`${String(challenge.title)}`], ...fromChallenge(challenge) };
  const name =
    (await outbox.screen(named, channelId)) === named ? String(challenge.title) : `Challenge ${id}`;
  const isStarted =
    !outbox.lacks(channelId, PermissionFlagsBits.CreatePublicThreads) &&
    // A thread has the id of its message, and an earlier attempt or a member may have started this one.
    ((await outbox.startThread(channelId, cardId, name)) ||
      (await outbox.read(Routes.channel(cardId))) !== undefined);
  await transact(context, async (db, afterwards) => {
    if (!isStarted) await alertHosts(db, guildId, "no_thread", afterwards);
    await recordThreadTried(db, id);
  });
}
