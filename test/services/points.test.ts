import { describe, expect, test } from "vitest";
import {
  findPlayerTotal,
  loadServerTally,
  readResults,
  readStandings,
  setServerScheme,
} from "../../src/challenges/standings.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { place } from "../support/boards.js";
import { DOUBLE } from "../support/challenges.js";
import { db, open, startJudging } from "../support/judging.js";

await startJudging();

const BY_LANGUAGE = { scheme: "languages" };

async function points(tally = BY_LANGUAGE, board = "") {
  const { rows } = await readStandings(db, "g", board, 0, 99, tally);
  return Object.fromEntries(rows.map((row) => [row.authorId, row.points]));
}

async function openWith(places, scoring = "bytes") {
  const id = await open({ ...DOUBLE, scoring });
  for (const each of places) await place(id, ...each);
  return id;
}

describe("points by language", () => {
  test("reward the winners of other languages, when one language has a five-byte answer", async () => {
    await openWith([
      ["ada", "befunge93", 5],
      ["bo", "aeav", 19],
      ["ada", "aeav", 21],
      ["bo", "lain", 25],
      ["bo", "brainfuck", 60],
    ]);
    expect(await points({ scheme: "overall" })).toEqual({ ada: 1000, bo: 263 });
    // AEAV's par is (2 × 19 + 2 × 5) ÷ 4 = 12. LAIN's is (25 + 2 × 5) ÷ 3, and brainfuck's (60 + 2 × 5) ÷ 3.
    expect(await points()).toEqual({ ada: 1000 + 286, bo: 632 + 233 + 97 });
    expect(await points(BY_LANGUAGE, "lain")).toEqual({ bo: 467 });
    expect(await findPlayerTotal(db, "g", "bo", BY_LANGUAGE)).toEqual({
      rank: 2,
      authorId: "bo",
      points: 962,
      challengeCount: 1,
    });
    const [result] = await readResults(db, "g", "bo", 0, 5, BY_LANGUAGE);
    expect([result.points, ...result.places.map(({ rank, language }) => `${rank} ${language}`)]).toEqual([
      962,
      "1 aeav",
      "1 lain",
      "1 brainfuck",
    ]);
  });

  test("put someone who is alone in twenty languages behind the winner of one contested board", async () => {
    const others = LANGUAGES.filter(({ id }) => id !== "aeav").slice(0, 20);
    await openWith([
      ["winner", "aeav", 19],
      ["second", "aeav", 21],
      ["third", "aeav", 30],
      ...others.map(({ id }) => ["loner", id, 100]),
    ]);
    expect(await points()).toEqual({ winner: 1000, loner: 920, second: 905, third: 633 });
  });

  test("give at most twice the full points, however many languages someone wins", async () => {
    await openWith(LANGUAGES.map(({ id }) => ["all", id, 5]));
    expect((await points()).all).toBe(2000);
  });

  test("grow with the number of players in the language", async () => {
    const id = await openWith([
      ["short", "befunge93", 1],
      ["first", "lain", 1000],
    ]);
    const earned = [(await points()).first];
    for (let count = 2; count <= 8; count++) {
      await place(id, `p${count}`, "lain", 2000);
      earned.push((await points()).first);
    }
    expect(earned).toEqual([334, 501, 600, 667, 715, 750, 778, 800]);
  });

  test("are split between bytes and steps, and take an empty program for one byte", async () => {
    await openWith(
      [
        ["a", "aeav", 0, 40],
        ["b", "aeav", 2, 10],
      ],
      "both",
    );
    expect(await points()).toEqual({ a: 500 + 125, b: 250 + 500 });
    expect((await findPlayerTotal(db, "g", "a", BY_LANGUAGE)).challengeCount).toBe(1);
  });

  test("are not a server's own until a host chooses them", async () => {
    expect(await loadServerTally(db, "g")).toEqual({ scheme: "overall" });
    await setServerScheme(db, "g", "languages");
    expect([await loadServerTally(db, "g"), await loadServerTally(db, "h")]).toEqual([
      BY_LANGUAGE,
      { scheme: "overall" },
    ]);
  });
});

test("a puzzle gives every solver the full points, and damped points for each further language", async () => {
  await openWith(
    [
      ["early", "aeav", 90],
      ["late", "aeav", 10],
      ["rare", "lain", 50],
      ["late", "fish", 10],
      ["late", "false", 10],
    ],
    "solved",
  );
  expect(await points({ scheme: "overall" })).toEqual({ early: 1000, late: 1000, rare: 1000 });
  expect(await points()).toEqual({ early: 1000, late: 1000 + 167 + 83, rare: 1000 });
});
