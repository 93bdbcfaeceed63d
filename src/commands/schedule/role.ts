// A server may name one role, which people take and drop by themselves, and which the bot pings.
import type { APIButtonComponent } from "discord.js";
import { loadHostRole } from "../../challenges/hosts.js";
import { alertHosts, loadSchedule, updateSchedule } from "../../challenges/schedule/schedules.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { type RoleFacts, type RoleInServer, readRole, type Unfitness } from "../../discord/roles.js";
import { transact } from "../../queue/context.js";
import { perMinute, spend } from "../../queue/rate-windows.js";
import { plain, say } from "../answer.js";
import { inPlace, type ServerCaller, serverControl } from "../challenges/access.js";
import { controlId } from "../challenges/render/wording.js";
import type { ChatContext, Control } from "../command.js";

/** Each change costs four requests from the server's share of Discord's limits. */
export const ROLE_CHANGES_PER_MINUTE = 4;

const UNFITNESS: Readonly<Record<Unfitness, Markdown>> = {
  everyone: markdown`Nobody can opt out of everyone.`,
  managed: markdown`Discord or another app decides who has that role.`,
  has_permissions: markdown`That role has permissions that other members lack.`,
  has_overwrites: markdown`That role changes what its members may do in a channel.`,
};
const OBSTACLES: Readonly<Record<NonNullable<RoleFacts["obstacle"]>, Markdown>> = {
  no_permission: markdown`I cannot give it or take it away without the Manage Roles permission.`,
  too_high: markdown`I cannot give it or take it away until my own role is above it in the server's list of roles.`,
};

export interface RoleCheck {
  /** Why the role may not be used at all. */
  readonly refusal?: Markdown;
  /** Why people cannot get the role from the bot. It can be pinged all the same. */
  readonly obstacle?: Markdown | undefined;
  readonly isSilent?: boolean;
}

/** A role can gain a power at any time, so it is checked when it is named and each time that someone asks for it. */
export async function checkRole({ db, outbox }: ChatContext, role: RoleInServer): Promise<RoleCheck> {
  const facts = await readRole(outbox, role);
  if (facts.kind === "deleted") return { refusal: markdown`That role has been deleted.` };
  if (facts.kind !== "role") return { refusal: markdown`Discord would not tell me about that role.` };
  if (facts.unfitness !== undefined) return { refusal: UNFITNESS[facts.unfitness] };
  if ((await loadHostRole(db, role.guildId)) === role.roleId)
    return { refusal: markdown`That role makes its members hosts.` };
  return { obstacle: facts.obstacle && OBSTACLES[facts.obstacle], isSilent: !facts.isPingable };
}

/** Gives the role to ping in a server, if it has one. The hosts are told if the ping will reach nobody. */
export async function findRoleToPing(
  context: ChatContext,
  botId: string,
  guildId: string,
): Promise<string | undefined> {
  const roleId = (await loadSchedule(context.db, guildId))?.role_id;
  if (!roleId) return undefined;
  const facts = await readRole(context.outbox, { botId, guildId, roleId });
  if (facts.kind === "unknown" || (facts.kind === "role" && facts.isPingable)) return roleId;
  const isDeleted = facts.kind === "deleted";
  await transact(context, async (db, afterwards) => {
    if (isDeleted)
      await updateSchedule(db, guildId, { role_id: (row) => row.fn("nullif", ["role_id", row.val(roleId)]) });
    await alertHosts(db, guildId, isDeleted ? "role_deleted" : "role_silent", afterwards);
  });
  return isDeleted ? undefined : roleId;
}

/** The answer is a new message, so that the one with this button stays. */
export function notifyButton(): APIButtonComponent {
  return button("Notify me", controlId("notify"));
}

/** The role is always the one that the server has named. No id from a client ever chooses it. */
export async function setNotified(
  context: ChatContext,
  caller: ServerCaller,
  isWanted: boolean,
): Promise<Draft> {
  const { botId, guildId, authorId } = caller;
  const roleId = (await loadSchedule(context.db, guildId))?.role_id;
  if (!roleId)
    return say`This server has no role for pings. A manager can name one with \`/host announcements\`.`;
  const role = mention("@&", roleId);
  if (caller.roleIds.includes(roleId) !== isWanted) {
    const exhausted = await spend(context.db, perMinute(authorId, "role-changes", ROLE_CHANGES_PER_MINUTE));
    if (exhausted !== undefined)
      return say`You have changed that too often. Try again ${timestamp(exhausted.retryAt, "R")}.`;
    const { refusal, obstacle = refusal } = await checkRole(context, { botId, guildId, roleId });
    if (obstacle !== undefined) return say`I left ${role} as it was. ${obstacle} Please tell a manager.`;
    if (!(await context.outbox.setRole(guildId, authorId, roleId, isWanted)))
      return say`Discord would not let me change who has ${role}. Please tell a manager.`;
  }
  if (!isWanted)
    return {
      ...say`🔕 You do not have ${role}, so I will not ping you.`,
      buttons: [button("Notify me", controlId("notify", "on"))],
    };
  return {
    ...say`🔔 You have ${role}. I ping it when a challenge opens, before its deadline, and with its results.`,
    buttons: [button("Stop pinging me", controlId("notify", "off"))],
  };
}

export const notifyControl: Control = serverControl("notify", async (press, caller) => {
  const draft = await setNotified(press.context, caller, press.parts[0] !== "off");
  return press.argument === "" ? plain(draft) : inPlace(press, draft);
});
