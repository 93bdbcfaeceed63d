import { PermissionFlagsBits } from "discord-api-types/v10";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";

export const botRoleIn = ({ guild }) => [...guild.roles.values()].find(({ manager }) => manager === "bot");

/** Gives the bot, in a course, the two permissions that an older installation lacks. */
export function allowRolesAndThreads({ chat }, course) {
  const { ManageRoles, CreatePublicThreads } = PermissionFlagsBits;
  const permissions = INVITED_PERMISSIONS | ManageRoles;
  chat.guilds.changeRole(course.server.guild, botRoleIn(course.server), { permissions });
  course.change({ botPermissions: INVITED_PERMISSIONS | CreatePublicThreads });
}
