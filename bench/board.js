// Milliseconds to read a board, the standings and a profile, when 100,000 people each have one ranked entry.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "kysely";
import { loadChallenge } from "../dist/internal/challenges/challenges.js";
import { showBoard } from "../dist/internal/commands/challenges/boards.js";
import { BOARD_PAGE_SIZE } from "../dist/internal/commands/challenges/render/boards.js";
import { showProfile, showStandings } from "../dist/internal/commands/seasons/standings.js";
import { openDatabase } from "../dist/internal/db/connect.js";
import { EmbeddedDatabase } from "../dist/internal/db/embedded/embedded-database.js";
import { toPayload } from "../dist/internal/discord/draft.js";
import { LANGUAGES } from "../dist/internal/interpreters/registry.js";
import { createLog } from "../dist/internal/log.js";

const ENTRY_COUNT = 100_000;
const ROUNDS = 21;
const ID = "bcdfghjk";
const GUILD_ID = "2";
const LAST_PAGE = Math.ceil(ENTRY_COUNT / BOARD_PAGE_SIZE) - 1;
/** The reader is in last place, whose rank costs the most to count. */
const READER = { authorId: String(ENTRY_COUNT) };

async function fill(db) {
  const languages = LANGUAGES.map(({ id }) => id);
  await sql`
    insert into challenges (id, bot_id, guild_id, channel_id, title, statement, scoring, rules, definition,
      hidden_tests, deadline, season_number)
    values (${ID}, '1', ${GUILD_ID}, '3', 'Bench', '', 'both', '{}', '{}', '[]', now(), 1)`.execute(db);
  await sql`
    insert into challenge_entries (challenge_id, number, author_id, source_message_id, language, source, standing,
      arrived_at, bytes, steps)
    select ${ID}, n, n, n, (${languages}::text[])[1 + n % ${languages.length}], repeat('+', 100)::bytea, 'timely',
      now() + make_interval(secs => n), case when n = ${ENTRY_COUNT} then 9999 else 20 + n * 7919 % 500 end, n
    from generate_series(1, ${ENTRY_COUNT}::integer) as n`.execute(db);
  await sql`
    insert into challenge_bests (challenge_id, metric, board, author_id, score, arrived_at, entry_number)
    select challenge_id, metric, board, author_id, score, arrived_at, number
    from challenge_entries,
      lateral (values ('bytes', bytes::bigint), ('steps', steps)) as scores (metric, score),
      lateral (values (language), ('')) as boards (board)`.execute(db);
  // Autovacuum would have done this while so many entries came in.
  await sql`vacuum analyze`.execute(db);
}

async function measure(name, expected, show) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const startMs = performance.now();
    const { content } = toPayload(await show()).body;
    times.push(performance.now() - startMs);
    if (!content.includes(expected)) throw new Error(`Expected "${expected}", but got ${content}`);
  }
  times.sort((a, b) => a - b);
  return {
    board: name,
    "median ms": Number(times[ROUNDS >> 1].toFixed(1)),
    "slowest ms": Number(times.at(-1).toFixed(1)),
  };
}

const folder = mkdtempSync(join(tmpdir(), "tarpit-bench-"));
const log = createLog("bench", "silent");
const server = new EmbeddedDatabase(folder, log);
const db = await openDatabase(await server.open(), log);
try {
  await fill(db);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, ${ROUNDS} rounds`);
  const board = (name, language, page) =>
    measure(name, `page ${page + 1} of`, async () =>
      showBoard({ db }, READER, await loadChallenge(db, ID), ["bytes", language, String(page)]),
    );
  const standings = (name, page, season) =>
    measure(name, `page ${page + 1} of`, () => showStandings({ db }, GUILD_ID, "", page, season));
  const profile = (name, expected) =>
    measure(name, expected, () => showProfile({ db }, GUILD_ID, READER.authorId, 0));
  const rows = [
    await board("overall, first page", "", 0),
    await board("overall, middle page", "", LAST_PAGE >> 1),
    await board("overall, last page", "", LAST_PAGE),
    await board("one language, first page", LANGUAGES[0].id, 0),
    await standings("standings, first page", 0),
    await standings("standings, last page", LAST_PAGE),
    await profile("profile", "rank 100000 with"),
  ];
  await sql`
    insert into seasons (guild_id, number, scheme, started_at) values (${GUILD_ID}, 1, 'languages', now())`.execute(
    db,
  );
  console.table([
    ...rows,
    await standings("season by language, first page", 0, 1),
    await standings("season by language, last page", LAST_PAGE, 1),
    await profile("profile with the season", "in Season 1"),
  ]);
} finally {
  await db.destroy();
  await server.close();
  rmSync(folder, { recursive: true });
}
