// These lines are about the bot itself: its commands, who runs it, and how to add it to a server.
import { ApplicationIntegrationType, type BaseInteraction } from "discord.js";
import { inviteLink } from "../discord/client.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../discord/draft.js";
import { inlineCode, joinMarkdown, Markdown, markdown } from "../discord/markdown.js";
import { type Answer, plain, refuse } from "./answer.js";
import type { ChatContext } from "./command.js";

/** The group makes `split` keep the links. Punctuation at a link's end belongs to the sentence. */
const LINK = /(https?:\/\/[^\s<>]*[^\s<>.,;:!?)])/;

/** Makes a command, such as "challenge list", clickable. Until it is registered, it shows as code. */
export function commandMention({ profile }: ChatContext, path: string): Markdown {
  const id = profile?.commandIds.get(path.split(" ")[0] ?? "");
  return id === undefined ? inlineCode(`/${path}`) : Markdown.trusted(`</${path}:${id}>`);
}

/** Links the privacy policy, and says how to report a problem. */
export function aboutLine({ profile }: ChatContext): Markdown {
  const report = profile?.contact
    ? markdown`Report a problem: ${withLinks(profile.contact)}`
    : markdown`Report a problem to the person who runs this bot.`;
  return profile?.privacyUrl ? markdown`[Privacy policy](${link(profile.privacyUrl)}) · ${report}` : report;
}

/** Says how to add the bot, in a server where only its commands are installed. Elsewhere it returns `undefined`. */
export function missingBotLine(
  { profile }: ChatContext,
  { guildId, guild, applicationId }: BaseInteraction,
): Markdown | undefined {
  if (guildId === null || guild !== null) return undefined;
  const who = profile?.isPublic === false ? "The person who runs me" : "Someone with Manage Server";
  return markdown`This server has my commands but not my bot, so I cannot hear \`./run\` or replies, or post in its channels. ${who} can [add the bot](${link(inviteLink(applicationId, guildId))}).`;
}

/**
 * Adds that line to an error or a notice, since the missing bot is the likely cause. A server that has not installed
 * the app at all is left alone: there, someone uses it from their own account, which works as intended.
 */
export function withInvitation(context: ChatContext, interaction: BaseInteraction, answer: Answer): Answer {
  const isInstalled = interaction.authorizingIntegrationOwners[ApplicationIntegrationType.GuildInstall];
  const line = isInstalled ? missingBotLine(context, interaction) : undefined;
  const draft = answer?.kind === "refusal" ? answer.refusal : answer?.kind === "plain" ? answer : undefined;
  if (line === undefined || draft === undefined || draft.lines.some(({ text }) => text === line.text))
    return answer;
  if (toPayload(draft).body.content.length + line.text.length >= MAX_CONTENT_LENGTH) return answer;
  const invited = { ...draft, lines: [...draft.lines, line] };
  return answer?.kind === "refusal" ? refuse(invited) : plain(invited);
}

/** The text is the operator's, so a server's filter does not read it. */
function withLinks(text: string): Markdown {
  const parts = text.split(LINK).map((part, index) => (index % 2 === 0 ? markdown`${part}` : link(part)));
  return Markdown.trusted(joinMarkdown(parts, "").text);
}

/** Inside angle brackets, Discord takes a link as it is and shows no preview. */
function link(url: string): Markdown {
  return Markdown.trusted(`<${url.replace(/[\s<>]/g, encodeURIComponent)}>`);
}
