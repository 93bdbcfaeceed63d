import { ChannelType, Routes } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { botLacks, openChannel, startStandIn } from "../support/discord.js";
import { startPlainBot } from "../support/plain-bot.js";

const standIn = await startStandIn({ expectsBadRequests: true });
const { client } = await startPlainBot(standIn);

async function read({ channel }, query = {}) {
  const page = await client.rest.get(Routes.channelMessages(channel.id), {
    query: new URLSearchParams(query),
  });
  return page.map(({ content }) => content).join("");
}

test("history comes newest first, in pages next to a message or at the end", async () => {
  const place = openChannel(standIn);
  const [a, , , d] = [..."abcd"].map((text) => place.author.say(text));
  expect(await read(place, { limit: 2 })).toBe("dc");
  expect(await read(place, { limit: 2, before: d.id })).toBe("cb");
  expect(await read(place, { limit: 2, after: a.id })).toBe("cb");
  await expect(read(place, { limit: 101 })).rejects.toMatchObject({ code: 50035 });
});

test("history is empty without its permission, and refused in a private thread until the bot is added", async () => {
  const unreadable = openChannel(standIn, botLacks("ReadMessageHistory"));
  const thread = openChannel(standIn, { type: ChannelType.PrivateThread });
  for (const { author } of [unreadable, thread]) author.say("a");
  expect(await read(unreadable)).toBe("");
  await expect(read(thread)).rejects.toMatchObject({ status: 403, code: 50001 });
  thread.setBotJoined(true);
  expect(await read(thread)).toBe("a");
});
