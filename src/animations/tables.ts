import { type Generated, type Selectable, sql, type UpdateObject } from "kysely";
import type { CallerColumns, Slot } from "../caller.js";
import type { Json, Tables } from "../db/schema.js";
import { ROW_BYTES } from "../queue/storage.js";
import type { TaskColumns, TaskTable } from "../queue/task-table.js";
import type { ProgramColumns } from "../runs/tables.js";
import type { Progress } from "./film.js";
import type { Plan } from "./plan.js";

declare module "../db/schema.js" {
  interface Tables {
    animations: AnimationsTable;
    animation_parts: PartsTable;
  }
}

const ANIMATION_BYTES = sql<number>`${sql.lit(ROW_BYTES)} + octet_length(source) + octet_length(input)`;

export const ANIMATIONS: TaskTable<"animation", "animations"> = {
  kind: "animation",
  name: "animations",
  revisedAt: "changed_at",
  isComputing: sql`state = 'drawing'`,
  stored: [
    { use: "work", table: "animations", which: sql`state <> 'done'`, bytes: ANIMATION_BYTES },
    {
      use: "work",
      table: "animation_parts",
      which: sql`true`,
      bytes: sql`octet_length(bytes) + pg_column_size(shown_texts)`,
      join: sql`join animations on id = animation_id`,
    },
    {
      use: "history",
      table: "animations",
      which: sql`state = 'done'`,
      bytes: ANIMATION_BYTES,
      unusedSince: sql`changed_at`,
    },
  ],
};

/** Only `channel` is public. The others say why the person who pressed is the only one to see the animation. */
export type Audience = "channel" | "not_author" | "no_permission" | "revealed";

/** An outcome is stored as JSON. */
export type Outcome =
  | { readonly kind: "drawn"; readonly description: string }
  | { readonly kind: "not_loaded" | "too_slow" | "too_large" | "abandoned" | "run_deleted" };

/** An animation is one press of Animate. Its program is a copy, since the run may be changed or deleted meanwhile. */
interface AnimationsTable extends TaskColumns, CallerColumns, ProgramColumns {
  /** The run or the debugger session, and the command that started it. Either may have been deleted since. */
  origin_id: string;
  command_message_id: string;
  audience: Audience;
  is_input_withheld: boolean;
  is_spoiler: Generated<boolean>;
  input: Buffer;
  /** A row that is `done` keeps little more than its message's id, so that the message can go with its command. */
  state: Generated<"drawing" | "owed" | "done">;
  cpu_ms: Generated<number>;
  plan: Json<Plan | null>;
  progress: Json<Progress | null>;
  outcome: Json<Outcome | null>;
  slot: Json<Slot | null>;
  message_id: string | null;
  created_at: Generated<Date>;
  changed_at: Generated<Date>;
  dispatched_at: Generated<Date>;
}

/** A part is what one slice drew. The parts of an animation, in order, are its GIF. */
interface PartsTable {
  animation_id: string;
  /** The last frame in the part. */
  frame: number;
  bytes: Buffer;
  shown_texts: Json<readonly string[]>;
}

export type AnimationRow = Selectable<AnimationsTable>;
export type AnimationUpdate = UpdateObject<Tables, "animations">;

const NO_BYTES = Buffer.alloc(0);

/** These changes take out of a row all that came from its program. */
export const EMPTIED: AnimationUpdate = {
  source: NO_BYTES,
  input: NO_BYTES,
  plan: null,
  outcome: null,
};
