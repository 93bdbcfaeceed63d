import { describe, expect, test } from "vitest";
import { owedAnnouncements } from "../../src/challenges/announcements.js";
import { readRecordHistory } from "../../src/challenges/boards.js";
import { removeEntry } from "../../src/challenges/entries.js";
import { findPlayerTotal, readResults, readStandings } from "../../src/challenges/standings.js";
import { DOUBLE, IN_LAIN, LONG, padded, SHORT } from "../support/challenges.js";
import {
  advance,
  board,
  context,
  db,
  deliveries,
  enter,
  open,
  send,
  startJudging,
  tasks,
} from "../support/judging.js";

await startJudging();

describe("boards", () => {
  test("keep each person's best for each language and score, and overall", async () => {
    const id = await open({ ...DOUBLE, scoring: "both" });
    await enter(id, "a", LONG);
    await enter(id, "a", padded(9));
    await enter(id, "a", "out 4");
    await enter(id, "a", IN_LAIN, { language: "lain" });
    await enter(id, "b", IN_LAIN, { language: "lain" });
    await enter(id, "b", SHORT, { isTry: true });
    expect(await board(id)).toEqual(["1 a 21", "2 b 25"]);
    expect(await board(id, { metric: "steps" })).toEqual(["1 a 1", "2 b 4"]);
    expect(await board(id, { language: "lain" })).toEqual(["1 a 25", "1 b 25"]);
    await removeEntry(context, id, 1);
    expect(await board(id, { language: "aeav" })).toEqual(["1 a 26"]);
  });

  test("are right when entries come at once, are judged in reverse, and every job runs twice", async () => {
    const id = await open();
    const people = Array.from({ length: 12 }, (_, index) => index);
    const sendAll = (extra) =>
      people.map((who) => send(id, `p${who}`, padded(extra + (who >> 2)), { agoMs: 60_000 * (60 - who) }));
    await Promise.all([...sendAll(5), ...sendAll(0), ...sendAll(9)]);
    const jobs = tasks.splice(0).reverse();
    await Promise.all([...jobs, ...jobs].map((job) => advance(job)));
    const expected = people.map((who) => `${1 + 4 * (who >> 2)} p${who} ${17 + (who >> 2)}`);
    expect(await board(id)).toEqual(expected);
    expect(deliveries.filter((job) => job.id !== id && jobs.some((each) => each.id === job.id))).toHaveLength(
      36,
    );
    const pages = await Promise.all([0, 1, 2].map((page) => board(id, { page, size: 5 })));
    expect(pages.flat()).toEqual(expected);
    expect(await board(id, { page: 2 ** 31, size: 5 })).toEqual(pages[2]);
  });

  test("announce a record but not a tie, and trace it by arrival", async () => {
    const id = await open();
    await enter(id, "a", LONG, { agoMs: 5 * 60_000 });
    await enter(id, "b", LONG, { agoMs: 4 * 60_000 });
    await enter(id, "b", SHORT, { agoMs: 60_000 });
    await enter(id, "c", padded(1), { agoMs: 2 * 60_000 });
    await enter(id, "c", IN_LAIN, { language: "lain" });
    expect((await owedAnnouncements(db, id)).map(({ records }) => records)).toEqual([
      [{ metric: "bytes", score: 21, isOverall: true }],
      [{ metric: "bytes", score: 17, previous: 21, isOverall: true }],
      [{ metric: "bytes", score: 25, isOverall: false }],
    ]);
    expect((await readRecordHistory(db, id, "bytes")).map(({ score }) => score)).toEqual([21, 18, 17, 25]);
  });

  test("add 1000 x best / yours to the standings, and half of that for each where there are two scores", async () => {
    for (const scoring of ["bytes", "both"]) {
      const id = await open({ ...DOUBLE, scoring });
      await enter(id, "a", SHORT);
      await enter(id, "b", LONG);
    }
    const points = Math.round((1000 * 17) / 21) + Math.round((500 * 17) / 21) + 500 / 2;
    expect((await readStandings(db, "g", "", 0, 1)).rows).toMatchObject([
      { rank: 1, authorId: "a", points: 2000 },
    ]);
    expect(await readStandings(db, "g", "", 7, 1)).toMatchObject({
      index: 1,
      rows: [{ rank: 2, points, challengeCount: 2 }],
    });
    expect((await readStandings(db, "elsewhere", "", 0, 1)).total).toBe(0);
    expect(await findPlayerTotal(db, "g", "b")).toEqual({
      rank: 2,
      authorId: "b",
      points,
      challengeCount: 2,
    });
    expect((await readResults(db, "g", "b", 0, 9)).map((each) => each.points)).toEqual([655, 810]);
  });

  test("give equal points the same rank in the standings, across pages", async () => {
    const id = await open();
    for (const [who, extra] of Object.entries({ a: 0, b: 1, c: 1, d: 1, e: 1, f: 2, g: 2, h: 3 }))
      await enter(id, who, padded(extra));
    const pages = await Promise.all([0, 1, 2].map((page) => readStandings(db, "g", "", page, 3)));
    expect(pages.flatMap(({ rows }) => rows.map(({ rank, authorId }) => authorId + rank)).join(" ")).toBe(
      "a1 b2 c2 d2 e2 f6 g6 h8",
    );
    expect([(await findPlayerTotal(db, "g", "g")).rank, await findPlayerTotal(db, "g", "z")]).toEqual([
      6,
      undefined,
    ]);
  });
});
