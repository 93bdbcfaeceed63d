import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { announceOnce, owedAnnouncements } from "../../src/challenges/announcements.js";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { closeNow, GRACE_SECONDS } from "../../src/challenges/closing.js";
import { propose } from "../../src/challenges/proposals.js";
import { DOUBLE, LONG, proposalOf, SHORT } from "../support/challenges.js";
import {
  advance,
  age,
  board,
  caller,
  cardOf,
  context,
  db,
  drain,
  edit,
  enter,
  judgings,
  open,
  send,
  startJudging,
  sweep,
  tasks,
  verdictOf,
} from "../support/judging.js";

await startJudging();

describe("closing", () => {
  const isClosed = async (id) => (await loadChallenge(db, id)).is_closed;

  test("waits for entries that arrived in time, but not for late ones, and owes the results once", async () => {
    const id = await open();
    await age("challenges", "deadline", GRACE_SECONDS + 1);
    await send(id, "late", SHORT);
    await send(id, "timely", LONG, { agoMs: 60_000 });
    await sweep();
    expect(await isClosed(id)).toBe(false);
    await advance(tasks.pop());
    await Promise.all([sweep(), sweep(), sweep()]);
    expect(await isClosed(id)).toBe(true);
    await drain();
    await sweep();
    expect([await board(id), (await verdictOf(id, 1)).kind]).toEqual([["1 timely 21"], "passed"]);
    expect((await owedAnnouncements(db, id)).map((each) => each.entry_number)).toEqual([2, null]);
  });

  test("leaves time for a slow download, and says so meanwhile", async () => {
    const id = await open();
    await age("challenges", "deadline", 20);
    await sweep();
    expect([await isClosed(id), await cardOf(id)]).toEqual([
      false,
      expect.stringContaining("results follow"),
    ]);
  });

  test("waits for an edit that is being checked", async () => {
    const id = await open({ ...DOUBLE, tests: [] });
    await enter(id, "a", "out 4");
    await enter(id, "b", SHORT);
    await propose(context, proposalOf(DOUBLE), caller("host"), id);
    await age("challenges", "deadline", GRACE_SECONDS + 1);
    await sweep();
    expect(await isClosed(id)).toBe(false);
    await drain();
    await sweep();
    expect([await isClosed(id), await board(id)]).toEqual([true, ["1 b 17"]]);
  });

  const extend = (id, deadlineMs, agoMs) =>
    propose(context, { ...proposalOf(DOUBLE, deadlineMs), sentAtMs: Date.now() - agoMs }, caller("host"), id);

  test.each([
    [60_000, ["1 b 17", "2 a 21"]],
    [-60_000, ["1 a 21"]],
  ])(
    "takes an extension to %i ms from now that was sent in time, with the entries it covers",
    async (ms, ranked) => {
      const id = await open();
      await age("challenges", "deadline", 100);
      await enter(id, "a", LONG, { agoMs: 90_000 });
      await enter(id, "b", SHORT);
      await extend(id, Date.now() + ms, 110_000);
      await sweep();
      await drain();
      await sweep();
      expect([await isClosed(id), await board(id)]).toEqual([ms < 0, ranked]);
    },
  );

  test("by a host is not undone by an extension that was still being checked", async () => {
    const id = await open();
    await extend(id, Date.now() + 60_000, 1000);
    await closeNow(context, id);
    await drain();
    expect((await judgings())[0].outcome.reason).toContain("cannot be moved");
    expect((await loadChallenge(db, id)).deadline.getTime()).toBeLessThanOrEqual(Date.now());
  });

  test("says on the card when more share a medal than it names", async () => {
    const id = await open();
    for (const who of "abc") await enter(id, who, SHORT);
    await enter(id, "d", LONG);
    expect(await cardOf(id)).not.toContain("More share");
    await enter(id, "d", SHORT);
    expect(await cardOf(id)).toContain("More share");
  });

  test("is final", async () => {
    const id = await open();
    expect([await closeNow(context, id), await closeNow(context, id)]).toEqual([true, false]);
    await age("challenges", "deadline", 1);
    expect((await edit(id, {}, Date.now() + 60_000)).reason).toContain("cannot be moved");
  });

  test("posts again after a failure, but not when a bot died long ago in the middle of posting", async () => {
    const id = await open();
    await enter(id, "a", LONG);
    await enter(id, "a", SHORT);
    const [first, second] = await owedAnnouncements(db, id);
    const posted = [];
    await age("challenge_announcements", "claimed_at", 60);
    await expect(announceOnce(db, first.id, () => Promise.reject(new Error("down")))).rejects.toThrow();
    await db
      .updateTable("challenge_announcements")
      .set({ claimed_at: sql`claimed_at - interval '1 hour'` })
      .execute();
    for (const each of [first, first, second])
      await announceOnce(db, each.id, async () => posted.push(each.id));
    expect([posted, await owedAnnouncements(db, id)]).toEqual([[first.id], []]);
  });
});
