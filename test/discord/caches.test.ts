import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ChannelType, Events, PermissionFlagsBits } from "discord.js";
import { expect, test } from "vitest";
import { createClient, logIn } from "../../src/discord/client.js";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { atEndOfFile } from "../support/cleanup.js";
import { botLacks, openChannel, openDm, openServer, startStandIn } from "../support/discord.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const early = openChannel(standIn, { name: "secret", ...botLacks("AttachFiles") });
const client = createClient(standIn.apiUrl);
atEndOfFile(() => client.destroy());
await logIn(client, standIn.token);

const heardIds = new Set();
client.on(Events.Raw, ({ d }) => heardIds.add(d.id));

async function heard({ id }) {
  await until(() => heardIds.has(id));
  await nextTurn();
}

test("a message, its author and what it replies to are there for its event, and are then forgotten", async () => {
  const { host, other, channel } = openChannel(standIn);
  const question = other.say("a question");
  await heard(question);
  const read = new Promise((resolve) =>
    client.once(Events.MessageCreate, ({ channel: here, member }) =>
      resolve([
        here.messages.cache.get(question.id).content,
        here.permissionsFor(member).has(PermissionFlagsBits.ManageMessages),
      ]),
    ),
  );
  await heard(host.say("an answer", question));
  expect(await read).toEqual(["a question", true]);

  const { messages, guild } = client.channels.cache.get(channel.id);
  expect(messages.cache.size).toBe(0);
  expect([...client.users.cache.keys(), ...guild.members.cache.keys()]).toEqual([BOT.id, BOT.id]);
});

test("a DM leaves nothing behind", async () => {
  const { author, channel } = openDm(standIn, early.author);
  await heard(author.say("hello"));
  expect([client.channels.cache.has(channel.id), client.users.cache.has(author.id)]).toEqual([false, false]);
});

test("places keep their permissions, and lose their names", async () => {
  const late = openChannel(standIn, {
    type: ChannelType.PublicThread,
    parentId: early.channel.id,
    name: "secret",
  });
  const thread = await until(() => client.channels.cache.get(late.channel.id));
  const { guild, parent } = thread;
  const { AttachFiles, SendMessagesInThreads } = PermissionFlagsBits;
  expect(thread.permissionsFor(guild.members.me).missing([AttachFiles, SendMessagesInThreads])).toEqual([
    "AttachFiles",
  ]);
  const role = guild.roles.botRoleFor(client.user);
  expect([guild, parent, thread, role].map(({ name }) => name ?? "")).toEqual(["", "", "", ""]);
});

test("places that went away while the bot had no session are forgotten", async () => {
  const server = openServer(standIn);
  const [inServer, deleted] = [server.openChannel(), openChannel(standIn)].map(({ channel }) => channel);
  await until(() => client.channels.cache.has(deleted.id));
  const back = once(client, Events.ShardReady);
  standIn.gateway.dropSockets({ canResume: false });
  server.setBotState("absent");
  standIn.chat.deleteChannel(deleted);
  await back;
  expect([inServer, deleted, early.channel].map(({ id }) => client.channels.cache.has(id))).toEqual([
    false,
    false,
    true,
  ]);
  expect(client.guilds.cache.has(server.guild.id)).toBe(false);
});
