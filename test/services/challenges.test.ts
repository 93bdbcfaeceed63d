import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { owedAnnouncements } from "../../src/challenges/announcements.js";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { deleteChallenge } from "../../src/challenges/closing.js";
import { loadEntry } from "../../src/challenges/entries.js";
import { ENTRIES_PER_HOUR } from "../../src/challenges/limits.js";
import { failure } from "../../src/interpreters/kit/diagnostic.js";
import { findCrowding } from "../../src/queue/admission.js";
import { MAX_ATTEMPTS } from "../../src/queue/driver.js";

import { DOUBLE, IN_LAIN, LIMITS, LONG, padded, SHORT } from "../support/challenges.js";
import {
  advance,
  age,
  board,
  caller,
  cardOf,
  context,
  db,
  deliveries,
  drain,
  edit,
  enter,
  judgings,
  open,
  send,
  startJudging,
  sweep,
  tasks,
  thin,
  verdictOf,
  whole,
} from "../support/judging.js";

await startJudging();

describe("judging", () => {
  test("makes one entry of one message, and limits attempts but not tries", async () => {
    const [id, from] = [await open(), caller("a")];
    await enter(id, "a", SHORT, { from });
    await enter(id, "a", SHORT, { from });
    expect(await loadEntry(db, id, 2)).toBeUndefined();
    for (let count = 1; count < ENTRIES_PER_HOUR; count++) {
      expect(await send(id, "a", "out 4")).toBe("taken");
      await drain();
    }
    expect(await send(id, "a", SHORT)).toEqual({
      kind: "out_of_attempts",
      attemptsRenewAt: expect.any(Date),
    });
    expect([await send(id, "a", SHORT, { isTry: true }), await send(id, "b", SHORT)]).toEqual([
      "taken",
      "taken",
    ]);
  });

  test("counts as its author's computing, so many entries share one turn", async () => {
    await send(await open(), "a", SHORT);
    const crowdingOf = (authorId) =>
      findCrowding({ ...context, limits: { ...LIMITS, userConcurrentRuns: 1 } }, { authorId, guildId: "g" });
    expect([(await crowdingOf("a")).reason, await crowdingOf("b")]).toEqual(["user_busy", undefined]);
  });

  test("gives a try no hidden test", async () => {
    await send(await open(), "a", SHORT, { isTry: true });
    const requests = [];
    await drain((request) => requests.push(request) && whole(request));
    expect(requests.map(({ subject }) => subject.hidden)).toEqual([[]]);
  });

  test("goes on when every job is lost, and when a worker dies in a slice", async () => {
    const id = await open({ ...DOUBLE, tests: [], examples: [...DOUBLE.examples, ...DOUBLE.tests] });
    await send(id, "a", SHORT);
    await advance(tasks.shift(), thin);
    await expect(advance(tasks.shift(), () => Promise.reject(new Error("killed")))).rejects.toThrow();
    await age("judgings", "dispatched_at", 5);
    await sweep();
    expect(tasks).toMatchObject([{ lane: "slow" }]);
    await drain(thin);
    expect(await board(id)).toEqual(["1 a 17"]);

    deliveries.length = 0;
    await age("judgings", "dispatched_at", 5);
    await age("challenges", "dispatched_at", 5);
    await sweep();
    expect(deliveries.map((job) => job.id)).toEqual([(await judgings())[0].id, id]);
  });

  test("gives up on what keeps killing its worker, and tells nothing of a thread that was ended", async () => {
    const id = await open({ ...DOUBLE, tests: [] });
    await send(id, "a", SHORT);
    for (let count = 0; count <= MAX_ATTEMPTS; count++)
      await advance(tasks[0], () => Promise.reject(new Error())).catch(() => {});
    await send(id, "a", SHORT);
    await drain(async () => failure("memory_limit", { message: "secret" }));
    expect([await verdictOf(id, 1), await verdictOf(id, 2)]).toEqual([
      { kind: "ended", status: "abandoned" },
      { kind: "ended", status: "memory_limit" },
    ]);
  });

  test.each([
    [0, 2],
    [3, 8],
    [5, 8],
    [9, 32],
    [40, 128],
    [130, 256],
    [36_000, 36_096],
  ])("holds a verdict that took %i s until %i s, so that its time spells nothing", async (took, release) => {
    const id = await open();
    await send(id, "a", SHORT);
    await advance(tasks.shift(), thin);
    await age("judgings", "created_at", took === 0 ? -60 : took);
    await drain();
    const [{ created_at: createdAt, release_at: releaseAt }] = await judgings();
    expect(releaseAt - createdAt).toBe(1000 * release);
    await age("judgings", "release_at", -60);
    await sweep();
    expect([await verdictOf(id, 1), await board(id), await owedAnnouncements(db, id)]).toEqual([
      null,
      [],
      [],
    ]);
    await age("judgings", "release_at", 1);
    await Promise.all([sweep(), sweep()]);
    expect([await board(id), (await owedAnnouncements(db, id)).length]).toEqual([["1 a 17"], 1]);
  });

  test("marks a slice that has been tried before, which must keep its lane", async () => {
    await send(await open(), "a", SHORT);
    const marks = [];
    const dying = ({ isRetry }) => marks.push(isRetry) && Promise.reject(new Error());
    for (let count = 0; count < 2; count++) await advance(tasks[0], dying).catch(() => {});
    expect(marks).toEqual([false, true]);
  });

  test("tells whoever waits that the challenge was deleted", async () => {
    const id = await open();
    await send(id, "a", SHORT);
    await deleteChallenge(context, id);
    await drain();
    expect(await judgings()).toMatchObject([{ state: "owed", outcome: { kind: "deleted" } }]);
  });
});

describe("an edit", () => {
  const POSITIVE_ONLY = "a = _input_ if a > 0 out a + a";
  const harder = { tests: [...DOUBLE.tests, { input: "-1", output: "-2" }] };

  test("of the words judges nothing again, and one whose reference fails changes nothing", async () => {
    const id = await open();
    await enter(id, "a", SHORT);
    expect(await edit(id, { title: "Twice" })).toEqual({
      kind: "edited",
      changes: ["title"],
      rejudgedCount: 0,
    });
    expect((await edit(id, { reference: { language: "aeav", code: "out 4" } })).reason).toContain(
      "fails hidden test 1",
    );
    expect(await loadChallenge(db, id)).toMatchObject({ title: Buffer.from("Twice"), tests_version: 1 });
  });

  test("of the tests unranks and keeps what now fails, and ranks what now passes", async () => {
    const id = await open();
    await enter(id, "a", POSITIVE_ONLY);
    await enter(id, "a", padded(20));
    await enter(id, "b", "out 4");
    expect(await edit(id, harder)).toEqual({ kind: "edited", changes: ["tests"], rejudgedCount: 3 });
    await drain();
    expect([await board(id), (await verdictOf(id, 1)).kind]).toEqual([["1 a 37"], "failed_hidden"]);
    await edit(id, { tests: [] });
    await drain();
    expect(await board(id)).toEqual(["1 b 5", "2 a 30"]);
  });

  test("of the tests drops unposted records, and none is claimed until the boards are right", async () => {
    const id = await open({ ...DOUBLE, tests: [] });
    await enter(id, "a", "out 4");
    await edit(id, {});
    const rejudging = tasks.splice(0);
    await enter(id, "b", IN_LAIN, { language: "lain" });
    tasks.push(...rejudging);
    await drain();
    await enter(id, "c", SHORT);
    expect((await owedAnnouncements(db, id)).map(({ records }) => records)).toEqual([
      [{ metric: "bytes", score: 17, isOverall: true }],
    ]);
  });

  test("of any kind judges again what was abandoned, as the card says", async () => {
    const id = await open();
    await enter(id, "a", SHORT);
    await enter(id, "b", LONG);
    await edit(id, harder);
    const job = tasks.pop();
    for (let count = 0; count <= MAX_ATTEMPTS; count++)
      await advance(job, () => Promise.reject(new Error())).catch(() => {});
    await drain();
    expect([await board(id), await cardOf(id)]).toEqual([
      ["1 b 21"],
      expect.stringContaining("failed to judge 1 of"),
    ]);
    expect(await edit(id, harder)).toEqual({ kind: "edited", changes: [], rejudgedCount: 1 });
    await drain();
    expect([await board(id), await cardOf(id)]).toEqual([
      ["1 a 17", "2 b 21"],
      expect.not.stringContaining("failed"),
    ]);
  });

  test.each(["computing", "held"])("reaches an entry that is %s", async (state) => {
    const id = await open();
    await send(id, "a", POSITIVE_ONLY);
    if (state === "held") await drain(thin);
    if (state === "held") await edit(id, harder);
    else await advance(tasks.shift(), (request) => edit(id, harder).then(() => whole(request)));
    for (let round = 0; round < 2; round++) {
      await drain();
      await age("judgings", "release_at", 1);
      await sweep();
    }
    expect((await verdictOf(id, 1)).kind).toBe("failed_hidden");
  });

  test("judges many entries again as one slow job, within nobody's limits", async () => {
    const id = await open();
    await sql`insert into challenge_entries (challenge_id, number, author_id, source_message_id, language, source,
        standing, arrived_at, tests_version)
      select ${id}, n, 'a', n, 'aeav', ${Buffer.from(SHORT)}, 'timely', now(), 1 from generate_series(1, 150) as n`.execute(
      db,
    );
    await edit(id, harder);
    await db.deleteFrom("rate_windows").execute();
    const tight = { ...LIMITS, userConcurrentRuns: 1, serverConcurrentRuns: 2 };
    let jobCount = 0;
    for (; tasks.length > 0; jobCount++) {
      expect(tasks).toMatchObject([{ lane: "slow" }]);
      for (const authorId of jobCount === 0 ? ["a", "host"] : [])
        expect(await findCrowding({ ...context, limits: tight }, { authorId, guildId: "g" })).toBeUndefined();
      await advance(tasks.shift());
    }
    expect([jobCount, await board(id)]).toEqual([150, ["1 a 17"]]);
    expect(await db.selectFrom("rate_windows").selectAll().execute()).toEqual([]);
  });
});
