import { sql } from "kysely";
import type { Feature } from "../../feature.js";
import { isSeasonDue, turnDueSeasons } from "./turning.js";

/** A season stores nothing about a person. Its standings are worked out from the boards, which follow `/forget`. */
export const seasonsFeature: Feature = {
  deadlines: [sql`select from seasons where ${isSeasonDue}`],
  sweep: turnDueSeasons,
  userTables: [],
  serverTables: ["seasons", "standings_schemes"],
};
