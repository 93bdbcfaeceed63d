import { PermissionFlagsBits, Routes } from "discord.js";
import { openDue } from "../../challenges/schedule/open-due.js";
import { loadSchedule } from "../../challenges/schedule/schedules.js";
import type { Outbox } from "../../discord/outbox.js";
import type { Job } from "../../queue/dispatch.js";
import { isAway } from "../../servers/memberships.js";
import { limitsIn, loadServerSettings } from "../../servers/server-settings.js";
import type { ChatContext } from "../command.js";

/** The job's id is a server's. Its schedule stays owed while the server has removed the bot. */
export async function deliverSchedule(context: ChatContext, { id: guildId }: Job): Promise<void> {
  const { db, outbox } = context;
  const schedule = await loadSchedule(db, guildId);
  if (!schedule?.owed_at || (await isAway(db, schedule.bot_id, guildId))) return;
  const server = await loadServerSettings(db, guildId);
  const limited = { ...context, limits: limitsIn(server, context.limits) };
  await openDue(limited, guildId, (channelId) => mayPostIn(outbox, channelId, server.channel_ids));
}

/** Only Discord can tell a deleted channel from one that this process does not know. */
async function mayPostIn(outbox: Outbox, channelId: string, allowedIds: readonly string[]): Promise<boolean> {
  if (outbox.lacks(channelId, PermissionFlagsBits.SendMessages)) return false;
  const channel = (await outbox.read(Routes.channel(channelId))) as { parent_id?: string } | undefined;
  if (channel === undefined) return false;
  // Where the server has switched the bot off, no button of the challenge would work.
  return allowedIds.length === 0 || allowedIds.some((id) => id === channelId || id === channel.parent_id);
}
