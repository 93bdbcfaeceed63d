import { type ColumnType, type Generated, sql } from "kysely";
import type { Slot } from "../caller.js";
import type { Json } from "../db/schema.js";
import { ROW_BYTES } from "../queue/storage.js";
import type { TaskColumns, TaskTable } from "../queue/task-table.js";
import type { Notes } from "../runs/notes.js";
import type {
  BrokenRecord,
  Case,
  Checker,
  CheckerFault,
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
    /** The first failure of a challenge's checker since its last edit. It goes with the entry that met it. */
    checker_faults: { challenge_id: string; entry_number: number; fault: RequiredJson<CheckerFault> };
    challenge_hosts: { guild_id: string; role_id: string };
    /** A host's latest form is kept, so that a mistake in one field does not lose the rest. */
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
  // A held verdict counts too. Otherwise its author could time the entry by seeing when there is room for another.
  isCounted: sql`state in ('running', 'held')`,
  // Entries have budgets of their own, in `room.ts`. A try counts like a run.
  stored: [
    {
      use: "cache",
      table: "judgings",
      which: sql`state = 'running'`,
      bytes: sql`coalesce(octet_length(progress), 0)`,
    },
    {
      use: "history",
      table: "judgings",
      which: sql`state = 'previewed'`,
      bytes: sql`${sql.lit(ROW_BYTES)} + pg_column_size(proposal) + pg_column_size(outcome)`,
      unusedSince: sql`created_at`,
    },
    {
      use: "history",
      table: "challenge_entries",
      which: sql`is_budgeted and standing = 'try'`,
      bytes: sql`${sql.lit(ROW_BYTES)} + octet_length(source)`,
      unusedSince: sql`case when not exists (
        select from judgings where (judgings.challenge_id, entry_number) = (challenge_entries.challenge_id, number)
      ) then arrived_at end`,
    },
  ],
  kept: [
    sql`select guild_id,
      entry_bytes + pg_column_size(rules) + pg_column_size(definition) + pg_column_size(hidden_tests) as bytes
    from challenges`,
  ],
};

type RequiredJson<Value> = ColumnType<Value, string, string>;

interface ChallengesTable {
  /** The id is short, because people type it in a DM. */
  id: string;
  /** Only the bot that opened the challenge can edit its messages. */
  bot_id: string;
  guild_id: string;
  channel_id: string;
  title: Buffer;
  statement: Buffer;
  scoring: Scoring;
  rules: RequiredJson<Rules>;
  /** The definition, the hidden tests and the checker are secret. */
  definition: RequiredJson<Definition>;
  hidden_tests: RequiredJson<readonly Case[]>;
  checker: ColumnType<Checker | null, string | null | undefined, string | null>;
  /** An edit that could change a verdict raises this version. */
  tests_version: Generated<number>;
  deadline: Date;
  /** Only hosts can reach a draft. It has no card, its entries are all tries, and its deadline never comes. */
  is_draft: Generated<boolean>;
  /** A draft may have a place in its server's queue, or else a time of its own at which it opens. */
  queue_position: number | null;
  opens_at: Date | null;
  /** This is null once the reminder is owed, and if there is to be none. */
  remind_at: Date | null;
  needs_thread: Generated<boolean>;
  /** A challenge closes once its deadline has passed and all timely entries are judged. */
  is_closed: Generated<boolean>;
  entry_count: Generated<number>;
  /** How much of the server's storage the challenge's entries use. */
  entry_bytes: Generated<number>;
  /** The card is the challenge's own message. It is out of date while these two revisions differ. */
  card_revision: Generated<number>;
  shown_revision: Generated<number>;
  /** The card's revision when the challenge closed. A later revision may have changed the results. */
  closed_revision: number | null;
  message_id: string | null;
  results_message_id: string | null;
  /** The season that was running when the challenge opened. */
  season_number: number | null;
  /** Since when a delivery has been owed. */
  owed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
  /** When the challenge opened, or when the draft was saved. */
  created_at: Generated<Date>;
}

interface EntriesTable {
  challenge_id: string;
  number: number;
  author_id: string;
  /** For an edit of a message, a slash and the edit's time in milliseconds follow the id. */
  source_message_id: string;
  language: string;
  source: Buffer;
  /** Only a `timely` entry can be ranked. A `try` is judged on the examples alone. */
  standing: "timely" | "late" | "try" | "removed";
  arrived_at: Date;
  /** The verdict is null until the entry is first judged. */
  verdict: Json<Verdict | null>;
  /** The version of the tests that gave the verdict. It is null before a verdict, and if Tarpit or the checker failed. */
  tests_version: number | null;
  /** Both scores are null unless the entry passes. */
  bytes: number | null;
  steps: number | null;
  /** This is false for a row from before there were budgets. Such a row is neither counted nor deleted early. */
  is_budgeted: Generated<boolean>;
}

/** This table holds each person's best entry on each board, so that reading a board is one index scan. */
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

/** A judging is first a task for the workers, and then a private answer that is owed to whoever asked. */
interface JudgingsTable extends TaskColumns {
  /** A `rejudge` works through a challenge's entries one at a time. */
  kind: "create" | "edit" | "entry" | "try" | "rejudge";
  /** This is no foreign key, because whoever waits must hear that the challenge was deleted. */
  challenge_id: string;
  entry_number: number | null;
  bot_id: string;
  guild_id: string;
  channel_id: string;
  /** The person whose turn the judging uses. A `rejudge` has the server's id here. */
  author_id: string;
  source_message_id: string | null;
  slot: Json<Slot | null>;
  notes: Json<Notes | null>;
  proposal: Json<Proposal | null>;
  /** The version of the tests that `progress` and `outcome` are about. */
  tests_version: Generated<number>;
  /** A `held` verdict is known, and waits for `release_at`. A `previewed` challenge waits for Publish. */
  state: Generated<"running" | "held" | "owed" | "done" | "previewed">;
  /** The progress is a cache, like a run's snapshot. */
  progress: Buffer | null;
  /** Once a thread had to be ended, the entry and the checker run in slices of their own. This says whose is next. */
  isolated: "entry" | "checker" | null;
  outcome: Json<Outcome | null>;
  release_at: Date | null;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

export type NewsKind = "alert" | "season_closed";

/** An announcement is a message that is still to be posted, about either a challenge or a whole server. */
interface AnnouncementsTable {
  id: Generated<number>;
  challenge_id: string | null;
  /** With no kind, the announcement is an entry's records, or with no entry either the results. */
  kind: "opening" | "reminder" | NewsKind | null;
  entry_number: number | null;
  records: Json<readonly BrokenRecord[] | null>;
  /** This time is set while a bot is posting the announcement. */
  claimed_at: Date | null;
  /** The other columns are for a server's news. A challenge's announcements go out with its card. */
  subject: string | null;
  bot_id: string | null;
  guild_id: string | null;
  channel_id: string | null;
  owed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}
