// An application is the bot's entry in Discord's developer portal, with its settings and its slash commands.
import {
  type APIApplication,
  type APIApplicationCommand,
  type APIGatewayBotInfo,
  ApplicationFlags,
  DiscordAPIError,
  RateLimitError,
  REST,
  type RESTPostAPIApplicationCommandsJSONBody,
  Routes,
} from "discord.js";
import { messageOf } from "../errors.js";
import { BAD_TOKEN } from "./client.js";
import { UNAUTHORIZED, waitMsOf } from "./refusals.js";

/** A wait up to this long is part of the request. A longer one ends it, so that the caller can say so. */
const MAX_SILENT_WAIT_MS = 2000;

export type Application = APIApplication;
export type Definition = RESTPostAPIApplicationCommandsJSONBody;

export interface DiscordAccess {
  readonly token: string;
  readonly apiUrl: string | undefined;
}

/** Each method rejects with discord.js's `RateLimitError` if Discord asks for a long wait. */
export interface ApplicationApi {
  read(): Promise<APIApplication>;
  readLogins(): Promise<APIGatewayBotInfo>;
  readCommands(applicationId: string): Promise<APIApplicationCommand[]>;
  replaceCommands(
    applicationId: string,
    definitions: readonly Definition[],
  ): Promise<APIApplicationCommand[]>;
}

/** These requests have a client of their own, so that no answer ever waits behind them. */
export function openApplicationApi({ token, apiUrl }: DiscordAccess): ApplicationApi {
  const rest = new REST({
    ...(apiUrl && { api: apiUrl }),
    rejectOnRateLimit: (limit) => waitMsOf(limit) > MAX_SILENT_WAIT_MS,
  });
  // discord.js forgets its token after one 401, and every later try would then fail without asking Discord.
  const withToken = (): REST => rest.setToken(token);
  return {
    read: () => withToken().get(Routes.currentApplication()) as Promise<APIApplication>,
    readLogins: () => withToken().get(Routes.gatewayBot()) as Promise<APIGatewayBotInfo>,
    readCommands: (id) => withToken().get(Routes.applicationCommands(id)) as Promise<APIApplicationCommand[]>,
    replaceCommands: (id, body) =>
      withToken().put(Routes.applicationCommands(id), { body }) as Promise<APIApplicationCommand[]>,
  };
}

/** Says why one of those requests failed, and what to do about it. */
export function explainFailure(error: unknown): string {
  if (error instanceof DiscordAPIError && error.status === UNAUTHORIZED) return BAD_TOKEN;
  if (error instanceof RateLimitError)
    return `Discord is rate-limiting this bot or this address, so try again in ${Math.ceil(waitMsOf(error) / 1000)} s.`;
  return `Cannot ask Discord (${messageOf(error)}), so check the network and DISCORD_API_URL.`;
}

/** The portal's switch sets one of these flags, and Discord's review of a large bot sets the other. */
export function hasMessageContent({ flags = 0 }: Partial<APIApplication>): boolean {
  return (
    (flags & (ApplicationFlags.GatewayMessageContentLimited | ApplicationFlags.GatewayMessageContent)) !== 0
  );
}
