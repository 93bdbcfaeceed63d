import { sql } from "kysely";
import type { Database } from "../db/schema.js";
import type { Proposal } from "../languages/proposals.js";
import { isInVersions } from "../languages/versions.js";

/** Deletes the run of a proposal's example, once its message has been taken over and must never be sent again. */
export async function deletePreviewRun(db: Database, { id, version_id }: Proposal): Promise<void> {
  await db
    .deleteFrom("runs")
    .where(isInVersions([version_id]))
    .where(sql<boolean>`notes -> 'preview' ->> 'proposalId' = ${id}`)
    .execute();
}
