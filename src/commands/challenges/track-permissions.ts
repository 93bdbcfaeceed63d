import { type Client, GatewayDispatchEvents as Event, PermissionFlagsBits } from "discord.js";
import { findUnpostedNews, retryNews } from "../../challenges/announcements.js";
import { hurrySchedules } from "../../challenges/schedule/schedules.js";
import { hurryNews } from "../../challenges/server-news.js";
import { botPermissionsIn } from "../../discord/permissions.js";
import type { Log } from "../../log.js";
import { type Context, transact } from "../../queue/context.js";
import type { Resource } from "../../resources.js";
import { inBatches } from "../batches.js";

/** Each of these can let the bot post where it could not. Without a further intent, member events are about the bot. */
const PERMISSION_EVENTS = [
  Event.GuildRoleUpdate,
  Event.GuildRoleDelete,
  Event.GuildMemberUpdate,
  Event.ChannelUpdate,
  Event.ThreadCreate,
  Event.ThreadUpdate,
] as const;

/** Sends the cards and announcements that could not be posted, once the bot may post in their channel. */
export function trackPermissions(client: Client, context: Context, log: Log): Resource {
  async function sendNews(guildIds: readonly string[]): Promise<void> {
    await hurryNews(context.db, guildIds);
    await hurrySchedules(context, guildIds);
    for (const { id, channel_id } of await findUnpostedNews(context.db, client.user?.id ?? "", guildIds)) {
      if (!botPermissionsIn(client, channel_id)?.has(PermissionFlagsBits.SendMessages)) continue;
      await transact(context, (db, afterwards) => retryNews(db, id, afterwards));
    }
  }

  const changed = inBatches(sendNews, (error) => log.warn({ error }, "could not look for unposted news"));
  // Every server arrives again at a login, which covers what changed while the bot was offline.
  client.ws.on(Event.GuildCreate, ({ id }: { id: string }) => changed.add(id));
  for (const event of PERMISSION_EVENTS)
    client.ws.on(event, ({ guild_id: guildId }: { guild_id?: string }) => guildId && changed.add(guildId));
  return changed;
}
