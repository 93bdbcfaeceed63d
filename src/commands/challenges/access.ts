import { type ChatInputCommandInteraction, MessageFlags, SnowflakeUtil } from "discord.js";
import type { Caller } from "../../caller.js";
import { type Challenge, findChallenge, listChallenges, loadChallenge } from "../../challenges/challenges.js";
import { loadHostRole } from "../../challenges/hosts.js";
import { findDraft } from "../../challenges/schedule/drafts.js";
import type { Draft } from "../../discord/draft.js";
import { timestamp } from "../../discord/markdown.js";
import { perMinute, spend } from "../../queue/rate-windows.js";
import { isAway } from "../../servers/memberships.js";
import { limitsIn, loadServerSettings } from "../../servers/server-settings.js";
import { type Answer, type PlainAnswer, refuse, say, show } from "../answer.js";
import type { ChatContext, Control, Press } from "../command.js";
import { controlId, NO_SUCH_CHALLENGE } from "./render/wording.js";

// This file decides who may reach which challenge. Every id from a command, a button or a DM goes through it.

/** PostgreSQL's integer columns hold nothing larger. */
const MAX_NUMBER = 2 ** 31 - 1;
/** A DM's look-up takes from Discord's limit for the whole server, and an entry needs only one or two. */
export const MEMBER_CHECKS_PER_MINUTE = 20;

/** Only these subcommands and controls reach a draft, and only for a host. Each of them answers in private. */
const DRAFT_ACTIONS = [
  ...["show", "details", "reveal", "export", "delete", "edit"],
  ...["try", "submit", "entries", "verdict", "debug", "fault"],
];

export const SERVER_ONLY: PlainAnswer = say`That works only in a server.`;
export const NOT_A_HOST: PlainAnswer = say`That is for hosts: people with Manage Server, or with the role that \`/challenge hosts\` names.`;
const STILL_A_DRAFT = say`That is still a draft. \`/host queue\` shows when it opens.`;
const BLOCKED = say`That server's managers have blocked you from using me there.`;

export type ServerCaller = Caller & { readonly guildId: string };

/** Describes one use of a subcommand of `/challenge`, which is always in a server. */
export interface SubcommandCall {
  readonly context: ChatContext;
  readonly caller: ServerCaller;
  readonly options: ChatInputCommandInteraction["options"];
}

export type Subcommand = (call: SubcommandCall) => Promise<Answer>;

/**
 * Gives the time at which the caller's message or command reached Discord, however late the bot handles it. An edited
 * message counts from its edit, or an old message could be rewritten to win a tie or to beat a deadline.
 */
export function sentAtMs({ messageId, editedAtMs = 0 }: Caller): number {
  return Math.max(SnowflakeUtil.timestampFrom(messageId), editedAtMs);
}

export function isInServer(caller: Caller): caller is ServerCaller {
  return caller.guildId !== null;
}

export async function isHost({ db }: ChatContext, caller: Caller): Promise<boolean> {
  if (caller.guildId === null) return false;
  if (caller.canManageServer) return true;
  const roleId = await loadHostRole(db, caller.guildId);
  // The @everyone role has the server's own id, and Discord does not list it among a member's roles.
  return roleId !== undefined && (roleId === caller.guildId || caller.roleIds.includes(roleId));
}

export async function reachesDrafts(context: ChatContext, caller: Caller, action: string): Promise<boolean> {
  return DRAFT_ACTIONS.includes(action) && isHost(context, caller);
}

/** Wraps the handler of a subcommand or of a control, so that anyone but a host is turned away. */
export function forHosts<Call extends SubcommandCall | ChallengePress, Rest extends unknown[]>(
  handle: (call: Call, ...rest: Rest) => Promise<Answer>,
): (call: Call, ...rest: Rest) => Promise<Answer> {
  return async (call, ...rest) =>
    (await isHost(call.context, call.caller)) ? handle(call, ...rest) : NOT_A_HOST;
}

/**
 * Makes a subcommand about the challenge that its `challenge` option names. Without that option, it takes the only open
 * challenge, or the newest closed one if none is open or if `prefers` is `closed`.
 */
export function onChallenge(
  handle: (call: SubcommandCall, challenge: Challenge) => Promise<Answer>,
  prefers: "open" | "closed" = "open",
): Subcommand {
  return async (call) => {
    const { context, caller, options } = call;
    let name = options.getString("challenge");
    if (name === null) {
      const all = await listChallenges(context.db, caller.guildId);
      const preferred = all.filter(({ is_closed }) => is_closed === (prefers === "closed"));
      if (prefers === "open" && preferred.length > 1)
        return say`${preferred.length} challenges are open. Pick one in the \`challenge\` option.`;
      name = (preferred[0] ?? all[0])?.id ?? "";
    }
    const challenge = await findChallenge(context.db, caller.guildId, name);
    if (challenge !== undefined) return handle(call, challenge);
    const draft = (await isHost(context, caller))
      ? await findDraft(context.db, caller.guildId, name)
      : undefined;
    if (draft === undefined) return NO_SUCH_CHALLENGE;
    return DRAFT_ACTIONS.includes(options.getSubcommand()) ? handle(call, draft) : STILL_A_DRAFT;
  };
}

/**
 * Calls `handle` if the caller may reach the challenge. In a server, people reach only that server's challenges. In a
 * DM, they reach the challenges of every server that they are in and not blocked in, under that server's limits.
 */
export async function withChallenge(
  context: ChatContext,
  caller: Caller,
  id: string,
  handle: (context: ChatContext, challenge: Challenge) => Promise<Answer>,
  action = "",
): Promise<Answer> {
  const challenge = await loadChallenge(context.db, id);
  if (challenge === undefined) return NO_SUCH_CHALLENGE;
  if (challenge.is_draft && !(await reachesDrafts(context, caller, action))) return NO_SUCH_CHALLENGE;
  if (caller.guildId !== null)
    return challenge.guild_id === caller.guildId ? handle(context, challenge) : NO_SUCH_CHALLENGE;
  if (challenge.bot_id !== caller.botId) return NO_SUCH_CHALLENGE;
  if (await isAway(context.db, caller.botId, challenge.guild_id)) return NO_SUCH_CHALLENGE;
  const exhausted = await spend(
    context.db,
    perMinute(caller.authorId, "member-checks", MEMBER_CHECKS_PER_MINUTE),
  );
  if (exhausted !== undefined)
    return refuse(
      say`You have asked me about challenges too often. Try again ${timestamp(exhausted.retryAt, "R")}.`,
    );
  if (!(await context.outbox.isMember(challenge.guild_id, caller.authorId))) return NO_SUCH_CHALLENGE;
  const server = await loadServerSettings(context.db, challenge.guild_id);
  if (server.blocked_user_ids.includes(caller.authorId)) return BLOCKED;
  return handle({ ...context, limits: limitsIn(server, context.limits) }, challenge);
}

export interface ChallengePress extends Press {
  readonly context: ChatContext;
  /** The parts of the control's id after its name and any challenge id, followed by the values picked in a select. */
  readonly parts: readonly string[];
}

function partsOf({ argument, interaction }: Press): string[] {
  const picked = interaction.isStringSelectMenu() ? interaction.values : [];
  return [...(argument === "" && picked.length > 0 ? [] : argument.split(":")), ...picked];
}

/** Makes a control whose argument starts with a challenge's id. */
export function challengeControl(
  action: string,
  handle: (press: ChallengePress, challenge: Challenge) => Promise<Answer>,
): Control {
  return {
    name: controlId(action),
    handle(context, press): Promise<Answer> {
      const [id = "", ...parts] = partsOf(press);
      return withChallenge(
        context,
        press.caller,
        id,
        (serverContext, challenge) => handle({ ...press, context: serverContext, parts }, challenge),
        action,
      );
    },
  };
}

/** Makes a control that is about the whole server in which it is pressed. */
export function serverControl(
  action: string,
  handle: (press: ChallengePress, caller: ServerCaller) => Promise<Answer>,
): Control {
  return {
    name: controlId(action),
    handle: async (context, press) =>
      isInServer(press.caller)
        ? handle({ ...press, context, parts: partsOf(press) }, press.caller)
        : SERVER_ONLY,
  };
}

/** Rewrites the pressed message if it is private. Any press on a public message gets a new, private answer. */
export function inPlace({ interaction }: Press, draft: Draft): Answer {
  return show(draft, interaction.message?.flags.has(MessageFlags.Ephemeral) ? "update" : "private");
}

/** Reads a page's index or an entry's number. Anything else that a client sends counts as 0. */
export function toNumber(part: string | undefined): number {
  return /^\d+$/.test(part ?? "") ? Math.min(Number(part), MAX_NUMBER) : 0;
}
