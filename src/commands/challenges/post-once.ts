// A nonce stops a second copy for a few minutes. A bot that died while posting, and stayed down, reads the channel.
import { type APIMessage, PermissionFlagsBits, Routes, SnowflakeUtil } from "discord.js";
import { announceOnce } from "../../challenges/announcements.js";
import { type Draft, toPayload } from "../../discord/draft.js";
import { PAGE_SIZE } from "../../discord/history.js";
import type { Destination, Outbox } from "../../discord/outbox.js";
import type { ChatContext } from "../command.js";

/** Discord's clock and the database's may differ by this much. */
const CLOCK_MARGIN_MS = 5000;
/** A post arrives within this time of its claim, even if it is tried again and waits for a rate limit. */
const MAX_POSTING_MS = 5 * 60_000;

export interface OwnChannel {
  readonly botId: string;
  readonly channelId: string;
}

/** Finds a message that the bot posted by itself soon after a time. It is `unknown` if too many came first. */
export async function findPosted(
  outbox: Outbox,
  { botId, channelId }: OwnChannel,
  since: Date,
  isIt: (message: APIMessage) => boolean,
): Promise<APIMessage | "unknown" | undefined> {
  const after = String(SnowflakeUtil.generate({ timestamp: since.getTime() - CLOCK_MARGIN_MS }));
  const query = new URLSearchParams({ after, limit: String(PAGE_SIZE) });
  const page = ((await outbox.read(Routes.channelMessages(channelId), query)) ?? []) as APIMessage[];
  const found = page.find((each) => each.author.id === botId && !each.interaction_metadata && isIt(each));
  const isLongAfter = ({ timestamp }: APIMessage): boolean =>
    Date.parse(timestamp) > since.getTime() + MAX_POSTING_MS;
  return found ?? (page.length < PAGE_SIZE || page.some(isLongAfter) ? undefined : "unknown");
}

export interface Posting extends OwnChannel, Destination {
  readonly announcementId: number;
  /** With no draft, there is nothing to say any more. */
  readonly draft: Draft | undefined;
  onPosted?(messageId: string): Promise<unknown>;
}

/** Posts an announcement exactly once. Returns false if it could not be posted, and is still owed. */
export function postOnce({ db, outbox }: ChatContext, posting: Posting): Promise<boolean> {
  const { draft, channelId } = posting;
  async function post(): Promise<boolean> {
    const messageId = draft && (await outbox.post(posting, draft));
    if (messageId !== undefined) await posting.onPosted?.(messageId);
    return draft === undefined || messageId !== undefined;
  }
  async function isMissing(claimedAt: Date): Promise<boolean> {
    if (draft === undefined) return false;
    const heading = headingOf(toPayload(await outbox.screen(draft, channelId)).body);
    const found = await findPosted(outbox, posting, claimedAt, (message) => headingOf(message) === heading);
    if (typeof found === "object") await posting.onPosted?.(found.id);
    return found === undefined;
  }
  const mayLook = !outbox.lacks(channelId, PermissionFlagsBits.ReadMessageHistory);
  return announceOnce(db, posting.announcementId, post, mayLook ? isMissing : undefined);
}

/** An announcement's first line says what it is about, and stays the same when the rest is worded again. */
function headingOf({ content }: { readonly content: string }): string | undefined {
  return content.split("\n", 1)[0]?.trim();
}
