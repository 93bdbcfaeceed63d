import type { Generated } from "kysely";
import type { Json } from "../../db/schema.js";
import type { Rhythm } from "./rhythm.js";

declare module "../../db/schema.js" {
  interface Tables {
    challenge_schedules: SchedulesTable;
  }
}

/** What hosts are told about their schedule. No alert names a draft, since a hosts' channel may be open to players. */
export type Alert =
  QueueLevel | OpeningFault | "missed" | "unplayable" | "role_deleted" | "role_silent" | "no_thread";
export type QueueLevel = (typeof QUEUE_LEVELS)[number];
type OpeningFault = (typeof OPENING_FAULTS)[number];

/** Only one of these alerts holds at a time. */
export const QUEUE_LEVELS = ["queue_low", "queue_empty", "last_starter", "nothing_left"] as const;
/** These alerts no longer hold once a challenge has opened. */
export const OPENING_FAULTS = ["cannot_post", "no_room", "starter_failed"] as const;

/** A server's schedule says when its challenges open, and how they are announced. */
interface SchedulesTable {
  guild_id: string;
  bot_id: string;
  /** The rhythm opens its challenges here. */
  channel_id: string;
  rhythm: Json<Rhythm | null>;
  /** A beat stays here, even when it is past, until a challenge has opened for it or none is left. */
  next_beat_at: Date | null;
  uses_starters: Generated<boolean>;
  /** The names of the starters that the rhythm has taken, so that a deleted one does not come back. */
  used_starters: Generated<string[]>;
  /** These starters failed their check. The rhythm passes over them until a host next changes the schedule. */
  failed_starters: Generated<string[]>;
  /** This is the only role that the bot ever pings in the server. */
  role_id: string | null;
  /** Null stands for the default, and 0 for no reminder. */
  reminder_seconds: number | null;
  has_threads: Generated<boolean>;
  /** Alerts go to this channel, or else by DM to the host who last changed the schedule. */
  alerts_channel_id: string | null;
  alerted_user_id: string | null;
  /** The alerts that have been sent and still hold. None of these is sent again. */
  alerts: Generated<Alert[]>;
  /** At this time the sweep makes the schedule owed, so that the bot opens whatever is due. */
  wake_at: Date | null;
  revision: Generated<number>;
  owed_at: Date | null;
  dispatched_at: Generated<Date>;
}
