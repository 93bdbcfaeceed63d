import { type ColumnType, type Generated, sql } from "kysely";
import type { Slot } from "../caller.js";
import type { Json } from "../db/schema.js";
import type { TaskColumns, TaskTable } from "../queue/task-table.js";
import type {
  BrokenRecord,
  Case,
  Definition,
  FormFields,
  Metric,
  Outcome,
  Proposal,
  Rules,
  Scoring,
  Verdict,
} from "./shapes.js";

declare module "../db/schema.js" {
  interface Tables {
    challenges: ChallengesTable;
    challenge_entries: EntriesTable;
    challenge_bests: BestsTable;
    judgings: JudgingsTable;
    challenge_announcements: AnnouncementsTable;
    challenge_hosts: { guild_id: string; role_id: string };
    /** A host's latest form for a challenge, or with the empty id for a new one, so that a slip loses nothing. */
    challenge_forms: {
      guild_id: string;
      author_id: string;
      challenge_id: string;
      fields: RequiredJson<FormFields>;
      created_at: Generated<Date>;
    };
  }
}

export const JUDGINGS: TaskTable<"challenge", "judgings"> = {
  kind: "challenge",
  name: "judgings",
  revisedAt: "dispatched_at",
  isComputing: sql`state = 'running'`,
  // A held verdict counts too. If it did not, the moment at which its author got room again would give its time away.
  isCounted: sql`state in ('running', 'held')`,
};

type RequiredJson<Value> = ColumnType<Value, string, string>;

interface ChallengesTable {
  /** Short, because people type it in a DM. */
  id: string;
  /** The bot that opened it. Only that one can edit its message. */
  bot_id: string;
  guild_id: string;
  channel_id: string;
  title: Buffer;
  statement: Buffer;
  scoring: Scoring;
  rules: RequiredJson<Rules>;
  /** These two are secret. */
  definition: RequiredJson<Definition>;
  hidden_tests: RequiredJson<readonly Case[]>;
  /** Raised by an edit that could change a verdict. */
  tests_version: Generated<number>;
  deadline: Date;
  /** Set once the deadline has passed and all that came before it is judged. */
  is_closed: Generated<boolean>;
  entry_count: Generated<number>;
  /** What its entries count for against the server's storage. */
  entry_bytes: Generated<number>;
  /** The card is the challenge's own message. It is out of date while these two differ. */
  card_revision: Generated<number>;
  shown_revision: Generated<number>;
  /** The card's revision when it closed. Any later one may have changed the results. */
  closed_revision: number | null;
  message_id: string | null;
  results_message_id: string | null;
  /** Since when a delivery has been owed. */
  owed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
  created_at: Generated<Date>;
}

interface EntriesTable {
  challenge_id: string;
  number: number;
  author_id: string;
  source_message_id: string;
  language: string;
  source: Buffer;
  /** Only `timely` ones can be ranked. A `try` sees the examples alone. */
  standing: "timely" | "late" | "try" | "removed";
  arrived_at: Date;
  /** Null until it is first judged. */
  verdict: Json<Verdict | null>;
  /** Null until then too, and after a judging that was abandoned. */
  tests_version: number | null;
  /** Both are null unless it passes. */
  bytes: number | null;
  steps: number | null;
}

/** Each person's best entry on each board, so that reading a board is one index scan. */
interface BestsTable {
  challenge_id: string;
  metric: Metric;
  /** A language's id, or the empty text for the overall board. */
  board: string;
  author_id: string;
  score: number;
  arrived_at: Date;
  entry_number: number;
}

/** Work for the lanes, and then the private answer that is owed for it. */
interface JudgingsTable extends TaskColumns {
  /** A `rejudge` works through a challenge's entries one at a time. */
  kind: "create" | "edit" | "entry" | "try" | "rejudge";
  /** Not a foreign key: whoever waits must hear that the challenge was deleted. */
  challenge_id: string;
  entry_number: number | null;
  bot_id: string;
  guild_id: string;
  channel_id: string;
  /** Whose share of the slow lane it uses. For a `rejudge` that is the server's id. */
  author_id: string;
  source_message_id: string | null;
  slot: Json<Slot | null>;
  proposal: Json<Proposal | null>;
  /** Of the tests that `progress` and `outcome` are about. */
  tests_version: Generated<number>;
  /** A `held` verdict is known, and waits for `release_at`. */
  state: Generated<"running" | "held" | "owed" | "done">;
  /** A cache, like a run's snapshot. */
  progress: Buffer | null;
  outcome: Json<Outcome | null>;
  release_at: Date | null;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

/** A public message that is still to be posted: a record, or with no entry the results. */
interface AnnouncementsTable {
  id: Generated<number>;
  challenge_id: string;
  entry_number: number | null;
  records: Json<readonly BrokenRecord[] | null>;
  /** Set while a bot is posting it. */
  claimed_at: Date | null;
}
