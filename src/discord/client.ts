import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import {
  ActivityType,
  Client,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  OAuth2Scopes,
  Partials,
  PermissionFlagsBits,
  PermissionsBitField,
  Status,
} from "discord.js";
import { codeOf, messageOf, UserError } from "../errors.js";
import type { Shards } from "../settings/shards.js";
import { dropStalePlaces, leanCaches } from "./caches.js";
import { paceLogins } from "./login-pace.js";
import { trimPacket } from "./trim-packet.js";

const INTENTS = [GatewayIntentBits.Guilds, GatewayIntentBits.GuildMessages, GatewayIntentBits.DirectMessages];
/** The bot needs these permissions in a channel, and its invite link asks for them. */
export const PERMISSIONS: readonly bigint[] = [
  PermissionFlagsBits.ViewChannel,
  PermissionFlagsBits.SendMessages,
  PermissionFlagsBits.SendMessagesInThreads,
  PermissionFlagsBits.ReadMessageHistory,
  PermissionFlagsBits.AttachFiles,
  PermissionFlagsBits.EmbedLinks,
];
/** The invite link asks for these too. Without them the bot gives nobody the role for pings, and starts no thread. */
export const OPTIONAL_PERMISSIONS: readonly bigint[] = [
  PermissionFlagsBits.ManageRoles,
  PermissionFlagsBits.CreatePublicThreads,
];
/** People see this under the bot's name in the list of members. */
const PRESENCE_LINE = "/help · I run esoteric languages";

/** When the gateway refuses a login, the login fails a moment before the close code arrives to say why. */
const CLOSE_CODE_WAIT_MS = 1000;
/**
 * These retries ride out a short outage at start-up. After the login, discord.js reconnects for as long as it takes.
 */
const MAX_LOGIN_RETRIES_PER_SHARD = 5;

export const BAD_TOKEN =
  "Discord does not accept DISCORD_TOKEN, so reset the token on the developer portal's Bot page and copy it again.";

/** Message Content is not switched on for this application. */
export class IntentRefused extends UserError {}

/** Says which of the bot's shards, and how much of its rate limit, belong to this process. */
export interface ProcessShare {
  readonly shards?: Shards | undefined;
  readonly requestsPerSecond?: number | undefined;
}

export function createClient(
  apiUrl: string | undefined,
  canReadMessages = true,
  { shards, requestsPerSecond }: ProcessShare = {},
): Client {
  const client: Client = new Client({
    intents: canReadMessages ? [...INTENTS, GatewayIntentBits.MessageContent] : INTENTS,
    // The bot reads messages from the raw packets. A released caller needs these for an uncached channel or message.
    partials: [Partials.Channel, Partials.Message],
    ...(shards === undefined ? { shards: "auto" } : { shards: shards.ids, shardCount: shards.count }),
    rest: {
      ...(apiUrl && { api: apiUrl }),
      ...(requestsPerSecond && { globalRequestsPerSecond: requestsPerSecond }),
    },
    presence: { activities: [{ type: ActivityType.Custom, name: PRESENCE_LINE }] },
    makeCache: leanCaches(),
    ws: {
      buildIdentifyThrottler: async (manager) =>
        paceLogins(client, (await manager.fetchGatewayInformation()).session_start_limit.max_concurrency),
    },
  });
  client.on(Events.Raw, trimPacket);
  dropStalePlaces(client);
  client.ws.once(GatewayDispatchEvents.Ready, () => stopHoldingEvents(client));
  return client;
}

/**
 * discord.js holds every event back until all shards have all their servers. Shards log in five seconds apart, and it
 * waits 15 s for a server in an outage, while an interaction expires in three. So the first shard's login counts as
 * ready. Setting `waitGuildTimeout` would not be enough, because the other shards would still hold the events up.
 */
function stopHoldingEvents(client: Client): void {
  client.ws.status = Status.Ready;
  client.readyTimestamp = Date.now();
  // discord.js learns who the bot is from the same packet, just after this listener.
  queueMicrotask(() => client.isReady() && client.emit(Events.ClientReady, client));
}

export interface Connection {
  readonly ready: Client<true>;
  readonly disconnected: Promise<never>;
}

/** Resolves once every shard has logged in. Events flow from the first shard's login, which emits `ClientReady`. */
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

/** Rejects with what to fix when the gateway closes in a way that discord.js will not recover from. */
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
    return new UserError(
      "The bot is in too many servers for its shards, so raise TARPIT_SHARD_COUNT if it is set, and start again.",
    );
  if (code === GatewayCloseCodes.InvalidShard)
    return new UserError("Discord refuses these shards, so check TARPIT_SHARDS and TARPIT_SHARD_COUNT.");
  return new UserError(`Discord closed the connection for good, with code ${code}.`);
}

/** Rejects after a few failed connections. discord.js would retry an unreachable gateway for ever, in silence. */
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

/** Asks each shard, because `Client.isReady` stays true while a shard reconnects. A server's outage does not count. */
export function isConnected(client: Client): boolean {
  return client.ws.shards.every(
    ({ status }) => status === Status.Ready || status === Status.WaitingForGuilds,
  );
}

/**
 * Makes the link that adds the bot, with `guildId` as the preselected server. discord.js's own `generateInvite` would
 * point at `DISCORD_API_URL`, which may be a proxy.
 */
export function inviteLink(applicationId: string, guildId?: string): string {
  const query = new URLSearchParams({
    client_id: applicationId,
    scope: `${OAuth2Scopes.Bot} ${OAuth2Scopes.ApplicationsCommands}`,
    permissions: String(PermissionsBitField.resolve([...PERMISSIONS, ...OPTIONAL_PERMISSIONS])),
    ...(guildId && { guild_id: guildId }),
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}
