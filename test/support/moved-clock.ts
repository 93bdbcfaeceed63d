// A clock that a test can move, for one database and the processes that use it. The machine's own clock is left alone.
import { pathToFileURL } from "node:url";
import { atEndOfFile } from "./cleanup.js";
import { query } from "./postgres.js";
import { shiftDate, shiftTo } from "./shift-date.js";

const SHIFT_DATE = pathToFileURL("test/support/shift-date.js");

/** Call this before the tables are made, so that their defaults use the `now()` that hides PostgreSQL's own. */
export async function installClock(url) {
  await query(
    url,
    `create schema clock;
    create table clock.shift as select 0::float8 as ms;
    create function clock.now() returns timestamptz stable
      return pg_catalog.now() + (select ms * interval '1 ms' from clock.shift);
    alter database ${new URL(url).pathname.slice(1)} set search_path = public, clock, pg_catalog`,
  );
  atEndOfFile(() => shiftDate(0));
  return {
    /** Moves the database's clock and this process's, which the stand-in reads. Gives the settings for a `Tarpit`. */
    async moveTo(moment) {
      const shiftMs = shiftTo(moment);
      await query(url, "update clock.shift set ms = $1", [shiftMs]);
      shiftDate(shiftMs);
      return { NODE_OPTIONS: `--import=${SHIFT_DATE}`, DATE_SHIFT_MS: String(shiftMs) };
    },
  };
}
