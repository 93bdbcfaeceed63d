import { ChannelType, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { botPermissionsIn, memberPermissionsIn } from "../../src/discord/permissions.js";
import { BOT, nextId } from "../../src/playground/stand-in/ids.js";
import { wireMember } from "../../src/playground/stand-in/wire.js";
import { botLacks, openChannel, openDm, openServer, startStandIn } from "../support/discord.js";
import { startPlainBot } from "../support/plain-bot.js";

const { Administrator, ManageMessages, ManageThreads, SendMessages } = PermissionFlagsBits;
const READING = ["ViewChannel", "ReadMessageHistory"];
const EVERYTHING = [...READING, "SendMessages", "AttachFiles"];

const standIn = await startStandIn();
const bot = await startPlainBot(standIn);

/** Waits for all earlier events, and then lists which of the permissions that matter the bot has. */
async function allowedIn({ channel }) {
  await bot.packet("MESSAGE_CREATE", openChannel(standIn).author.say("sync"));
  const permissions = botPermissionsIn(bot.client, channel.id);
  return permissions && EVERYTHING.filter((name) => permissions.has(PermissionFlagsBits[name], false));
}

const thread = (fields) => ({ type: ChannelType.PublicThread, ...fields });
const moderating = { botPermissions: botLacks().botPermissions | ManageThreads };

test.each([
  ["a channel", {}, EVERYTHING],
  ["a hidden channel", botLacks("ViewChannel"), []],
  ["a read-only channel", botLacks("SendMessages"), READING],
  ["a thread of a read-only channel", thread(botLacks("SendMessages")), EVERYTHING],
  ["a read-only thread", thread(botLacks("SendMessagesInThreads")), READING],
  ["an archived thread", thread({ threadState: "archived" }), EVERYTHING],
  ["a locked thread", thread({ threadState: "locked" }), READING],
  ["a locked thread that it moderates", thread({ threadState: "locked", ...moderating }), EVERYTHING],
  ["a private thread that it is in", { type: ChannelType.PrivateThread, hasBotJoined: true }, EVERYTHING],
  ["a private thread that it was never told of", { type: ChannelType.PrivateThread }, undefined],
])("what the bot may do in %s", async (_name, fields, expected) => {
  expect(await allowedIn(openChannel(standIn, fields))).toEqual(expected);
});

test("nothing is known of a DM, or of a server during its outage", async () => {
  const server = openServer(standIn);
  const place = server.openChannel();
  server.setBotState("unavailable");
  expect(await allowedIn(place)).toBeUndefined();
  expect(await allowedIn(openDm(standIn, place.author))).toBeUndefined();
});

test("a timeout leaves only reading, until it ends or the bot is an administrator", async () => {
  const { guild, openChannel: open } = openServer(standIn);
  const place = open();
  function timeOut(ms, extraRoleIds = []) {
    const member = wireMember(BOT, guild);
    const until = new Date(Date.now() + ms).toISOString();
    const update = {
      ...member,
      roles: [...member.roles, ...extraRoleIds],
      communication_disabled_until: until,
    };
    standIn.gateway.dispatch("GUILD_MEMBER_UPDATE", { ...update, guild_id: guild.id }, guild.id);
    return allowedIn(place);
  }
  expect(await timeOut(600_000)).toEqual(READING);
  expect(await timeOut(-1000)).toEqual(EVERYTHING);
  expect(await timeOut(600_000, [place.addRole("admin", ["Administrator"]).id])).toEqual(EVERYTHING);
});

test("a member's own overwrite beats their roles', where allowing beats denying, and theirs beat everyone's", async () => {
  const place = openServer(standIn).openChannel();
  const { id, guildId } = place.channel;
  const [allowed, denied, admin] = [[], [], ["Administrator"]].map(
    (names) => place.addRole("role", names).id,
  );
  const mutedId = nextId();
  const overwrite = (target, type, allow, deny) => ({
    id: target,
    type,
    allow: String(allow),
    deny: String(deny),
  });
  const overwrites = [
    overwrite(guildId, OverwriteType.Role, ManageMessages, SendMessages),
    overwrite(allowed, OverwriteType.Role, SendMessages, 0n),
    overwrite(denied, OverwriteType.Role, 0n, SendMessages | ManageMessages),
    overwrite(mutedId, OverwriteType.Member, 0n, SendMessages),
  ];
  const update = { id, type: ChannelType.GuildText, guild_id: guildId, permission_overwrites: overwrites };
  standIn.gateway.dispatch("CHANNEL_UPDATE", update, guildId);
  await allowedIn(place);
  const bitsOf = (roleIds, memberId = nextId()) =>
    memberPermissionsIn(bot.client, id, { id: memberId, roleIds }).bitfield &
    (SendMessages | ManageMessages | Administrator);
  expect(bitsOf([])).toBe(ManageMessages);
  expect(bitsOf([allowed, denied])).toBe(SendMessages);
  expect(bitsOf([allowed], mutedId)).toBe(ManageMessages);
  expect(bitsOf([admin, denied], mutedId)).toBe(SendMessages | ManageMessages | Administrator);
});
