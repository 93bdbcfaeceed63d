import { beforeEach, expect, test } from "vitest";
import { reconcileMemberships } from "../../src/all-features/forget.js";
import { secondsFromNow } from "../../src/db/schema.js";
import { confirmMemberships, isAway, recordMemberships } from "../../src/servers/memberships.js";
import {
  loadServerSettings,
  recallServerSettings,
  setHidesInvites,
} from "../../src/servers/server-settings.js";
import { LIMITS } from "../support/challenges.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const db = await openTables();
const { context } = holdingJobs(db, LIMITS);

const daysAgo = (days) => (days === undefined ? null : secondsFromNow(-days * 24 * 60 * 60));
const record = (botId, { left, checked = 0 }) =>
  db
    .insertInto("memberships")
    .values({ bot_id: botId, guild_id: "g", left_at: daysAgo(left), checked_at: daysAgo(checked) })
    .execute();

async function isKeptBySweep() {
  await sweep(context);
  return (await loadServerSettings(db, "g")).hides_invites;
}

beforeEach(async () => {
  await db.deleteFrom("memberships").execute();
  await setHidesInvites(db, "g", true);
});

test.each([
  ["just within the 30 days", true, { left: 29.99 }],
  ["just after the 30 days", false, { left: 30.01 }],
  ["while the bot is down and may have been invited again", true, { left: 59.99, checked: 31 }],
  ["once the bot has been down for as long again", false, { left: 60.01, checked: 31 }],
  ["while another bot is in the server", true, { left: 99 }, { checked: 29 }],
  ["when another bot left later", true, { left: 99 }, { left: 29 }],
  ["when the other bot no longer runs", false, { left: 31 }, { checked: 31 }],
  ["when no bot was ever removed", true, { checked: 999 }],
])("whether a server's data is kept %s: %s", async (_name, isKept, ...bots) => {
  for (const [index, bot] of bots.entries()) await record(`bot-${index}`, bot);
  expect(await isKeptBySweep()).toBe(isKept);
  expect(await db.selectFrom("memberships").selectAll().execute()).toHaveLength(isKept ? bots.length : 0);
});

test("a bot that stays connected confirms both its servers and its departures", async () => {
  await record("gone", { left: 31, checked: 31 });
  await record("staying", { checked: 31 });
  for (const botId of ["gone", "staying"]) await confirmMemberships(db, botId);
  expect(await isKeptBySweep()).toBe(true);
  await db.deleteFrom("memberships").where("bot_id", "=", "staying").execute();
  expect(await isKeptBySweep()).toBe(false);
});

test("a login does not start the 30 days afresh, and a return does", async () => {
  await record("a", { left: 31, checked: 31 });
  await reconcileMemberships(db, "a", ["g"], () => true);
  await reconcileMemberships(db, "a", [], () => true);
  expect(await isKeptBySweep()).toBe(true);
  await db
    .updateTable("memberships")
    .set({ left_at: daysAgo(31), checked_at: daysAgo(31) })
    .execute();
  await reconcileMemberships(db, "a", [], () => true);
  expect(await isKeptBySweep()).toBe(false);
});

test("a login counts out only its own bot, and only on its own shards", async () => {
  for (const botId of ["a", "b"]) await recordMemberships(db, botId, ["g", "other-shard"]);
  await reconcileMemberships(db, "a", [], (id) => id === "g");
  const away = [isAway(db, "a", "g"), isAway(db, "a", "other-shard"), isAway(db, "b", "g")];
  expect(await Promise.all(away)).toEqual([true, false, false]);
});

test("an answer recalls the settings that its command loaded", async () => {
  const loaded = await loadServerSettings(db, "g");
  expect(await recallServerSettings(db, "g")).toBe(loaded);
  await setHidesInvites(db, "g", false);
  expect((await recallServerSettings(db, "g")).hides_invites).toBe(false);
});
