import { EventEmitter } from "node:events";
import { PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError } from "./api-error.js";
import { INVITED_PERMISSIONS } from "./channel.js";
import { BOT, BOT_ROLE_ID, GUILD_ID, nextId } from "./ids.js";
import type { User } from "./model.js";

export const EVERYONE_PERMISSIONS: bigint =
  INVITED_PERMISSIONS | PermissionFlagsBits.UseApplicationCommands | PermissionFlagsBits.UseExternalApps;
const ALL_PERMISSIONS = Object.values(PermissionFlagsBits).reduce((all, bit) => all | bit);

export interface Role {
  readonly id: string;
  readonly name: string;
  readonly permissions: bigint;
  /** A role is at position 1 unless it says otherwise, and the bot's own is at 2. */
  readonly position?: number;
  readonly isMentionable?: boolean;
  /** An app or Discord itself decides who has a managed role. */
  readonly manager?: "bot" | "boosts";
}

/** Where the bot is `absent`, people can still use it as an app installed on their accounts. */
export type BotState = "member" | "absent" | "unavailable";

export interface Guild {
  readonly id: string;
  readonly name: string;
  botState: BotState;
  /** The server added the app by a link without the `bot` scope, so it has the commands while the bot is absent. */
  readonly hasCommands?: boolean;
  /** The role whose id is the server's own is @everyone. */
  readonly roles: Map<string, Role>;
  /** This maps a user's id to the ids of that user's roles. */
  readonly memberRoles: Map<string, readonly string[]>;
  /** Every user who is not listed here is a member of the server. */
  readonly outsiderIds: Set<string>;
}

export interface GuildFields {
  readonly id?: string;
  readonly name?: string;
  readonly botState?: BotState;
  readonly hasCommands?: boolean;
  readonly everyonePermissions?: bigint;
}

export function createGuild(fields: GuildFields = {}): Guild {
  const { id = nextId(), name = "Playground", botState = "member" } = fields;
  const botRoleId = id === GUILD_ID ? BOT_ROLE_ID : nextId();
  const roles: Role[] = [
    { id, name: "@everyone", permissions: fields.everyonePermissions ?? EVERYONE_PERMISSIONS },
    { id: botRoleId, name: BOT.name, permissions: INVITED_PERMISSIONS, position: 2, manager: "bot" },
  ];
  return {
    id,
    name,
    botState,
    hasCommands: fields.hasCommands,
    roles: new Map(roles.map((role) => [role.id, role])),
    memberRoles: new Map([[BOT.id, [botRoleId]]]),
    outsiderIds: new Set(),
  };
}

export function roleIdsOf(guild: Guild, user: User): readonly string[] {
  return guild.memberRoles.get(user.id) ?? [];
}

export function positionOf({ id, position = 1 }: Role, guild: Guild): number {
  return id === guild.id ? 0 : position;
}

export function permissionsOf(guild: Guild, user: User): bigint {
  const granted = [guild.id, ...roleIdsOf(guild, user)].reduce(
    (all, id) => all | (guild.roles.get(id)?.permissions ?? 0n),
    0n,
  );
  return granted & PermissionFlagsBits.Administrator ? ALL_PERMISSIONS : granted;
}

interface GuildEvents {
  botState: [Guild];
  role: [Guild, Role];
  roleChanged: [Guild, Role];
  roleDeleted: [Guild, Role];
  memberRoles: [Guild, userId: string];
}

/** Holds the servers. The server with the id `GUILD_ID` always exists. */
export class Guilds extends EventEmitter<GuildEvents> {
  readonly all = new Map<string, Guild>([[GUILD_ID, createGuild({ id: GUILD_ID })]]);

  add(fields?: GuildFields): Guild {
    const guild = createGuild(fields);
    this.all.set(guild.id, guild);
    if (guild.botState === "member") this.emit("botState", guild);
    return guild;
  }

  get(id: string): Guild {
    const guild = this.all.get(id);
    if (guild === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownGuild);
    return guild;
  }

  /** Adds the bot, removes it, or starts an outage. */
  setBotState(guild: Guild, botState: BotState): void {
    guild.botState = botState;
    this.emit("botState", guild);
  }

  addRole(guild: Guild, fields: Partial<Role>): Role {
    const role = { id: nextId(), name: "role", permissions: 0n, isMentionable: true, ...fields };
    guild.roles.set(role.id, role);
    this.emit("role", guild, role);
    return role;
  }

  changeRole(guild: Guild, role: Role, changes: Partial<Omit<Role, "id">>): Role {
    const changed = { ...role, ...guild.roles.get(role.id), ...changes };
    guild.roles.set(role.id, changed);
    this.emit("roleChanged", guild, changed);
    return changed;
  }

  deleteRole(guild: Guild, role: Role): void {
    guild.roles.delete(role.id);
    for (const [userId, roleIds] of guild.memberRoles)
      guild.memberRoles.set(
        userId,
        roleIds.filter((id) => id !== role.id),
      );
    this.emit("roleDeleted", guild, role);
  }

  setMemberRoles(guild: Guild, userId: string, roleIds: readonly string[]): void {
    guild.memberRoles.set(userId, roleIds);
    this.emit("memberRoles", guild, userId);
  }
}
