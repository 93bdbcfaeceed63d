import { type ChatInputCommandInteraction, MessageFlags, SnowflakeUtil } from "discord.js";
import type { Caller } from "../../caller.js";
import { type Challenge, findChallenge, listChallenges, loadChallenge } from "../../challenges/challenges.js";
import { loadHostRole } from "../../challenges/hosts.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import { limitsIn, loadServerSettings } from "../../servers/server-settings.js";
import type { Answer, PlainAnswer } from "../answer.js";
import { say, show } from "../answer.js";
import type { ChatContext, Control, ControlUse } from "../command.js";
import { controlId, NO_SUCH_CHALLENGE } from "./render/wording.js";

// Who may reach which challenge. Every id that a command, a button or a DM brings goes through here.

/** The database's integers. */
const MAX_NUMBER = 2 ** 31 - 1;

export const SERVER_ONLY: PlainAnswer = say(markdown`That works only in a server.`);
export const NOT_A_HOST: PlainAnswer = say(
  markdown`That is for hosts: people with Manage Server, or with the role that \`/challenge hosts\` names.`,
);
const BLOCKED = say(markdown`That server's managers have blocked you from using me there.`);

export type ServerCaller = Caller & { readonly guildId: string };

/** One use of a subcommand, in a server. */
export interface SubcommandUse {
  readonly context: ChatContext;
  readonly caller: ServerCaller;
  readonly options: ChatInputCommandInteraction["options"];
}

export type Subcommand = (use: SubcommandUse) => Promise<Answer>;

/** When their message or command reached Discord, however long ago that is by now. */
export function sentAtMs({ messageId }: Caller): number {
  return SnowflakeUtil.timestampFrom(messageId);
}

export function isInServer(caller: Caller): caller is ServerCaller {
  return caller.guildId !== null;
}

export async function isHost({ db }: ChatContext, caller: Caller): Promise<boolean> {
  if (caller.guildId === null) return false;
  if (caller.canManageServer) return true;
  const roleId = await loadHostRole(db, caller.guildId);
  // Everyone has the role with the server's own id, though Discord does not list it.
  return roleId !== undefined && (roleId === caller.guildId || caller.roleIds.includes(roleId));
}

export function forHosts(subcommand: Subcommand): Subcommand {
  return async (use) => ((await isHost(use.context, use.caller)) ? subcommand(use) : NOT_A_HOST);
}

/** With no name given, it is the only open challenge, or else the latest to have closed. */
export function onChallenge(
  handle: (use: SubcommandUse, challenge: Challenge) => Promise<Answer>,
  prefers: "open" | "closed" = "open",
): Subcommand {
  return async (use) => {
    const { context, caller, options } = use;
    let name = options.getString("challenge");
    if (name === null) {
      const all = await listChallenges(context.db, caller.guildId);
      const preferred = all.filter(({ is_closed }) => is_closed === (prefers === "closed"));
      if (prefers === "open" && preferred.length > 1)
        return say(markdown`${preferred.length} challenges are open. Pick one in the \`challenge\` option.`);
      name = (preferred[0] ?? all[0])?.id ?? "";
    }
    const challenge = await findChallenge(context.db, caller.guildId, name);
    return challenge === undefined ? NO_SUCH_CHALLENGE : handle(use, challenge);
  };
}

/** In a server, only its own challenges. In a DM, those of servers that the caller is in and not blocked in. */
export async function withChallenge(
  context: ChatContext,
  caller: Caller,
  id: string,
  handle: (context: ChatContext, challenge: Challenge) => Promise<Answer>,
): Promise<Answer> {
  const challenge = await loadChallenge(context.db, id);
  if (challenge === undefined) return NO_SUCH_CHALLENGE;
  if (caller.guildId !== null)
    return challenge.guild_id === caller.guildId ? handle(context, challenge) : NO_SUCH_CHALLENGE;
  if (
    challenge.bot_id !== caller.botId ||
    !(await context.outbox.isMember(challenge.guild_id, caller.authorId))
  )
    return NO_SUCH_CHALLENGE;
  const server = await loadServerSettings(context.db, challenge.guild_id);
  if (server.blocked_user_ids.includes(caller.authorId)) return BLOCKED;
  return handle({ ...context, limits: limitsIn(server, context.limits) }, challenge);
}

export interface ChallengePress extends ControlUse {
  readonly context: ChatContext;
  /** The parts of the id after the challenge's, and then what was picked in a select. */
  readonly parts: readonly string[];
}

function partsOf({ argument, interaction }: ControlUse): string[] {
  const picked = interaction.isStringSelectMenu() ? interaction.values : [];
  return [...(argument === "" && picked.length > 0 ? [] : argument.split(":")), ...picked];
}

/** A control whose first part is a challenge's id. */
export function challengeControl(
  action: string,
  handle: (press: ChallengePress, challenge: Challenge) => Promise<Answer>,
): Control {
  return {
    name: controlId(action),
    handle(context, use): Promise<Answer> {
      const [id = "", ...parts] = partsOf(use);
      return withChallenge(context, use.caller, id, (reached, challenge) =>
        handle({ ...use, context: reached, parts }, challenge),
      );
    },
  };
}

/** A control that is about the server it is used in. */
export function serverControl(
  action: string,
  handle: (press: ChallengePress, caller: ServerCaller) => Promise<Answer>,
): Control {
  return {
    name: controlId(action),
    handle: async (context, use) =>
      isInServer(use.caller) ? handle({ ...use, context, parts: partsOf(use) }, use.caller) : SERVER_ONLY,
  };
}

/** Only a private message is rewritten. A press on a public one, whatever its id, gets a private answer. */
export function inPlace({ interaction }: ControlUse, draft: Draft): Answer {
  return show(draft, interaction.message?.flags.has(MessageFlags.Ephemeral) ? "update" : "private");
}

/** A page's index or an entry's number. Anything else that a client sends is 0. */
export function toNumber(part: string | undefined): number {
  return /^\d+$/.test(part ?? "") ? Math.min(Number(part), MAX_NUMBER) : 0;
}
