import { type ChatInputCommandInteraction, type Client, PermissionFlagsBits } from "discord.js";
import type { Database } from "../../db/schema.js";
import type { Draft } from "../../discord/draft.js";
import { groupDigits, joinMarkdown, type Markdown, markdown, mention } from "../../discord/markdown.js";
import { botLacks } from "../../discord/permissions.js";
import {
  addToList,
  allowEveryChannel,
  type IdList,
  loadServerSettings,
  MAX_LISTED_IDS,
  removeFromList,
  type ServerSettings,
  setFollowUps,
  setHidesInvites,
  setLanguageAdders,
  setLimits,
} from "../../servers/server-settings.js";
import type { LanguageAdders } from "../../servers/tables.js";
import type { Limits } from "../../settings/limits.js";
import { type Answer, plain, say } from "../answer.js";
import type { Command } from "../command.js";
import { LANGUAGE_ADDERS, LIMIT_OPTIONS, SETTINGS_DEFINITION } from "./definition.js";
import { askToErase, eraseControl } from "./erase.js";
import { isManager, NOT_A_MANAGER } from "./managers.js";
import { REVEAL_CONTROLS } from "./reveal.js";
import { openWordsForm, wordsControl } from "./words.js";

/** The lists of channels and of blocked people fit in one message with this many ids each. */
const MAX_SHOWN_IDS = 25;
/** A warning names only this many channels, which is all that the message has room for. */
const MAX_WARNED_CHANNELS = 5;

type Options = ChatInputCommandInteraction["options"];

export const settings: Command = {
  name: "settings",
  definitions: [SETTINGS_DEFINITION],
  isAlwaysAllowed: true,
  controls: [wordsControl, eraseControl, ...REVEAL_CONTROLS],

  async use({ db, limits }, interaction, caller): Promise<Answer> {
    if (!isManager(caller) || !interaction.isChatInputCommand()) return NOT_A_MANAGER;
    const { guildId } = caller;
    if (interaction.options.getSubcommand() === "words") return openWordsForm(db, guildId);
    if (interaction.options.getSubcommand() === "erase") return askToErase(guildId);
    const objection = await apply(db, guildId, interaction.options, limits);
    if (objection !== undefined) return say`${objection} Nothing was changed.`;
    const server = await loadServerSettings(db, guildId);
    return plain({ ...render(server, limits), heading: warnOfChannels(interaction.client, server) });
  },
};

/** Applies the subcommand's change, or returns the reason why the change cannot be made. */
async function apply(
  db: Database,
  guildId: string,
  options: Options,
  ceilings: Limits,
): Promise<string | undefined> {
  const add = async (list: IdList, id: string): Promise<string | undefined> =>
    (await addToList(db, guildId, list, id)) ? undefined : `That list already has ${MAX_LISTED_IDS} entries.`;
  switch (options.getSubcommand()) {
    case "allow-channel":
      return add("channel_ids", options.getChannel("channel", true).id);
    case "block":
      return add("blocked_user_ids", options.getUser("user", true).id);
    case "limits":
      return applyLimits(db, guildId, options, ceilings);
    case "remove-channel":
      await removeFromList(db, guildId, "channel_ids", options.getChannel("channel", true).id);
      break;
    case "unblock":
      await removeFromList(db, guildId, "blocked_user_ids", options.getUser("user", true).id);
      break;
    case "allow-all-channels":
      await allowEveryChannel(db, guildId);
      break;
    case "invites":
      await setHidesInvites(db, guildId, options.getBoolean("hidden", true));
      break;
    case "languages":
      // Discord sends only one of the option's choices.
      await setLanguageAdders(db, guildId, options.getString("who", true) as LanguageAdders);
      break;
    case "follow-ups":
      await setFollowUps(db, guildId, options.getBoolean("enabled", true));
  }
  return undefined;
}

async function applyLimits(
  db: Database,
  guildId: string,
  options: Options,
  ceilings: Limits,
): Promise<string | undefined> {
  const requested = LIMIT_OPTIONS.flatMap((limit) => {
    const value = options.getInteger(limit.option);
    return value === null ? [] : [{ ...limit, value, max: limit.ceiling(ceilings) }];
  });
  const excess = requested.find(({ value, max }) => value > max);
  if (excess !== undefined)
    return `The operator of this bot allows ${excess.option} to be at most ${groupDigits(excess.max)}.`;
  const changes = Object.fromEntries(requested.map(({ key, value }) => [key, value > 0 ? value : null]));
  await setLimits(db, guildId, changes);
  return undefined;
}

function render(server: ServerSettings, ceilings: Limits): Draft {
  const limitLines = LIMIT_OPTIONS.map(({ key, title, ceiling, describe }) => {
    const own = server.limits[key];
    if (own !== undefined) return markdown`- ${title}: **${describe(Math.min(own, ceiling(ceilings)))}**`;
    const byLanguage = key === "steps" && ceilings.maxSteps === undefined;
    return markdown`- ${title}: ${byLanguage ? "by language" : describe(ceiling(ceilings))}`;
  });
  return {
    lines: [
      markdown`**Channels:** ${listMentions("#", server.channel_ids) ?? "all"}`,
      markdown`**Blocked:** ${listMentions("@", server.blocked_user_ids) ?? "nobody"}`,
      markdown`**Plain messages after a prompt:** ${server.takes_follow_ups ? "count as input" : "are ignored"}`,
      markdown`**Hidden words:** ${server.hidden_words.length || "none"}`,
      markdown`**Invite links:** ${server.hides_invites ? "are hidden" : "are shown"}`,
      markdown`**Own languages:** ${ceilings.ownLanguagesOffBy ? "turned off by whoever hosts me" : LANGUAGE_ADDERS[server.language_adders]}`,
      markdown`**Limits**`,
      ...limitLines,
    ],
    footer:
      Object.keys(server.limits).length > 0 ? markdown`Limits in bold are this server's own.` : undefined,
  };
}

/** Allowing only channels in which the bot cannot post would leave typed commands unanswered everywhere. */
function warnOfChannels(client: Client, { channel_ids: channelIds }: ServerSettings): Markdown[] {
  const { SendMessages, ViewChannel } = PermissionFlagsBits;
  // In a forum, Send Messages means starting a post, which the bot never does.
  const isClosed = (id: string): boolean =>
    botLacks(client, id, client.channels.cache.get(id)?.isThreadOnly() ? ViewChannel : SendMessages);
  const closed = listMentions("#", channelIds.filter(isClosed).slice(-MAX_WARNED_CHANNELS));
  return closed === undefined
    ? []
    : [markdown`⚠️ I cannot post in ${closed}. Let me view and send messages there.`];
}

function listMentions(sigil: "#" | "@", ids: readonly string[]): Markdown | undefined {
  if (ids.length === 0) return undefined;
  const mentions = ids.slice(-MAX_SHOWN_IDS).map((id) => mention(sigil, id));
  const shown = joinMarkdown(mentions, " ");
  return ids.length > MAX_SHOWN_IDS ? markdown`${shown} and ${ids.length - MAX_SHOWN_IDS} more` : shown;
}
