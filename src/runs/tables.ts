import { type Generated, type Selectable, sql } from "kysely";
import type { CallerColumns, Slot } from "../caller.js";
import type { Json } from "../db/schema.js";
import type { Diagnostic, Failure } from "../interpreters/kit/diagnostic.js";
import type { Halt } from "../interpreters/machine.js";
import { VERSION_BYTES } from "../languages/tables.js";
import { rowsInVersion } from "../languages/versions.js";
import { ROW_BYTES } from "../queue/storage.js";
import type { TaskColumns, TaskTable } from "../queue/task-table.js";
import type { Notes } from "./notes.js";

/** An ending is stored as JSON, so these shapes may be added to but not changed. */
export type Ending =
  | Halt
  | Failure
  | {
      readonly kind: "stopped" | "expired" | "abandoned";
      /** A participant has asked to be forgotten, so the run has lost its input and output. */
      readonly wasForgotten?: true;
    };

declare module "../db/schema.js" {
  interface Tables {
    runs: RunsTable;
    run_inputs: InputsTable;
    run_outputs: ChunksTable;
    replies: RepliesTable;
  }
}

/** A reply comes with a row of input and a row of output. */
export const REPLY_BYTES = 512;
const RUN_BYTES = sql<number>`
  ${sql.lit(ROW_BYTES)} + ${sql.lit(REPLY_BYTES)} * reply_count + octet_length(source) + input_bytes + output_bytes`;
const SNAPSHOT_BYTES = sql<number>`coalesce(octet_length(snapshot), 0)`;
const IS_UNFINISHED = sql<boolean>`is_budgeted and state in ('running', 'waiting')`;
const HAS_UNFINISHED_RUN = sql<boolean>`exists (
  ${rowsInVersion("runs", sql`language_versions.id`)} and state <> 'finished')`;

export const RUNS: TaskTable<"run", "runs"> = {
  kind: "run",
  name: "runs",
  revisedAt: "changed_at",
  isComputing: sql`state = 'running'`,
  isWaiting: sql`state = 'waiting'`,
  payer: sql`coalesce(payer_id, author_id)`,
  stored: [
    {
      use: "work",
      table: "runs",
      which: IS_UNFINISHED,
      bytes: sql`greatest(0, ${RUN_BYTES} - participant_bytes)`,
    },
    {
      use: "work",
      table: "run_inputs",
      which: sql`author_id is not null and (select state <> 'finished' from runs where id = run_id)`,
      bytes: sql`participant_bytes`,
    },
    { use: "cache", table: "runs", which: IS_UNFINISHED, bytes: SNAPSHOT_BYTES },
    {
      use: "history",
      table: "runs",
      which: sql`is_budgeted and state = 'finished'`,
      bytes: sql`${RUN_BYTES} + ${SNAPSHOT_BYTES}`,
      unusedSince: sql`case when not exists (select from replies where run_id = runs.id and replies.state <> 'done') then changed_at end`,
    },
    // An interpreter that was attached to a run counts as a part of that run.
    {
      use: "work",
      table: "language_versions",
      which: sql`is_attached and ${HAS_UNFINISHED_RUN}`,
      bytes: VERSION_BYTES,
    },
    {
      use: "history",
      table: "language_versions",
      which: sql`is_attached and not ${HAS_UNFINISHED_RUN}`,
      bytes: VERSION_BYTES,
      unusedSince: sql`created_at`,
    },
  ],
  kept: [
    sql`select guild_id, ${VERSION_BYTES} as bytes from language_versions where not is_attached`,
    sql`select guild_id, ${sql.lit(ROW_BYTES)} + octet_length(source) from saved_programs`,
  ],
};

/** A program with the seed and the limits that it keeps for life. A debugger session has the same columns. */
export interface ProgramColumns {
  language: string;
  source: Buffer;
  /** The size that the judge would give the source. It is null in a row from before sizes were stored. */
  counted_bytes: number | null;
  seed: number;
  max_steps: number;
  max_cpu_ms: number;
  max_memory_bytes: number;
  max_output_bytes: number;
  input_ended: boolean;
}

/** What reading a program's message has found. A debugger session has the same columns. */
export interface ReadingColumns {
  /** Once the source or any input has come as a spoiler, every answer hides what it quotes. */
  is_spoiler: Generated<boolean>;
  notes: Json<Notes | null>;
}

interface RunsTable extends TaskColumns, CallerColumns, ProgramColumns, ReadingColumns {
  /** In a detached run's channel, the bot can only answer interactions. */
  is_detached: Generated<boolean>;
  /** A digest of what the typed command said. An update that leaves the digest the same is not an edit. */
  message_digest: string | null;
  /** If a proxy bot replaced the command with a copy, this is the copy's id. */
  copy_message_id: string | null;
  /** The command or the press that made this an open run, which anyone in its channel may answer. */
  opened_message_id: string | null;
  /** If a participant gave the latest input, this is that participant. */
  payer_id: string | null;
  /** The sum of the inputs' `participant_bytes`, which does not count against the author. */
  participant_bytes: Generated<number>;
  /** The latest message to the run, which the next reply answers. */
  last_message_id: string;
  /** This is false if the source came as a file. */
  is_typed: Generated<boolean>;
  state: Generated<"running" | "waiting" | "finished">;

  /** The snapshot may be from an earlier step than `steps`. The steps between are then replayed. */
  snapshot: Buffer | null;
  steps: Generated<number>;
  cpu_ms: Generated<number>;
  input_bytes: Generated<number>;
  /** How much of the input the snapshot has consumed. */
  input_read_bytes: Generated<number>;

  /** There is one point for each of the latest inputs, with the oldest first. */
  undo_points: Json<readonly UndoPoint[]>;
  undo_count: Generated<number>;

  output_bytes: Generated<number>;
  /** Output that was undone stays stored, so what the machine writes is stored this many bytes further on. */
  output_offset_bytes: Generated<number>;
  /** How much of the output earlier replies cover. */
  shown_output_bytes: Generated<number>;
  unshown_warnings: Json<readonly Diagnostic[]>;
  reply_count: Generated<number>;
  /** Where the next reply goes. */
  slot: Json<Slot | null>;
  /** When the run's progress is next worth showing. */
  live_after: Generated<Date>;
  continue_count: Generated<number>;
  told_finished: Generated<boolean>;
  /** Whether the author has heard, since its last prompt, that another run competes for plain messages. */
  told_competing: Generated<boolean>;
  /** Until this time, a plain message from the author may count as input. */
  follow_up_until: Date | null;
  /** This is false for a row from before there were budgets. Such a row is neither counted nor deleted early. */
  is_budgeted: Generated<boolean>;
  created_at: Generated<Date>;
  changed_at: Generated<Date>;
  expires_at: Date | null;
}

/** How far a run had got when an input came. It is stored as JSON. */
export interface UndoPoint {
  readonly inputBytes: number;
  readonly steps: number;
  readonly cpuMs: number;
  /** How much the machine had written before the prompt that the input answered. Undo shows the rest again. */
  readonly outputBytes: number;
}

/** A chunk is a piece of a run's input or output. `end_byte` says where the piece ends in the whole. */
interface ChunksTable {
  run_id: string;
  end_byte: number;
  bytes: Buffer;
}

interface InputsTable extends Omit<ChunksTable, "end_byte"> {
  /** This is null once the input has been taken back. */
  end_byte: number | null;
  message_id: string;
  /** This input came through the Input form, and no reply shows all of it. */
  is_unseen: Generated<boolean>;
  /** Only an open run's inputs have an author, and a reply that shows them. */
  author_id: string | null;
  reply_number: number | null;
  is_late: Generated<boolean>;
  /** If a participant gave the input, this is how much it has made the run store. */
  participant_bytes: Generated<number>;
}

/** A reply is a message that a run owes its channel. It is the final result if it has an `ending`, or else a prompt. */
interface RepliesTable {
  run_id: string;
  number: number;
  reply_to_message_id: string;
  output_start_byte: number;
  output_end_byte: number;
  warnings: Json<readonly Diagnostic[]>;
  ending: Json<Ending | null>;
  steps: number;
  cpu_ms: number;
  /** `posted` lies between a delivery's two requests: the reply is out, but the prompt before it still has buttons. */
  state: Generated<"owed" | "posted" | "done">;
  /** The id stays null if Discord refused the reply for good. */
  message_id: string | null;
  slot: Json<Slot | null>;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

export type RunRow = Selectable<RunsTable>;
export type ReplyRow = Selectable<RepliesTable>;
