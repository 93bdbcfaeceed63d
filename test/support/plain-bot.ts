import { once } from "node:events";
import { Client, Events, GatewayIntentBits, Partials, Routes } from "discord.js";
import { atEndOfFile } from "./cleanup.js";
import { until } from "./wait.js";

const { Guilds, GuildMessages, DirectMessages, MessageContent } = GatewayIntentBits;
export const UNPRIVILEGED_INTENTS = [Guilds, GuildMessages, DirectMessages];

/** Starts a discord.js client that does nothing by itself, so that a test can play the bot's side. */
export async function startPlainBot(standIn, { commands = [], ...options } = {}) {
  const client = new Client({
    intents: [...UNPRIVILEGED_INTENTS, MessageContent],
    partials: [Partials.Channel, Partials.Message],
    rest: { api: standIn.apiUrl, retries: 0 },
    ...options,
  });
  atEndOfFile(() => client.destroy());
  const packets = [];
  client.on(Events.Raw, (packet) => packets.push(packet));
  await Promise.all([once(client, Events.ClientReady), client.login(standIn.token)]);
  await client.rest.put(Routes.applicationCommands(client.application.id), { body: commands });

  return {
    client,
    packets,
    /** Resolves to the first argument of the next such event. */
    next: async (event) => (await once(client, event))[0],
    /** Resolves to the data of the gateway event about a message or a server, whenever it came. */
    packet: (name, { id }) => until(() => packets.find(({ t, d }) => t === name && d.id === id)?.d),
    /** Lets a person act and the bot answer. Returns what the person got, and the bot's interaction. */
    async exchange(act, answer) {
      const arrived = once(client, Events.InteractionCreate);
      const result = act();
      const [interaction] = await arrived;
      const response = await answer(interaction);
      return { result: await result, interaction, response };
    },
  };
}
