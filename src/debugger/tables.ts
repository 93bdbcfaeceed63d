import type { ColumnType, Generated } from "kysely";

/** As in schema.ts, which imports this file. */
type Json<Value> = ColumnType<Value, string | undefined, string>;

/** One debugger message. The rules that own its JSON columns give them their types. */
interface DebugSessionsTable {
  id: Generated<string>;
  bot_id: string;
  guild_id: string | null;
  channel_id: string;
  author_id: string;
  /** The message or the interaction that opened it. */
  source_message_id: string;
  /** Of what a typed command said, as for a run. */
  message_digest: string | null;
  /** The run that it was opened on, which may be gone. */
  run_id: string | null;
  /** The same, if that run is someone else's. The session is then private, and goes when the run does. */
  copied_run_id: string | null;
  language: string;
  source: Buffer;
  seed: number;
  max_steps: number;
  /** For each move. */
  max_cpu_ms: number;
  max_memory_bytes: number;
  max_output_bytes: number;
  input: Buffer;
  input_ended: boolean;
  is_moving: Generated<boolean>;
  lane: Generated<"quick" | "slow">;
  /** Raised by every press and every slice. A slice computed from an older revision is thrown away. */
  revision: Generated<number>;
  attempts: Generated<number>;
  /** The latest move's goal as it was asked for, and what its slices have made of it. */
  wish: Json<unknown>;
  goal: Json<unknown>;
  reached_step: Generated<number>;
  cpu_ms: Generated<number>;
  /** Where the latest move that arrived did so. */
  frame: Json<unknown>;
  /** Where the program ends, once a move has been there. */
  last_step: number | null;
  remark: "input_withheld" | "too_slow" | "too_large" | "abandoned" | null;
  slot: Json<unknown>;
  message_id: string | null;
  /** While these differ, the message is owed an update. */
  view_number: Generated<number>;
  shown_view_number: Generated<number>;
  changed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

/** A cache: any of them can be rebuilt by replay. */
interface DebugCheckpointsTable {
  session_id: string;
  step: number;
  input_read_bytes: number;
  state: Buffer;
  created_at: Generated<Date>;
}

export interface DebugTables {
  debug_sessions: DebugSessionsTable;
  debug_checkpoints: DebugCheckpointsTable;
}
