import { type ColumnType, type Generated, type Kysely, type RawBuilder, type Selectable, sql } from "kysely";
import type { ChallengeTables } from "../challenges/tables.js";
import type { DebugTables } from "../debugger/tables.js";
import type { Diagnostic, Failure } from "../interpreters/kit/diagnostic.js";
import type { Halt } from "../interpreters/machine.js";
import type { ServerTables } from "../servers/tables.js";

/** Written as a JSON string, read back parsed. */
export type Json<Value> = ColumnType<Value, string | undefined, string | (Value & null)>;

export type Lane = "quick" | "slow";

/** Stored as JSON, so its shapes may be added to but not changed. */
export type Ending = Halt | Failure | { readonly kind: "stopped" | "expired" | "abandoned" };

/** A place that is ready for a message, so that it is not posted anew. Stored as JSON. */
export interface Slot {
  /** A message of the bot's, to be edited. */
  readonly messageId?: string;
  /** An interaction whose response is to be edited. This works even where the bot is not a member. */
  readonly token?: string;
  readonly tokenExpiresAtMs?: number;
  /** A live message may have been posted, whether or not its id was stored. */
  readonly isLive?: boolean;
  readonly showsSource?: boolean;
  readonly shownInput?: readonly [startByte: number, endByte: number];
}

interface RunsTable {
  id: Generated<string>;
  /** The Discord bot that accepted it. Only that one can answer, and the playground's is another. */
  bot_id: string;
  guild_id: string | null;
  channel_id: string;
  /** The bot can only answer interactions in that channel. */
  is_detached: Generated<boolean>;
  author_id: string;
  /** The command's message, or its interaction. */
  source_message_id: string;
  /** Of what that message said. An update that leaves it the same is not an edit. */
  message_digest: string | null;
  /** The author's latest message to the run, which the next reply answers. */
  last_message_id: string;
  language: string;
  source: Buffer;
  /** False for a source that came as a file. */
  is_typed: Generated<boolean>;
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
  /** Where the next reply goes. */
  slot: Json<Slot | null>;
  /** When the run's progress is next worth showing. */
  live_after: Generated<Date>;
  continue_count: Generated<number>;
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
  slot: Json<Slot | null>;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

/** The answer to a typed `run` that started nothing. An edit of the command replaces it. */
interface NoticesTable {
  source_message_id: string;
  bot_id: string;
  guild_id: string | null;
  channel_id: string;
  author_id: string;
  /** Null while an edit is being taken. */
  message_digest: string | null;
  message_id: string | null;
  created_at: Generated<Date>;
}

/** A message that the bot has yet to delete. */
interface RemovalsTable {
  message_id: string;
  bot_id: string;
  channel_id: string;
  slot: Json<Slot | null>;
  created_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

export interface Tables extends ServerTables, ChallengeTables, DebugTables {
  /** One row, which keeps installations that share a Redis apart. */
  installation: { id: string };
  runs: RunsTable;
  run_inputs: ChunksTable & { message_id: string };
  run_outputs: ChunksTable;
  replies: RepliesTable;
  notices: NoticesTable;
  removals: RemovalsTable;
}

export type Database = Kysely<Tables>;
export type RunRow = Selectable<RunsTable>;
export type ReplyRow = Selectable<RepliesTable>;
export type RemovalRow = Selectable<RemovalsTable>;

/** By the database's clock, which every process shares. A negative count is in the past. */
export function secondsFromNow(seconds: number): RawBuilder<Date> {
  return sql<Date>`now() + make_interval(secs => ${seconds})`;
}
