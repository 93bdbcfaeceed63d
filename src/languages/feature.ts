import type { Database } from "../db/schema.js";
import type { Feature, VersionUse } from "../feature.js";
import type { Context } from "../queue/context.js";
import { deleteBatch, isOlderThan } from "../queue/sweep.js";
import { deleteVersions, sweepVersions } from "./unused-versions.js";

/** A proposal holds some of its server's room, and an hour is long enough to look at an example's output. */
export const PROPOSAL_LIFE_SECONDS = 3600;

/** Makes the feature of own languages. `uses` says what the other features need a version for. */
export function languagesFeatureOver(uses: readonly VersionUse[]): Feature {
  return {
    async sweep({ db }: Context): Promise<void> {
      await deleteBatch(db, "language_proposals", isOlderThan("created_at", PROPOSAL_LIFE_SECONDS));
      await sweepVersions(db, uses);
    },

    userTables: ["language_proposals"],
    serverTables: ["language_proposals", "server_languages", "language_versions"],

    // An interpreter is its author's work, so it goes even while other people's programs need it.
    async beforeForgetting(db: Database, userId: string): Promise<void> {
      const versions = await db
        .selectFrom("language_versions")
        .select("id")
        .where("author_id", "=", userId)
        .execute();
      await deleteVersions(
        db,
        uses,
        versions.map(({ id }) => id),
      );
    },
  };
}
