import { sql } from "kysely";
import type { Database } from "../db/schema.js";

/**
 * Lets a server open one challenge, or make one change to its queue or its seasons, at a time. The lock lasts until the
 * transaction ends. Take it before the lock of any challenge.
 */
export async function lockServer(db: Database, guildId: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended(${`challenges/${guildId}`}, 0))`.execute(db);
}
