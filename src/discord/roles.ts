// Roles are read from Discord each time, since a stale answer could hand out a power, and the bot caches little of them.
import {
  type APIGuildMember,
  type APIOverwrite,
  type APIRole,
  PermissionFlagsBits,
  Routes,
} from "discord.js";
import { isLater } from "../caller.js";
import type { Outbox } from "./outbox.js";

const { Administrator, ManageRoles, MentionEveryone } = PermissionFlagsBits;

export interface RoleInServer {
  readonly botId: string;
  readonly guildId: string;
  readonly roleId: string;
}

/** These make a role unfit for people to take and drop by themselves. */
export type Unfitness = "everyone" | "managed" | "has_permissions" | "has_overwrites";

export interface RoleFacts {
  readonly kind: "role";
  readonly unfitness: Unfitness | undefined;
  /** What keeps the bot from giving the role. */
  readonly obstacle: "no_permission" | "too_high" | undefined;
  readonly isPingable: boolean;
}

/** A role is `unknown` if Discord would not say. */
export async function readRole(
  outbox: Outbox,
  { botId, guildId, roleId }: RoleInServer,
): Promise<RoleFacts | { readonly kind: "deleted" | "unknown" }> {
  const roles = (await outbox.read(Routes.guildRoles(guildId))) as APIRole[] | undefined;
  const role = roles?.find(({ id }) => id === roleId);
  if (roles === undefined || role === undefined) return { kind: roles ? "deleted" : "unknown" };
  const bot = (await outbox.read(Routes.guildMember(guildId, botId))) as APIGuildMember | undefined;
  const channels = (await outbox.read(Routes.guildChannels(guildId))) as Overwritten[] | undefined;
  if (bot === undefined || channels === undefined) return { kind: "unknown" };
  // The @everyone role has the server's own id.
  const botRoles = roles.filter(({ id }) => id === guildId || bot.roles.includes(id));
  const botMay = (permission: bigint): boolean =>
    botRoles.some(({ permissions }) => BigInt(permissions) & (permission | Administrator));
  const hierarchy = botRoles.some((own) => isAbove(own, role)) ? undefined : "too_high";
  const everyone = BigInt(roles.find(({ id }) => id === guildId)?.permissions ?? 0);
  return {
    kind: "role",
    unfitness: roleId === guildId ? "everyone" : findUnfitness(role, everyone, channels),
    obstacle: botMay(ManageRoles) ? hierarchy : "no_permission",
    isPingable: role.mentionable || botMay(MentionEveryone),
  };
}

interface Overwritten {
  readonly permission_overwrites?: readonly APIOverwrite[];
}

function findUnfitness(
  role: APIRole,
  everyone: bigint,
  channels: readonly Overwritten[],
): Unfitness | undefined {
  if (role.managed) return "managed";
  if (BigInt(role.permissions) & ~everyone) return "has_permissions";
  // A role that only denies counts too, or a muted person could drop the role that mutes them.
  const overwrites = channels.flatMap(({ permission_overwrites = [] }) => permission_overwrites);
  const isOverwritten = overwrites.some(
    ({ id, allow, deny }) => id === role.id && BigInt(allow) | BigInt(deny),
  );
  return isOverwritten ? "has_overwrites" : undefined;
}

/** Of two roles at one position, the older is the higher. */
function isAbove(role: APIRole, other: APIRole): boolean {
  return role.position === other.position ? isLater(other.id, role.id) : role.position > other.position;
}
