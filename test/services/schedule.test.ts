import { beforeEach, describe, expect, test } from "vitest";
import { eraseServer, forgetUser } from "../../src/all-features/forget.js";
import { announceOnce, owedAnnouncements } from "../../src/challenges/announcements.js";
import { listChallenges, loadChallenge } from "../../src/challenges/challenges.js";
import { closeNow, deleteChallenge } from "../../src/challenges/closing.js";
import { MAX_OPEN_CHALLENGES, MAX_TITLE_LENGTH } from "../../src/challenges/limits.js";
import { propose } from "../../src/challenges/proposals.js";
import {
  LAST_IN_QUEUE,
  listDrafts,
  MAX_DRAFTS,
  placeDraft,
  queueOf,
} from "../../src/challenges/schedule/drafts.js";
import { finishFallback, isFallback } from "../../src/challenges/schedule/fallback.js";
import { openDue } from "../../src/challenges/schedule/open-due.js";
import { readRhythm } from "../../src/challenges/schedule/read-times.js";
import { planReminders } from "../../src/challenges/schedule/reminders.js";
import { changeSchedule, loadSchedule, updateSchedule } from "../../src/challenges/schedule/schedules.js";
import { starters } from "../../src/challenges/starters.js";
import { ALERTS } from "../../src/commands/schedule/alerts.js";
import { loadQueue } from "../../src/commands/schedule/render-queue.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { markdown } from "../../src/discord/markdown.js";
import { DOUBLE, proposalOf, SHORT } from "../support/challenges.js";
import {
  age,
  board,
  caller,
  context,
  db,
  deliveries,
  drain,
  edit,
  enter,
  judgings,
  open,
  startJudging,
  sweep,
  verdictOf,
} from "../support/judging.js";
import { installClock } from "../support/moved-clock.js";
import { startPostgres } from "../support/postgres.js";

const url = await (await startPostgres()).newDatabase();
const clock = await installClock(url);
await startJudging(url);
beforeEach(() => clock.moveTo("2031-06-01T12:00Z"));

const HOST = caller("host");
const change = (changes) => changeSchedule(context, HOST, (tx) => updateSchedule(tx, "g", changes));
const place = (id, placing) => changeSchedule(context, HOST, (tx) => placeDraft(tx, "g", id, placing));
const timed = (moment) => ({ kind: "timed", opensAt: new Date(moment), channelId: "c" });
const titlesOf = (rows) => rows.map(({ title }) => String(title));
const opened = async () => titlesOf(await listChallenges(db, "g")).sort();
const queued = async () => titlesOf(queueOf(await listDrafts(db, "g")));
const announcements = () => db.selectFrom("challenge_announcements").selectAll().orderBy("id");
const alerts = async () =>
  (await announcements().where("kind", "=", "alert").execute()).map(({ subject }) => subject);

async function draft(title, placing?) {
  await propose(context, { ...proposalOf({ ...DOUBLE, title }), draft: "aside" }, HOST);
  await drain();
  const [{ challenge_id: id, outcome }] = await db.deleteFrom("judgings").returningAll().execute();
  if (placing) await place(id, placing);
  return outcome.reason ?? id;
}

/** Its beats are on 2, 9, 16, 23 and 30 June. */
function setRhythm(changes = {}) {
  const { rhythm } = readRhythm("Mondays at 18:00 UTC", Date.now());
  return change({ rhythm: JSON.stringify(rhythm), next_beat_at: new Date("2031-06-02T18:00Z"), ...changes });
}

/** Does what the workers and two bots at once do at a moment. The results count as posted. */
async function wakeAt(moment, mayPost = true) {
  await clock.moveTo(`2031-${moment}Z`);
  await Promise.all([sweep(), sweep()]);
  await db.deleteFrom("challenge_announcements").where("challenge_id", "is not", null).execute();
  for (let isChecking = true; isChecking; ) {
    await Promise.all([1, 2].map(() => openDue(context, "g", async () => mayPost)));
    await drain();
    const checks = (await judgings()).filter(isFallback);
    for (const judging of checks) await finishFallback(context, judging);
    isChecking = checks.length > 0;
  }
}

describe("a draft", () => {
  test("is tried on every test, owes no message, and takes none of its tries into the open", async () => {
    const id = await draft("A", timed("2031-06-02T10:00Z"));
    await enter(id, "host", SHORT);
    await enter(id, "host", "out 4", { isTry: true });
    await age("judgings", "release_at", 1);
    await sweep();
    expect([(await verdictOf(id, 1)).kind, (await verdictOf(id, 2)).kind]).toEqual([
      "passed",
      "failed_hidden",
    ]);
    expect((await edit(id, { title: "A", statement: "Another." })).kind).toBe("edited");
    expect([await opened(), await board(id), deliveries.filter((job) => job.id === id)]).toEqual([
      [],
      [],
      [],
    ]);
    await wakeAt("06-02T10:00");
    expect([await opened(), await board(id)]).toEqual([["A"], []]);
    expect(await db.selectFrom("challenge_entries").selectAll().execute()).toEqual([]);
    expect((await loadChallenge(db, id)).deadline).toEqual(new Date("2031-06-09T10:00Z"));
  });

  test("moves in the queue, and out of it", async () => {
    const [a, b, c] = [await draft("A", LAST_IN_QUEUE), await draft("B", LAST_IN_QUEUE), await draft("C")];
    await place(c, { kind: "queued", position: 2 });
    expect(await queued()).toEqual(["A", "C", "B"]);
    await place(a, { kind: "queued", position: 9 });
    expect(await queued()).toEqual(["C", "B", "A"]);
    await place(b, timed("2031-07-01T10:00Z"));
    await deleteChallenge(context, c);
    expect(await queued()).toEqual(["A"]);
    expect(await place(await open(), LAST_IN_QUEUE)).toBe(false);
  });

  test("is one of a limited number, which all fit the queue's pages", async () => {
    await setRhythm({ channel_id: "9".repeat(20) });
    const { rhythm } = readRhythm(
      "every 13 weeks on mon tue wed thu fri sat 18:00 America/Argentina/Rio_Gallegos",
      0,
    );
    const placing = { ...timed("2031-07-01T10:00Z"), channelId: "9".repeat(20) };
    for (let count = 0; count < MAX_DRAFTS; count++) await draft("*".repeat(MAX_TITLE_LENGTH), placing);
    expect(await draft("One more")).toContain(`${MAX_DRAFTS} drafts`);
    const byLength = Object.keys(ALERTS).sort(
      (one, other) => ALERTS[one].text.length - ALERTS[other].text.length,
    );
    await updateSchedule(db, "g", { alerts: byLength, rhythm: JSON.stringify(rhythm) });
    const { body } = toPayload(await loadQueue(db, "g", { news: markdown`${"x".repeat(100)}` }));
    expect(body.content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
  });
});

describe("the rhythm", () => {
  test("opens the queue, then starters that the server has not had, and alerts once at each stage", async () => {
    const [first, second, third, fourth, ...rest] = starters();
    await draft(first.title);
    for (const title of ["A", "B"]) await draft(title, LAST_IN_QUEUE);
    await setRhythm({ used_starters: rest.map(({ name }) => name) });
    await wakeAt("06-02T17:59");
    expect(await opened()).toEqual([]);
    await wakeAt("06-02T18:00");
    expect([await opened(), await alerts()]).toEqual([["A"], ["queue_low"]]);
    for (const day of ["06-09", "06-16"]) await wakeAt(`${day}T18:01`);
    await deleteChallenge(context, (await listChallenges(db, "g"))[0].id);
    for (const day of ["06-23", "06-30", "07-07"]) await wakeAt(`${day}T18:01`);
    expect(await opened()).toEqual(["A", "B", third.title, fourth.title].sort());
    expect((await loadSchedule(db, "g")).used_starters).toContain(second.name);
    // The first alert has gone unposted for 30 days by now, and has been dropped.
    expect(await alerts()).toEqual(["queue_empty", "last_starter", "nothing_left"]);
    expect((await loadSchedule(db, "g")).alerts).toEqual(["nothing_left"]);
    await draft("C", LAST_IN_QUEUE);
    await wakeAt("07-14T18:01");
    expect(await opened()).toContain("C");
  });

  test("is owed to the bot once, however many workers sweep", async () => {
    await setRhythm();
    await clock.moveTo("2031-06-02T18:00Z");
    await Promise.all([sweep(), sweep(), sweep()]);
    expect(deliveries.filter(({ kind }) => kind === "schedule")).toHaveLength(1);
  });

  test("waits for the results of the challenge before", async () => {
    for (const title of ["A", "B"]) await draft(title, LAST_IN_QUEUE);
    await setRhythm();
    for (const moment of ["06-02T18:00", "06-09T18:00:01"]) await wakeAt(moment);
    expect(await opened()).toEqual(["A"]);
    await wakeAt("06-09T18:00:30");
    expect(await opened()).toEqual(["A", "B"]);
  });

  test("opens one of all that was missed, and keeps the rest", async () => {
    await draft("Queued", LAST_IN_QUEUE);
    for (const day of [5, 3, 4]) await draft(`Day ${day}`, timed(`2031-06-0${day}T10:00Z`));
    await setRhythm();
    await wakeAt("06-17T09:00");
    expect([await opened(), await queued()]).toEqual([["Day 3"], ["Day 4", "Day 5", "Queued"]]);
    expect(await alerts()).toEqual(["missed"]);
    expect((await loadSchedule(db, "g")).wake_at).toEqual(new Date("2031-06-23T18:00Z"));
  });

  test("does not hold back drafts that are due at the same time", async () => {
    await draft("A", LAST_IN_QUEUE);
    for (const title of ["B", "C"]) await draft(title, timed("2031-06-02T18:00Z"));
    await setRhythm();
    await wakeAt("06-02T18:00");
    expect(await opened()).toEqual(["A", "B", "C"]);
  });

  test("keeps its queue while the bot may not post, and then opens one", async () => {
    for (const title of ["A", "B", "C"]) await draft(title, LAST_IN_QUEUE);
    await draft("Timed", timed("2031-06-03T10:00Z"));
    await setRhythm();
    for (const day of ["06-02", "06-09"]) await wakeAt(`${day}T18:00`, false);
    expect([await opened(), await alerts()]).toEqual([[], ["cannot_post"]]);
    await wakeAt("06-10T18:00");
    expect([await opened(), await queued()]).toEqual([["A"], ["B", "C"]]);
    expect((await loadSchedule(db, "g")).alerts).toEqual([]);
  });

  test("waits for room when too many challenges are open", async () => {
    for (let count = 0; count < MAX_OPEN_CHALLENGES; count++) await open();
    await db
      .updateTable("challenges")
      .set({ deadline: new Date("2031-12-01") })
      .execute();
    await draft("A", LAST_IN_QUEUE);
    await setRhythm();
    await wakeAt("06-02T18:00");
    expect([await queued(), await alerts()]).toEqual([["A"], ["no_room"]]);
    await closeNow(context, (await listChallenges(db, "g"))[0].id);
    await wakeAt("06-02T18:10");
    expect(await queued()).toEqual([]);
  });

  test("passes over a starter that fails its check, until a host changes the schedule", async () => {
    await setRhythm();
    await clock.moveTo("2031-06-02T18:00Z");
    await openDue({ ...context, limits: { ...context.limits, maxMemoryBytes: 1 } }, "g", async () => true);
    await wakeAt("06-02T18:01");
    expect([await opened(), await alerts()]).toEqual([
      [starters()[1].title],
      ["starter_failed", "queue_empty"],
    ]);
    await wakeAt("06-09T18:00");
    expect(await opened()).not.toContain(starters()[0].title);
    await change({ uses_starters: true });
    await wakeAt("06-16T18:00");
    expect(await opened()).toContain(starters()[0].title);
  });

  test.each([
    ["whose checker's interpreter is gone", { checker: { language: "Moo@python.00", code: "" } }, undefined],
    ["that takes only own languages, which are off", { languages: ["Moo@"] }, "server"],
  ])("sets aside a draft %s", async (_kind, fields, ownLanguagesOffBy) => {
    await draft("Timed", timed("2031-06-02T18:00Z"));
    await draft("Queued", LAST_IN_QUEUE);
    const definition = JSON.stringify({ ...proposalOf(DOUBLE).definition, ...fields });
    await db.updateTable("challenges").set({ definition }).execute();
    await draft("Next", LAST_IN_QUEUE);
    await setRhythm();
    await clock.moveTo("2031-06-02T18:00Z");
    await openDue({ ...context, limits: { ...context.limits, ownLanguagesOffBy } }, "g", async () => true);
    expect([await opened(), await alerts()]).toEqual([["Next"], ["unplayable", "queue_empty"]]);
    const unscheduled = { queue_position: null, opens_at: null };
    expect(await listDrafts(db, "g")).toMatchObject([unscheduled, unscheduled]);
  });

  test("outlasts its host's /forget, but not its server's erasure", async () => {
    await setRhythm({ uses_starters: false });
    await wakeAt("06-02T18:00");
    await forgetUser(db, "host");
    expect(await loadSchedule(db, "g")).toMatchObject({ alerted_user_id: null, alerts: ["nothing_left"] });
    await eraseServer(db, "g");
    expect([await loadSchedule(db, "g"), await alerts()]).toEqual([undefined, []]);
  });
});

describe("a reminder", () => {
  const HOUR_MS = 3_600_000;
  async function hoursAhead(id) {
    const { deadline, remind_at } = await db
      .selectFrom("challenges")
      .selectAll()
      .where("id", "=", id)
      .executeTakeFirst();
    return remind_at && Math.round((deadline - remind_at) / HOUR_MS);
  }

  test.each([
    [168, null, 24],
    [24, null, 12],
    [1.5, null, 1],
    [0.5, null, null],
    [168, 48, 48],
    [168, 0, null],
  ])(
    "of a challenge of %s hours, set to %s, comes %s hours ahead",
    async (lengthHours, setHours, expected) => {
      const id = await open();
      await edit(id, {}, Date.now() + lengthHours * HOUR_MS);
      if (setHours !== null) {
        await change({ reminder_seconds: setHours * 3600 });
        await planReminders(db, "guild_id", "g");
      }
      expect(await hoursAhead(id)).toBe(expected);
    },
  );

  test.each([
    ["2031-06-07T13:00Z", ["reminder"]],
    ["2031-06-08T12:00:01Z", []],
  ])("that is found due at %s is owed as %j", async (moment, expected) => {
    const id = await open();
    await edit(id, {}, Date.parse("2031-06-08T12:00Z"));
    await clock.moveTo(moment);
    await Promise.all([sweep(), sweep()]);
    await sweep();
    expect((await owedAnnouncements(db, id)).map(({ kind }) => kind)).toEqual(expected);
  });
});

test.each([
  [true, 1],
  [false, 0],
])(
  "an announcement whose post failed long ago, and is missing: %s, is posted %s times",
  async (isMissing, count) => {
    const { id } = await db
      .insertInto("challenge_announcements")
      .values({ challenge_id: await open() })
      .returning("id")
      .executeTakeFirst();
    const look = async () => isMissing;
    await expect(announceOnce(db, id, () => Promise.reject(new Error("down")), look)).rejects.toThrow("down");
    await clock.moveTo("2031-06-01T12:05Z");
    const posts = [];
    for (const _again of [1, 2]) await announceOnce(db, id, async () => posts.push(id), look);
    expect(posts).toHaveLength(count);
  },
);
