import type { ColumnType, Generated } from "kysely";

/** What a server may set below the operator's ceilings. Stored as JSON, so names may be added but not changed. */
export interface ServerLimits {
  readonly steps?: number;
  readonly cpuSeconds?: number;
  readonly memoryBytes?: number;
  readonly outputBytes?: number;
  readonly runsPerMinute?: number;
}

export interface ServerTables {
  /** A server with no row has the defaults. */
  server_settings: {
    guild_id: string;
    /** Empty means every channel. */
    channel_ids: Generated<string[]>;
    blocked_user_ids: Generated<string[]>;
    limits: ColumnType<ServerLimits, string | undefined, string>;
    takes_follow_ups: Generated<boolean>;
  };
  /** The servers that each bot is in, which is how it notices a removal that happened while it was down. */
  memberships: { bot_id: string; guild_id: string };
  /** The owner is a user, a server or a channel. */
  rate_windows: { owner_id: string; name: string; used: number; ends_at: Date };
}
