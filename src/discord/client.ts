import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type APIGatewayBotInfo,
  type APIMessage,
  Client,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  type GuildMember,
  OAuth2Scopes,
  Options,
  Partials,
  PermissionFlagsBits,
  PermissionsBitField,
  Routes,
  Status,
  type User,
} from "discord.js";
import { codeOf, messageOf, UserError } from "../errors.js";
import type { Shards } from "../settings/shards.js";

const INTENTS = [GatewayIntentBits.Guilds, GatewayIntentBits.GuildMessages, GatewayIntentBits.DirectMessages];
const PERMISSIONS = [
  PermissionFlagsBits.ViewChannel,
  PermissionFlagsBits.SendMessages,
  PermissionFlagsBits.SendMessagesInThreads,
  PermissionFlagsBits.ReadMessageHistory,
  PermissionFlagsBits.AttachFiles,
  PermissionFlagsBits.EmbedLinks,
];
/** Per channel. The cache is read only for the message that a reply has just brought with it. */
const CACHED_MESSAGES = 10;
/** Each event brings its own people. Without this, the bot would keep everyone who ever spoke. */
const FORGET_PEOPLE = {
  interval: 30,
  filter:
    () =>
    ({ id, client }: User | GuildMember) =>
      id !== client.user.id,
};

/** A refusal at the gateway fails the login a moment before its close code says why. */
const CLOSE_CODE_WAIT_MS = 1000;
/** Enough to ride out a hiccup at start-up. After that, discord.js reconnects for as long as it takes. */
const MAX_LOGIN_RETRIES_PER_SHARD = 5;

const BAD_TOKEN =
  "Discord does not accept DISCORD_TOKEN, so reset the token on the developer portal's Bot page and copy it again.";

/** Message Content is not switched on for this application. */
export class IntentRefused extends UserError {}

/** This process's part of what Discord gives the whole bot. */
export interface ProcessShare {
  readonly shards?: Shards | undefined;
  readonly requestsPerSecond?: number | undefined;
}

export function createClient(
  apiUrl: string | undefined,
  canReadMessages = true,
  { shards, requestsPerSecond }: ProcessShare = {},
): Client {
  const client = new Client({
    intents: canReadMessages ? [...INTENTS, GatewayIntentBits.MessageContent] : INTENTS,
    // Without them, discord.js drops what happens in a DM or to a message that it has not seen before.
    partials: [Partials.Channel, Partials.Message],
    ...(shards === undefined ? { shards: "auto" } : { shards: shards.ids, shardCount: shards.count }),
    rest: {
      ...(apiUrl && { api: apiUrl }),
      ...(requestsPerSecond && { globalRequestsPerSecond: requestsPerSecond }),
    },
    makeCache: Options.cacheWithLimits({
      ...Options.DefaultMakeCacheSettings,
      MessageManager: CACHED_MESSAGES,
    }),
    sweepers: { ...Options.DefaultSweeperSettings, users: FORGET_PEOPLE, guildMembers: FORGET_PEOPLE },
  });
  // discord.js leaves a cached message in its old place, where the reply to it could be what pushes it out.
  for (const event of [GatewayDispatchEvents.MessageCreate, GatewayDispatchEvents.MessageUpdate]) {
    client.ws.on(event, ({ channel_id: channelId, referenced_message: repliedTo }: APIMessage) => {
      const channel = client.channels.cache.get(channelId);
      if (repliedTo && channel?.isTextBased()) channel.messages.cache.delete(repliedTo.id);
    });
  }
  return client;
}

/** Rejects, with what to fix, when the gateway closes in a way that discord.js will not recover from. */
function whenDisconnected(client: Client): Promise<never> {
  return new Promise((_, reject) => {
    client.once(Events.ShardDisconnect, ({ code }) => reject(explainClose(code)));
  });
}

function explainClose(code: number): UserError {
  if (code === GatewayCloseCodes.AuthenticationFailed) return new UserError(BAD_TOKEN);
  if (code === GatewayCloseCodes.DisallowedIntents)
    return new IntentRefused(
      "Message Content Intent was switched off, so start Tarpit again to run without it.",
    );
  if (code === GatewayCloseCodes.ShardingRequired)
    return new UserError("The bot is in too many servers for its shards, so raise TARPIT_SHARD_COUNT.");
  return new UserError(`Discord closed the connection for good, with code ${code}.`);
}

export interface Connection {
  readonly ready: Client<true>;
  readonly disconnected: Promise<never>;
}

export async function logIn(client: Client, token: string): Promise<Connection> {
  const disconnected = whenDisconnected(client);
  const ready = once(client, Events.ClientReady);
  const login = client.login(token).catch(async (error: unknown) => {
    if (codeOf(error) === DiscordjsErrorCodes.TokenInvalid) throw new UserError(BAD_TOKEN);
    await sleep(CLOSE_CODE_WAIT_MS);
    throw unreachable(messageOf(error));
  });
  const [[readyClient]] = await Promise.race([Promise.all([ready, login]), disconnected, whenStuck(client)]);
  return { ready: readyClient, disconnected };
}

/** discord.js would retry an unreachable gateway for ever, in silence. */
function whenStuck(client: Client): Promise<never> {
  return new Promise((_, reject) => {
    let retries = 0;
    client.on(Events.ShardReconnecting, () => {
      if (++retries > MAX_LOGIN_RETRIES_PER_SHARD * client.ws.shards.size)
        reject(unreachable("its gateway does not answer"));
    });
  });
}

function unreachable(cause: string): UserError {
  return new UserError(`Cannot log in to Discord (${cause}), so check the network and DISCORD_API_URL.`);
}

/** `Client.isReady` stays true while a shard reconnects. */
export function isConnected(client: Client): boolean {
  return client.ws.shards.every(({ status }) => status === Status.Ready);
}

/** discord.js's own `generateInvite` would point at `DISCORD_API_URL`, which may be a proxy. */
export function inviteLink(applicationId: string): string {
  const query = new URLSearchParams({
    client_id: applicationId,
    scope: `${OAuth2Scopes.Bot} ${OAuth2Scopes.ApplicationsCommands}`,
    permissions: String(PermissionsBitField.resolve(PERMISSIONS)),
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}

/**
 * Discord allows 1,000 logins a day, one for each shard, and resets the token of a bot that makes more. Its own
 * count covers every process and whatever restarts them. Once half are gone, the rest are spread over the day.
 */
export function loginDelayMs(info: APIGatewayBotInfo, shardCount = info.shards): number {
  const { total, remaining, reset_after: resetAfterMs } = info.session_start_limit;
  const startsLeft = Math.floor(remaining / shardCount);
  // With too few left, discord.js refuses to log in and says until when.
  if (2 * remaining >= total || startsLeft === 0) return 0;
  return Math.ceil(resetAfterMs / startsLeft);
}

/** If Discord cannot be asked, the login that follows fails too, and explains why. */
export function askLoginDelayMs(client: Client, token: string, shardCount?: number): Promise<number> {
  return client.rest
    .setToken(token)
    .get(Routes.gatewayBot())
    .then((info) => loginDelayMs(info as APIGatewayBotInfo, shardCount))
    .catch(() => 0);
}
