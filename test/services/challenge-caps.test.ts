import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { forgetUser } from "../../src/all-features/forget.js";
import { listChallenges } from "../../src/challenges/challenges.js";
import { deleteChallenge } from "../../src/challenges/closing.js";
import { loadEntry, submitEntry } from "../../src/challenges/entries.js";
import {
  ENTRY_OVERHEAD_BYTES,
  MAX_CHALLENGES,
  MAX_ENTRIES_PER_PLAYER,
  MAX_OPEN_CHALLENGES,
  MAX_SERVER_ENTRY_BYTES,
} from "../../src/challenges/limits.js";
import { propose } from "../../src/challenges/proposals.js";
import { DOUBLE, LIMITS, LONG, proposalOf, SHORT } from "../support/challenges.js";
import {
  advance,
  age,
  board,
  caller,
  context,
  db,
  drain,
  enter,
  judgings,
  open,
  send,
  startJudging,
  sweep,
  tasks,
} from "../support/judging.js";

await startJudging();

const proposeOne = (hostId) => propose(context, proposalOf(DOUBLE, Date.now() + 60_000), caller(hostId));
const reasons = async () => (await judgings()).flatMap(({ outcome }) => outcome.reason ?? []);

test("a server can have only so many challenges open, even if they come at once", async () => {
  for (let count = 1; count < MAX_OPEN_CHALLENGES; count++) await open();
  for (const hostId of "abcd") await proposeOne(hostId);
  await Promise.all(tasks.splice(0).map((job) => advance(job)));
  expect(await listChallenges(db, "g")).toHaveLength(MAX_OPEN_CHALLENGES);
  expect(await reasons()).toEqual(Array(3).fill(expect.stringContaining("Close one first")));
});

test("a server can keep only so many challenges", async () => {
  await sql`insert into challenges (id, bot_id, guild_id, channel_id, title, statement, scoring, rules, definition,
      hidden_tests, deadline, is_closed)
    select n, 'b', 'g', 'c', '', '', 'bytes', '{}', '{}', '[]', now(), true
    from generate_series(2, ${MAX_CHALLENGES}::integer) as n`.execute(db);
  for (const hostId of "ab") await proposeOne(hostId);
  await drain();
  expect(await listChallenges(db, "g")).toHaveLength(MAX_CHALLENGES);
  expect(await reasons()).toEqual([expect.stringContaining("delete an old one")]);
});

test("a player can have only so many entries in a challenge, late ones included", async () => {
  const id = await open();
  await sql`insert into challenge_entries (challenge_id, number, author_id, source_message_id, language, source,
      standing, arrived_at)
    select ${id}, -n, 'a', n, 'aeav', '', 'late', now()
    from generate_series(2, ${MAX_ENTRIES_PER_PLAYER}::integer) as n`.execute(db);
  expect([await send(id, "a", SHORT), await send(id, "a", SHORT)]).toEqual(["taken", "player_full"]);
  expect([await send(id, "a", SHORT, { isTry: true }), await send(id, "b", SHORT)]).toEqual([
    "taken",
    "taken",
  ]);
});

test("a server's entries have only so much room, which forgetting and deleting give back", async () => {
  const [old, id] = [await open(), await open()];
  const entry_bytes = MAX_SERVER_ENTRY_BYTES - ENTRY_OVERHEAD_BYTES - SHORT.length;
  await db.updateTable("challenges").set({ entry_bytes }).where("id", "=", old).execute();
  expect([await send(id, "a", LONG), await send(id, "a", SHORT), await send(id, "b", SHORT)]).toEqual([
    "server_full",
    "taken",
    "server_full",
  ]);
  expect(await send(id, "a", SHORT, { isTry: true })).toBe("taken");
  await forgetUser(db, "a");
  expect([await send(id, "b", LONG), await send(id, "b", SHORT)]).toEqual(["server_full", "taken"]);
  await deleteChallenge(context, old);
  expect(await send(id, "b", LONG)).toBe("taken");
});

const ENTRY_BYTES = SHORT.length + ENTRY_OVERHEAD_BYTES;

function submitUnder(limits, challengeId, authorId) {
  const submission = { challengeId, program: { language: "aeav", code: SHORT }, arrivedAt: new Date() };
  return submitEntry({ ...context, limits: { ...context.limits, ...limits } }, submission, caller(authorId));
}

test("a person's entries in all challenges fill one budget, which comes back as they age", async () => {
  const [first, second] = [await open(), await open()];
  const submit = (id, authorId, bytes) => submitUnder({ userStoredBytes: bytes }, id, authorId);
  await submit(first, "a", 100 * ENTRY_BYTES);
  await drain();
  expect(await submit(second, "a", 2 * ENTRY_BYTES - 1)).toBe("player_over_budget");
  await db.deleteFrom("rate_windows").execute();
  expect(await submit(second, "a", 2 * ENTRY_BYTES)).toBe("taken");
  await drain();
  expect(await submit(second, "b", 2 * ENTRY_BYTES)).toBe("taken");
  await age("challenge_entries", "arrived_at", LIMITS.retentionSeconds + 1);
  expect(await submit(second, "a", 2 * ENTRY_BYTES)).toBe("taken");
});

test("once challenges fill the budget for everyone, only the servers that hold the most are refused", async () => {
  const [large, small] = [await open(), await open()];
  const limits = { totalStoredBytes: 2 ** 20 };
  const change = (id, columns) => db.updateTable("challenges").set(columns).where("id", "=", id).execute();
  await change(small, { guild_id: "small" });
  onTestFinished(() => deleteChallenge(context, small));
  await change(large, { entry_bytes: limits.totalStoredBytes });
  expect([await submitUnder(limits, large, "a"), await submitUnder(limits, small, "a")]).toEqual([
    "server_over_budget",
    "taken",
  ]);
  const short = { ...context, limits: { ...context.limits, ...limits } };
  const proposal = proposalOf(DOUBLE, Date.now() + 60_000);
  expect(await propose(short, proposal, caller("host"))).toBe("server_over_budget");
  expect(await propose(short, proposal, caller("host"), large)).toBe("taken");
});

test("entries outlive the retention of runs, and tries do not", async () => {
  const id = await open();
  const agoMs = 1000 * (LIMITS.retentionSeconds + 60);
  await enter(id, "a", SHORT, { agoMs });
  await enter(id, "a", SHORT, { agoMs, isTry: true });
  await sweep();
  expect([await board(id), await loadEntry(db, id, 2)]).toEqual([["1 a 17"], undefined]);
});
