import type { Generated } from "kysely";
import type { Json } from "../db/schema.js";
import type { Feature } from "../feature.js";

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
    /** Each bot records its servers, so that it notices a removal that happened while it was down. */
    memberships: { bot_id: string; guild_id: string };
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
}

export const serversFeature: Feature = { userTables: [], serverTables: ["server_settings", "memberships"] };
