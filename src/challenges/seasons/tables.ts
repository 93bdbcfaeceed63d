import type { Generated } from "kysely";
import type { Scheme } from "../points.js";

declare module "../../db/schema.js" {
  interface Tables {
    seasons: SeasonsTable;
    /** A server has a row here once a host has chosen how its standings of all time give points. */
    standings_schemes: { guild_id: string; scheme: Scheme };
  }
}

/** A season's challenges are those that opened while it ran. They have its number in `season_number`. */
export interface SeasonsTable {
  guild_id: string;
  /** Each server counts its seasons from 1. */
  number: number;
  name: Buffer | null;
  scheme: Scheme;
  /** A season with no length runs until a host ends it. */
  weeks: number | null;
  /** An `ending` season takes no more challenges, and closes when the last of its own has closed. */
  state: Generated<"running" | "ending" | "closed">;
  started_at: Date;
  ends_at: Date | null;
  /** The closing post is this message in this channel. */
  channel_id: string | null;
  message_id: string | null;
}
