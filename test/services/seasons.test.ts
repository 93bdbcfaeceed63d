import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { forgetServer } from "../../src/all-features/forget.js";
import { deleteChallenge } from "../../src/challenges/closing.js";
import { findCurrentSeason, listChallengesOf, listSeasons } from "../../src/challenges/seasons/seasons.js";
import {
  changeSeason,
  END_SLACK_SECONDS,
  endSeason,
  startSeason,
} from "../../src/challenges/seasons/turning.js";
import { setServerScheme } from "../../src/challenges/standings.js";
import { loadClosingPost } from "../../src/commands/seasons/closing-post.js";
import { showProfile, showStandings } from "../../src/commands/seasons/standings.js";
import { toPayload } from "../../src/discord/draft.js";
import { LONG, SHORT } from "../support/challenges.js";
import { age, context, db, enter, open, startJudging, sweep } from "../support/judging.js";

await startJudging();

const WEEK_SECONDS = 7 * 24 * 3600;
const start = (weeks = null, name = null) => startSeason(context, "g", { name, weeks, scheme: "languages" });
const textOf = (draft) => toPayload(draft).body.content;
const states = async () =>
  (await listSeasons(db, "g")).reverse().map(({ number, state }) => `${number} ${state}`);
const idsIn = async (number) => (await listChallengesOf(db, { guild_id: "g", number })).map(({ id }) => id);
const closingNews = async () =>
  (
    await db
      .selectFrom("challenge_announcements")
      .select("subject")
      .where("kind", "=", "season_closed")
      .execute()
  ).map(({ subject }) => subject);
const pass = (seconds) =>
  sql`update seasons set started_at = started_at - make_interval(secs => ${seconds}),
    ends_at = ends_at - make_interval(secs => ${seconds})`.execute(db);
const weeksLeft = async () => ((await listSeasons(db, "g"))[0].ends_at - Date.now()) / 1000 / WEEK_SECONDS;

async function closeChallenges() {
  await age("challenges", "deadline", 60);
  await sweep();
}

describe("a season", () => {
  test("takes the challenges that are open or open later, and leaves the closed ones", async () => {
    await open();
    await closeChallenges();
    const before = await open();
    await start();
    const after = await open();
    expect(await idsIn(1)).toEqual([before, after]);
  });

  test("cannot be started twice, even at once", async () => {
    const started = await Promise.all([start(), start(), start()]);
    expect(started.filter(Boolean)).toHaveLength(1);
  });

  test("of a set length gives way to the next, and closes once after its last challenge", async () => {
    await start(3, "Winter");
    const last = await open();
    await pass(3 * WEEK_SECONDS);
    await Promise.all([sweep(), sweep()]);
    expect([await states(), await closingNews()]).toEqual([["1 ending", "2 running"], []]);
    expect((await findCurrentSeason(db, "g")).number).toBe(1);
    expect((await listSeasons(db, "g"))[0]).toMatchObject({ name: null, weeks: 3, scheme: "languages" });
    await closeChallenges();
    await Promise.all([sweep(), sweep()]);
    expect([await states(), await closingNews(), await idsIn(1)]).toEqual([
      ["1 closed", "2 running"],
      ["1"],
      [last],
    ]);
    expect((await findCurrentSeason(db, "g")).number).toBe(2);
  });

  test.each([
    [END_SLACK_SECONDS + 60, 1],
    [END_SLACK_SECONDS - 60, 2],
    [-60, 2],
  ])(
    "that has %i seconds left puts a new challenge in season %i, with no sweep",
    async (secondsLeft, number) => {
      await start(3);
      await open();
      await pass(3 * WEEK_SECONDS - secondsLeft);
      const id = await open();
      expect(await idsIn(number)).toContain(id);
    },
  );

  test("is followed by one season after a long outage, which ends on the same beat", async () => {
    await start(2);
    await open();
    await pass(9 * WEEK_SECONDS);
    await sweep();
    expect(await states()).toEqual(["1 ending", "2 running"]);
    expect(await weeksLeft()).toBeCloseTo(1, 3);
  });

  test("runs on if it has had no challenge, and leaves nothing if a host ends it then", async () => {
    await start(1);
    await pass(WEEK_SECONDS);
    await sweep();
    expect(await states()).toEqual(["1 running"]);
    expect(await weeksLeft()).toBeCloseTo(1, 3);
    expect([await endSeason(context, "g", 2), await endSeason(context, "g", 1)]).toEqual([false, true]);
    expect([await states(), await closingNews()]).toEqual([[], []]);
  });

  test("that a host ends keeps its open challenge, takes no other, and has no successor", async () => {
    await start(3);
    const id = await open();
    await endSeason(context, "g", 1);
    await open();
    await closeChallenges();
    await sweep();
    expect([await states(), await idsIn(1), await closingNews()]).toEqual([["1 closed"], [id], ["1"]]);
    await deleteChallenge(context, id);
    await start();
    expect(await states()).toEqual(["2 running"]);
  });

  test("changes its length from its start, but not to one that is over", async () => {
    await start(null, "Old");
    await pass(2.5 * WEEK_SECONDS);
    expect(await changeSeason(context, "g", { weeks: 2, name: "New" })).toBe("too_short");
    expect(String((await changeSeason(context, "g", { weeks: 3 })).name)).toBe("Old");
    expect(await weeksLeft()).toBeCloseTo(0.5, 3);
    expect(await changeSeason(context, "g", { scheme: "overall" })).toMatchObject({
      weeks: 3,
      scheme: "overall",
    });
    expect(await changeSeason(context, "g", { weeks: null })).toMatchObject({ weeks: null, ends_at: null });
    expect(await changeSeason(context, "elsewhere", { weeks: 1 })).toBe("none_running");
  });

  test("goes with its server", async () => {
    await start();
    await setServerScheme(db, "g", "languages");
    await forgetServer(db, "g");
    expect([await states(), await db.selectFrom("standings_schemes").selectAll().execute()]).toEqual([
      [],
      [],
    ]);
  });
});

test("standings, profiles and the closing post count a season apart from all time", async () => {
  await enter(await open(), "1", SHORT);
  await closeChallenges();
  const allTime = () => showStandings(context, "g", "", 0);
  const before = (await allTime()).lines;
  await start(null, "**Winter**");
  expect((await allTime()).lines).toEqual(before);
  const id = await open();
  await enter(id, "1", LONG);
  await enter(id, "2", SHORT);
  expect(textOf(await allTime())).toContain("<@1> · **1,810** · 2 challenges");
  expect(textOf(await showStandings(context, "g", "", 0, 1))).toContain("🥈 <@1> · **810** · 1 challenge");
  expect(textOf(await showStandings(context, "g", "", 0, 2))).toContain("no such season");
  expect(textOf(await showProfile(context, "g", "1", 0))).toMatch(
    /#1\*\* in this server, with \*\*1,810 points\*\*, and \*\*#2\*\* in Season 1: .*Winter.*810 points.*Season 1 · 1 challenge/s,
  );
  expect(textOf(await showProfile(context, "g", "1", 0, 0))).toContain("-# 2 challenges");
  const post = await loadClosingPost(db, "g", 1);
  expect(textOf(post)).toContain("Season 1: \\*\\*Winter\\*\\* is over\n🥇 <@2> · **1,000** 🟧\n🥈 <@1>");
  expect(post.files[0].data.subarray(1, 4).toString()).toBe("PNG");
});
