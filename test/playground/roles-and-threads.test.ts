import { join } from "node:path";
import { ChannelType, PermissionFlagsBits, REST, Routes } from "discord.js";
import { expect, test } from "vitest";
import { createLog } from "../../src/log.js";
import { keepHistory } from "../../src/playground/history.js";
import { pageRoutes } from "../../src/playground/page-routes.js";
import { CHANNEL_ID, HOST, listPeople } from "../../src/playground/scene.js";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { GUILD_ID } from "../../src/playground/stand-in/ids.js";
import { openServer, startStandIn } from "../support/discord.js";
import { botRoleIn } from "../support/roles.js";
import { scratchFolder } from "../support/scratch.js";

const { CreatePublicThreads, ManageRoles, MentionEveryone } = PermissionFlagsBits;
const restOf = ({ apiUrl, token }) => new REST({ api: apiUrl, retries: 0 }).setToken(token);
const codeOf = (request) =>
  request.then(
    () => "done",
    ({ code }) => code,
  );
const standIn = await startStandIn();
const rest = restOf(standIn);
const { guilds } = standIn.chat;

test.each([
  ["a lower role", ManageRoles, {}, "done"],
  ["a role, without Manage Roles", 0n, {}, 50013],
  ["a role as high as its own", ManageRoles, { position: 2 }, 50013],
  ["a managed role", ManageRoles, { manager: "boosts" }, 50013],
])("the bot gives %s", async (_name, permissions, fields, expected) => {
  const server = openServer(standIn);
  const { guild } = server;
  guilds.changeRole(guild, botRoleIn(server), { permissions });
  const [{ author }, role] = [server.openChannel(), guilds.addRole(guild, fields)];
  expect(await codeOf(rest.put(Routes.guildMemberRole(guild.id, author.id, role.id)))).toBe(expected);
  expect(guild.memberRoles.get(author.id)).toEqual(expected === "done" ? [role.id] : undefined);
});

test.each([
  [true, 0n, 1],
  [false, 0n, 0],
  [false, MentionEveryone, 1],
])(
  "a role that is mentionable: %s, with the further permissions %s, gets %s pings",
  async (isMentionable, more, count) => {
    const server = openServer(standIn);
    const { channel } = server.openChannel({ botPermissions: INVITED_PERMISSIONS | more });
    const { id } = guilds.addRole(server.guild, { isMentionable });
    const body = { content: `<@&${id}>`, allowed_mentions: { roles: [id] } };
    expect((await rest.post(Routes.channelMessages(channel.id), { body })).mention_roles).toHaveLength(count);
  },
);

test.each([
  ["once from a message", CreatePublicThreads, ChannelType.GuildText, ["done", 160004]],
  ["only with the permission", 0n, ChannelType.GuildText, [50013, 50013]],
  ["not within a thread", CreatePublicThreads, ChannelType.PublicThread, [50024, 50024]],
])("a thread starts %s", async (_name, more, type, expected) => {
  const { channel, author } = openServer(standIn).openChannel({
    type,
    botPermissions: INVITED_PERMISSIONS | more,
  });
  const route = Routes.threads(channel.id, author.say("hello").id);
  const start = () => codeOf(rest.post(route, { body: { name: "a" } }));
  expect([await start(), await start()]).toEqual(expected);
});

test("the playground keeps people's roles and the bot's threads across a restart", async () => {
  const folder = join(scratchFolder(), "data");
  async function start() {
    const playground = await startStandIn();
    keepHistory(playground.chat, folder, createLog("test", "silent"));
    pageRoutes(playground, CHANNEL_ID);
    return playground;
  }
  const first = await start();
  const golfers = [...first.chat.guilds.get(GUILD_ID).roles.values()].find(({ name }) => name === "Golfers");
  const { id } = first.chat.say(HOST, CHANNEL_ID, "hello");
  await restOf(first).put(Routes.guildMemberRole(GUILD_ID, HOST.id, golfers.id));
  await restOf(first).post(Routes.threads(CHANNEL_ID, id), { body: { name: "Talk" } });
  await start();
  const { chat } = await start();
  expect([listPeople(chat)[0].about, chat.channel(id).name]).toEqual([
    "Manages the server · Golfers",
    "Talk",
  ]);
});
