import type { APIApplication, APIGatewaySessionStartLimit } from "discord-api-types/v10";
import type { Chat } from "./chat.js";
import type { Interactions } from "./interactions.js";

export interface ApiOptions {
  /** This is the developer portal's switch for the Message Content intent. */
  readonly allowsMessageContent?: boolean;
  /** These fields replace those of a new application. They are read at each request, so a test may change them. */
  readonly application?: Partial<APIApplication>;
  /** These fields replace those of a day on which the bot has not yet logged in. */
  readonly logins?: Partial<APIGatewaySessionStartLimit>;
  /** The commands may be registered twice in this time. It is a minute, unless a test cannot wait that long. */
  readonly registrationWindowMs?: number;
  /** The stand-in recommends this many shards to the bot. */
  readonly shardCount?: number;
  /** The limit of fifty requests a second is on, unless a benchmark lifts it. */
  readonly hasGlobalLimit?: boolean;
  /** The limit of five requests in five seconds for each channel is on, unless a test says why not. */
  readonly hasRouteLimits?: boolean;
}

export interface BotRouteOptions extends ApiOptions {
  readonly chat: Chat;
  readonly interactions: Interactions;
  readonly gatewayUrl: () => string;
}
