import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import type { VersionUse } from "../feature.js";
import { failure } from "../interpreters/kit/diagnostic.js";
import { isInVersions, rowsInVersion } from "../languages/versions.js";
import { readLimits } from "../settings/limits.js";
import { lockRun, RunChange } from "./change.js";

const INTERPRETER_DELETED = failure("runtime_error", {
  message: "This language's author has deleted its interpreter, so the run cannot go on.",
});

const IS_OVER = sql<boolean>`state = 'finished' and not exists (
  select from replies where run_id = runs.id and replies.state <> 'done')`;

/** A run needs its version until its last reply is out. After that, only its buttons want the version. */
export const runsVersionUse: VersionUse = {
  whileNeeding: (id) => sql`${rowsInVersion("runs", id)} and not (${IS_OVER})`,
  whileWanting: (id) => rowsInVersion("runs", id),

  async letGo(db: Database, ids: readonly string[]): Promise<void> {
    await db.deleteFrom("runs").where(isInVersions(ids)).where(IS_OVER).execute();
    const others = await db.selectFrom("runs").select("id").where(isInVersions(ids)).orderBy("id").execute();
    for (const run of others) await end(db, run);
    await db.updateTable("runs").set({ undo_points: "[]" }).where(isInVersions(ids)).execute();
  },
};

async function end(db: Database, run: { readonly id: string }): Promise<void> {
  const locked = await lockRun(db, run);
  if (locked === undefined || locked.state === "finished") return;
  // Finishing reads no limit. The jobs in the empty list are never queued, and the sweep finds the owed reply.
  await new RunChange({ db, limits: readLimits({}), locked, afterwards: [] }).finish(INTERPRETER_DELETED);
}
