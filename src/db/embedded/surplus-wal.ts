// PostgreSQL keeps emptied files of its write-ahead log for later use, and deletes one only after it has used it. So a
// cluster that once had a higher limit, as under earlier releases, could keep a gigabyte of them for months.
import type pg from "pg";

/** Under today's limit, no more files than this are kept ahead. */
const MAX_SPARE_FILES = 3;

const COUNT_SPARE_FILES = `
  select count(*)::int from pg_ls_waldir()
  where name ~ '^[0-9A-F]{24}$' and name > pg_walfile_name(pg_current_wal_insert_lsn())`;

/** The server moves on to the next file only if the present one holds something. */
const USE_UP_FILE = "select pg_logical_emit_message(false, 'tarpit', ''), pg_switch_wal()";

/** Has the server use up its surplus files and delete them. That takes no room on the disk. */
export async function dropSurplusWal(client: pg.ClientBase): Promise<void> {
  const spareCount = (await client.query<{ count: number }>(COUNT_SPARE_FILES)).rows[0]?.count ?? 0;
  if (spareCount <= MAX_SPARE_FILES) return;
  for (let left = spareCount; left > 1; left--) await client.query(USE_UP_FILE);
  await client.query("checkpoint");
}
