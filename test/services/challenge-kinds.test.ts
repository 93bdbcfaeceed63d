import { describe, expect, test } from "vitest";
import { forgetUser } from "../../src/all-features/forget.js";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { loadFault } from "../../src/challenges/checker-faults.js";
import { GRACE_SECONDS } from "../../src/challenges/closing.js";
import { loadEntry } from "../../src/challenges/entries.js";
import { loadResults } from "../../src/commands/challenges/render/results.js";
import { toPayload } from "../../src/discord/draft.js";
import { failure } from "../../src/interpreters/kit/diagnostic.js";
import { DOUBLE, IN_LAIN, LARGER, LONG, SECRETS, SHORT } from "../support/challenges.js";
import {
  age,
  board,
  cardOf,
  db,
  drain,
  edit,
  enter,
  open,
  send,
  startJudging,
  sweep,
  verdictOf,
  whole,
} from "../support/judging.js";

await startJudging();

const solvers = async (id, language = "") =>
  (await board(id, { metric: "solved", language })).map((row) => row.replace(/ -?\d+$/, ""));
const alerts = () =>
  db.selectFrom("challenge_announcements").select("subject").where("kind", "=", "alert").execute();

describe("a puzzle", () => {
  test("is ordered by each player's first right entry, however long it is and whenever it is judged", async () => {
    const id = await open({ ...DOUBLE, scoring: "solved" });
    await age("challenges", "created_at", 7500);
    await enter(id, "ann", "out 1", { agoMs: 9000 });
    await enter(id, "ann", SHORT, { agoMs: 5000 });
    await enter(id, "bob", LONG, { agoMs: 7000 });
    await enter(id, "bob", SHORT);
    await enter(id, "cat", IN_LAIN, { language: "lain" });
    expect(await solvers(id)).toEqual(["1 bob", "2 ann", "3 cat"]);
    expect(await solvers(id, "lain")).toEqual(["1 cat"]);
    expect(await cardOf(id)).toMatch(/First to solve it\*\*\n🥇 <@> · \*\*2 h [45] min\*\* · AEAV/);
  });

  test("that was golf until an edit ranks the entries that it has", async () => {
    const id = await open();
    await enter(id, "ann", LONG, { agoMs: 1000 });
    await enter(id, "bob", SHORT);
    expect(await edit(id, { scoring: "solved" })).toMatchObject({ rejudgedCount: 0 });
    expect(await solvers(id)).toEqual(["1 ann", "2 bob"]);
    await edit(id, { scoring: "bytes" });
    expect(await solvers(id)).toEqual([]);
    expect(await board(id)).toEqual(["1 bob 17", "2 ann 21"]);
  });
});

describe("a checker", () => {
  /** It is right, but has a sign that the checker cannot read, and only on the hidden test. */
  const SIGNED = 'n = _input_ out n + 1 if n > 9 out "!"';
  const MENDED = { language: "aeav", code: 'out "ok"' };

  test("that fails leaves entries waiting, tells the hosts once, and judges them when it is mended", async () => {
    const id = await open(LARGER);
    await enter(id, "ann", SIGNED, { agoMs: 1000 });
    await enter(id, "bob", SIGNED);
    expect(await verdictOf(id, 1)).toEqual({ kind: "checker_failed" });
    expect(JSON.stringify(await loadEntry(db, id, 1))).not.toMatch(SECRETS);
    expect((await loadFault(db, id)).test).toEqual({
      name: "hidden test 1",
      checkerInput: "1\n7654321\n1\n7654322!\n1\n15308642\n",
    });
    expect(await alerts()).toEqual([{ subject: `checker_failed:${id}` }]);
    expect(await cardOf(id)).toContain("The checker has failed, and 2 of the entries must wait");

    expect(await edit(id, { ...LARGER, checker: MENDED })).toMatchObject({
      changes: ["checker"],
      rejudgedCount: 2,
    });
    await drain();
    expect(await board(id)).toEqual(["1 ann 38", "1 bob 38"]);
    expect(await loadFault(db, id)).toBeUndefined();
    expect(await cardOf(id)).not.toContain("⚠️");
  });

  test("that fails is still blamed when the player who found the fault has been forgotten", async () => {
    const id = await open(LARGER);
    await enter(id, "ann", SIGNED);
    await enter(id, "bob", SIGNED);
    await forgetUser(db, "ann");
    expect(await loadFault(db, id)).toBeUndefined();
    expect(await cardOf(id)).toContain("The checker has failed, and 1 of the entries must wait");
  });

  test("that fails does not hold up the closing, and the results say that they may change", async () => {
    const id = await open(LARGER);
    await enter(id, "ann", SIGNED);
    await age("challenges", "deadline", GRACE_SECONDS + 1);
    await sweep();
    const results = async () => toPayload(await loadResults(db, await loadChallenge(db, id))).body.content;
    expect((await loadChallenge(db, id)).is_closed).toBe(true);
    expect(await results()).toContain("The results may change: 1 of the entries");
    await edit(id, { ...LARGER, checker: MENDED });
    await drain();
    expect(await results()).toMatch(/38 bytes/);
    expect(await results()).not.toContain("may change");
  });

  test("that an edit changes judges every entry again, and one that it leaves alone does not", async () => {
    const id = await open(LARGER);
    await enter(id, "ann", "out 3");
    expect(await edit(id, { ...LARGER, statement: "More." })).toMatchObject({ rejudgedCount: 0 });
    await edit(id, { ...LARGER, checker: MENDED });
    await drain();
    expect(await board(id)).toEqual(["1 ann 5"]);
  });

  test.each([
    ["checker", 1, { kind: "checker_failed" }],
    ["entry", 2, { kind: "ended", status: "memory_limit" }],
  ])("is told from the entry when the %s ends its thread", async (_culprit, deadlySlice, verdict) => {
    const id = await open(LARGER);
    await send(id, "ann", SHORT);
    let isolatedCount = 0;
    const ended = failure("memory_limit", { message: "The thread was ended." });
    await drain(async (request) =>
      request.isIsolating && isolatedCount++ !== deadlySlice ? whole(request) : ended,
    );
    await age("judgings", "release_at", 1);
    await sweep();
    expect(await verdictOf(id, 1)).toEqual(verdict);
  });
});

test("an entry that a source rule refused is ranked once an edit lifts the rule", async () => {
  const id = await open({ ...DOUBLE, source: { forbidden: "2" } });
  await enter(id, "ann", SHORT);
  expect((await verdictOf(id, 1)).kind).toBe("refused");
  expect(await edit(id, {})).toMatchObject({ changes: ["source"], rejudgedCount: 1 });
  await drain();
  expect(await board(id)).toEqual(["1 ann 17"]);
});
