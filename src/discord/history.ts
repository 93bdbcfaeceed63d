import { type APIMessage, Routes } from "discord.js";
import { isLater } from "../caller.js";
import type { Outbox } from "./outbox.js";

/** Discord gives at most this many messages for one request. */
export const PAGE_SIZE = 100;
/** This covers a restart in the busiest of channels, and hours in most. */
export const MAX_HISTORY_PAGES = 3;

/**
 * Reads the messages that follow `afterId`, oldest first. If there are too many it gives the latest, since those are
 * the ones that the bot is likely to have missed.
 */
export async function readHistory(outbox: Outbox, channelId: string, afterId: string): Promise<APIMessage[]> {
  const messages: APIMessage[] = [];
  const query = new URLSearchParams({ limit: String(PAGE_SIZE) });
  for (let count = 0; count < MAX_HISTORY_PAGES; count++) {
    const page = ((await outbox.read(Routes.channelMessages(channelId), query)) ?? []) as APIMessage[];
    messages.push(...page.filter(({ id }) => isLater(id, afterId)));
    const oldest = page[PAGE_SIZE - 1];
    if (oldest === undefined || !isLater(oldest.id, afterId)) break;
    query.set("before", oldest.id);
  }
  return messages.reverse();
}
