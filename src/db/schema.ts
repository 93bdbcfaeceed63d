import { type ColumnType, type Generated, type Kysely, type RawBuilder, type Selectable, sql } from "kysely";
import type { Diagnostic, Failure } from "../interpreters/diagnostic.js";
import type { Halt } from "../interpreters/machine.js";

/** Written as a JSON string, read back parsed. */
type Json<Value> = ColumnType<Value, string | undefined, string>;

export type Lane = "quick" | "slow";

/** Stored as JSON, so its shapes may be added to but not changed. */
export type Ending = Halt | Failure | { readonly kind: "stopped" | "expired" | "abandoned" };

interface RunsTable {
  id: Generated<string>;
  /** The Discord bot that accepted it. Only that one can answer, and the playground's is another. */
  bot_id: string;
  guild_id: string | null;
  channel_id: string;
  author_id: string;
  source_message_id: string;
  /** The author's latest message to the run, which the next reply answers. */
  last_message_id: string;
  language: string;
  source: Buffer;
  seed: number;
  max_steps: number;
  max_cpu_ms: number;
  max_memory_bytes: number;
  max_output_bytes: number;
  state: Generated<"running" | "waiting" | "finished">;
  lane: Generated<Lane>;
  /** Raised by every change of state. A slice computed from an older revision is thrown away. */
  revision: Generated<number>;
  /** How often a worker has started on this revision. */
  attempts: Generated<number>;
  snapshot: Buffer | null;
  steps: Generated<number>;
  cpu_ms: Generated<number>;
  input_bytes: Generated<number>;
  /** How much of the input the snapshot has consumed. */
  input_read_bytes: Generated<number>;
  input_ended: Generated<boolean>;
  output_bytes: Generated<number>;
  /** How much of the output earlier replies cover. */
  shown_output_bytes: Generated<number>;
  unshown_warnings: Json<readonly Diagnostic[]>;
  reply_count: Generated<number>;
  told_finished: Generated<boolean>;
  /** Whether the author has heard, since its last prompt, that another run competes for plain messages. */
  told_competing: Generated<boolean>;
  /** Until then, a plain message from the author may count as input. */
  follow_up_until: Date | null;
  created_at: Generated<Date>;
  changed_at: Generated<Date>;
  expires_at: Date | null;
}

/** A piece of a run's input or output, placed by where it ends in the whole. */
interface ChunksTable {
  run_id: string;
  end_byte: number;
  bytes: Buffer;
}

/** What the bot owes the channel: a prompt, or with an `ending` the final answer. */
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
  /** `posted` is between the two requests of a delivery: the prompt before it is still to be closed. */
  state: Generated<"owed" | "posted" | "done">;
  /** Still null once posted if Discord refused it for good. */
  message_id: string | null;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

export interface Tables {
  /** One row, which keeps installations that share a Redis apart. */
  installation: { id: string };
  runs: RunsTable;
  run_inputs: ChunksTable & { message_id: string };
  run_outputs: ChunksTable;
  replies: RepliesTable;
}

export type Database = Kysely<Tables>;
export type RunRow = Selectable<RunsTable>;
export type ReplyRow = Selectable<RepliesTable>;

/** By the database's clock, which every process shares. A negative count is in the past. */
export function secondsFromNow(seconds: number): RawBuilder<Date> {
  return sql<Date>`now() + make_interval(secs => ${seconds})`;
}
