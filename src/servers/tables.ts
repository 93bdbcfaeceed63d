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
