import type { Caller } from "../../caller.js";
import { joinMarkdown, mention } from "../../discord/markdown.js";
import { limitsIn, loadServerSettings } from "../../servers/server-settings.js";
import { type Answer, refuse, say } from "../answer.js";
import type { ChatContext, HandlerOptions } from "../command.js";

/** A refusal names only a few allowed channels, which is enough to point someone the right way. */
const MAX_NAMED_CHANNELS = 5;

/** Applies a server's settings: it refuses the caller, or calls `handle` under the server's limits. */
export async function throughGate(
  context: ChatContext,
  caller: Caller,
  { isAlwaysAllowed }: HandlerOptions,
  handle: (context: ChatContext) => Promise<Answer>,
): Promise<Answer> {
  if (isAlwaysAllowed) return handle(context);
  const server = await loadServerSettings(context.db, caller.guildId);
  const { channel_ids: channelIds, blocked_user_ids: blockedIds } = server;
  const isAllowedHere =
    channelIds.length === 0 ||
    channelIds.some((id) => id === caller.channelId || id === caller.parentChannelId);
  if (blockedIds.includes(caller.authorId))
    return refuse(say`This server's managers have blocked you from using me here.`);
  if (!isAllowedHere) {
    const named = channelIds.slice(0, MAX_NAMED_CHANNELS).map((id) => mention("#", id));
    return refuse(say`I am switched off in this channel. Try ${joinMarkdown(named, " or ")}.`);
  }
  return handle({ ...context, limits: limitsIn(server, context.limits) });
}
