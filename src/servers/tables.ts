import type { Generated } from "kysely";
import type { Json } from "../db/schema.js";

/** A server may set these below the operator's limits. They are stored as JSON, so a name must never change. */
export interface ServerLimits {
  readonly steps?: number;
  readonly cpuSeconds?: number;
  readonly memoryBytes?: number;
  readonly outputBytes?: number;
  readonly runsPerMinute?: number;
}

declare module "../db/schema.js" {
  interface Tables {
    server_settings: ServerSettingsTable;
    memberships: MembershipsTable;
  }
}

/** A server with no row has the defaults. */
export interface ServerSettingsTable {
  guild_id: string;
  /** An empty list means every channel. */
  channel_ids: Generated<string[]>;
  blocked_user_ids: Generated<string[]>;
  limits: Json<ServerLimits>;
  takes_follow_ups: Generated<boolean>;
  /** These two columns are the server's filter. The words are as a manager wrote them. */
  hidden_words: Generated<string[]>;
  hides_invites: Generated<boolean>;
  /** Who may add an own language. With `off`, those that were added are kept, but nobody can use them. */
  language_adders: Generated<LanguageAdders>;
}

export type LanguageAdders = "hosts" | "everyone" | "off";

/** What reading a command must know of one of the server's own languages. `id` is its current version's. */
export interface ListedLanguage {
  readonly id: string;
  readonly author: string;
  readonly description: string | null;
  readonly extension: string | null;
}

/** Each bot records its servers, so that it notices a removal that happened while it was down. */
interface MembershipsTable {
  bot_id: string;
  guild_id: string;
  /** When the bot found that the server had removed it. It is null while the bot is a member. */
  left_at: Date | null;
  /** When the bot last knew this row to be true. */
  checked_at: Generated<Date>;
}
