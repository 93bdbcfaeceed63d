import { type Generated, sql } from "kysely";
import type { CallerColumns, Slot } from "../caller.js";
import type { Json } from "../db/schema.js";
import { ROW_BYTES } from "../queue/storage.js";
import type { TaskColumns, TaskTable } from "../queue/task-table.js";
import type { ProgramColumns, ReadingColumns } from "../runs/tables.js";
import type { Frame } from "./frame.js";
import type { Goal } from "./goal.js";

declare module "../db/schema.js" {
  interface Tables {
    debug_sessions: SessionsTable;
    debug_checkpoints: CheckpointsTable;
  }
}

const SESSION_BYTES = sql<number>`
  ${sql.lit(ROW_BYTES)} + octet_length(source) + octet_length(input) + coalesce(octet_length(picture), 0)`;

export const SESSIONS: TaskTable<"debug", "debug_sessions"> = {
  kind: "debug",
  name: "debug_sessions",
  revisedAt: "changed_at",
  isComputing: sql`is_moving`,
  stored: [
    { use: "work", table: "debug_sessions", which: sql`is_budgeted and is_moving`, bytes: SESSION_BYTES },
    {
      use: "history",
      table: "debug_sessions",
      which: sql`is_budgeted and not is_moving`,
      bytes: SESSION_BYTES,
      unusedSince: sql`case when shown_view_number = view_number then changed_at end`,
    },
    {
      use: "cache",
      table: "debug_checkpoints",
      which: sql`true`,
      bytes: sql`octet_length(state)`,
      join: sql`join debug_sessions on id = session_id`,
      unusedSince: sql`case when not is_moving then changed_at end`,
    },
  ],
};

/** A session is one debugger message. Its `max_cpu_ms` applies to each move on its own. */
interface SessionsTable extends TaskColumns, CallerColumns, ProgramColumns, ReadingColumns {
  /** A digest of what the typed command said, as for a run. */
  message_digest: string | null;
  /** If a proxy bot replaced the command with a copy, this is the copy's id. */
  copy_message_id: string | null;
  /** The message or interaction that asked for the latest move. */
  last_message_id: string | null;
  /** The run that the session was opened on. That run may have been deleted since. */
  run_id: string | null;
  /** This equals `run_id` if the run is someone else's. The session is then private, and is deleted with the run. */
  copied_run_id: string | null;
  /** A session on a challenge's entry is private, although it copies no run. */
  is_private: Generated<boolean>;
  input: Buffer;
  is_moving: Generated<boolean>;
  /** The latest move's goal as it was asked for. The code calls it `askedGoal`. */
  wish: Json<Goal>;
  /** The goal as it stands now. A search for a line, say, becomes a step once it has found that line. */
  goal: Json<Goal>;
  reached_step: Generated<number>;
  cpu_ms: Generated<number>;
  /** The frame at which the latest finished move arrived. */
  frame: Json<Frame | null>;
  /** That frame as a PNG file, in a language that the debugger draws. */
  picture: Buffer | null;
  /** The step at which the program ends. It is null until a move has been there. */
  last_step: number | null;
  remark: "input_withheld" | "too_slow" | "too_large" | "abandoned" | null;
  slot: Json<Slot | null>;
  message_id: string | null;
  /** A view is one version of the message. While these two numbers differ, the message is owed an update. */
  view_number: Generated<number>;
  shown_view_number: Generated<number>;
  /** This is false for a row from before there were budgets. Such a row is neither counted nor deleted early. */
  is_budgeted: Generated<boolean>;
  changed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

/** Checkpoints are a cache, since replaying can rebuild any of them. */
interface CheckpointsTable {
  session_id: string;
  step: number;
  input_read_bytes: number;
  state: Buffer;
  created_at: Generated<Date>;
}
