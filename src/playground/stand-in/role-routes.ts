import { PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { type Context, Hono } from "hono";
import { ApiError } from "./api-error.js";
import { isThread } from "./channel.js";
import type { Chat } from "./chat.js";
import { type Guild, permissionsOf, positionOf, roleIdsOf } from "./guilds.js";
import { BOT } from "./ids.js";
import type { User } from "./model.js";
import type { WithBody } from "./requests.js";
import { wireChannel, wireMember, wireRole } from "./wire.js";

const MEMBER = "/guilds/:guild/members/:user";
const MEMBER_ROLE = `${MEMBER}/roles/:role`;

/** These routes say what a server's roles allow and who has them, and change who has one. */
export function roleRoutes(chat: Chat): Hono<WithBody> {
  const routes = new Hono<WithBody>();

  function botGuild(id: string): Guild {
    const guild = chat.guilds.get(id);
    if (guild.botState === "absent") throw new ApiError(404, RESTJSONErrorCodes.UnknownGuild);
    return guild;
  }

  function memberOf(guild: Guild, userId: string): User {
    const user = chat.user(userId);
    if (guild.outsiderIds.has(user.id)) throw new ApiError(404, RESTJSONErrorCodes.UnknownMember);
    return user;
  }

  function changeRole(context: Context<WithBody, typeof MEMBER_ROLE>): Response {
    const guild = botGuild(context.req.param("guild"));
    const user = memberOf(guild, context.req.param("user"));
    const role = guild.roles.get(context.req.param("role"));
    if (role === undefined || role.id === guild.id) throw new ApiError(404, RESTJSONErrorCodes.UnknownRole);
    const botRoles = roleIdsOf(guild, BOT).flatMap((id) => guild.roles.get(id) ?? []);
    const isBelow = botRoles.some((own) => positionOf(own, guild) > positionOf(role, guild));
    if (!(permissionsOf(guild, BOT) & PermissionFlagsBits.ManageRoles) || !isBelow || role.manager)
      throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
    const others = roleIdsOf(guild, user).filter((id) => id !== role.id);
    chat.guilds.setMemberRoles(guild, user.id, context.req.method === "PUT" ? [...others, role.id] : others);
    return context.body(null, 204);
  }

  routes.get("/guilds/:guild/roles", (context) => {
    const guild = botGuild(context.req.param("guild"));
    return context.json([...guild.roles.values()].map((role) => wireRole(role, guild)));
  });

  routes.get("/guilds/:guild/channels", (context) => {
    const { id } = botGuild(context.req.param("guild"));
    const channels = [...chat.channels.values()].filter(
      ({ guildId, type }) => guildId === id && !isThread(type),
    );
    return context.json(channels.map(wireChannel));
  });

  routes.get(MEMBER, (context) => {
    const guild = botGuild(context.req.param("guild"));
    return context.json(wireMember(memberOf(guild, context.req.param("user")), guild));
  });

  routes.put(MEMBER_ROLE, changeRole).delete(MEMBER_ROLE, changeRole);
  return routes;
}
