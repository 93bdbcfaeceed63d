import { describe, expect, test } from "vitest";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { rankOverall } from "../../src/challenges/own/moving.js";
import {
  findPlayerTotal,
  loadServerTally,
  readResults,
  readStandings,
  setServerScheme,
} from "../../src/challenges/standings.js";
import { showBoard } from "../../src/commands/challenges/boards.js";
import { toPayload } from "../../src/discord/draft.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { place } from "../support/boards.js";
import { DOUBLE } from "../support/challenges.js";
import { caller, context, db, open, startJudging } from "../support/judging.js";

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

describe("own languages", () => {
  const own = (name, runsOn = "brainfuck") => `${name}@${runsOn}.00`;

  test("in which someone is alone count once, however many there are", async () => {
    const copies = Array.from({ length: 20 }, (_, index) => own(`copy${index}`));
    const id = await openWith([["farmer", "brainfuck", 50], ...copies.map((each) => ["farmer", each, 50])]);
    for (const each of copies) await rankOverall(context, id, each);
    expect(await points()).toEqual({ farmer: 1000 + 500 });
    await place(id, "rival", copies[0], 100);
    expect(await points()).toEqual({ farmer: 1000 + 500 + 250, rival: 500 });
  });

  test("that came late give points only in their own standings, and set no record for the others", async () => {
    await openWith([
      ["inventor", own("Late"), 1],
      ["golfer", "aeav", 17],
    ]);
    expect([await points(), await points({ scheme: "overall" })]).toEqual([
      { golfer: 1000 },
      { golfer: 1000 },
    ]);
    expect(await points(BY_LANGUAGE, "Late@")).toEqual({ inventor: 333 });
  });

  test("never have an engine's steps compared with another language's", async () => {
    const engine = own("Sums", "wasi");
    const id = await openWith(
      [
        ["engine", engine, 9, 2],
        ["golfer", "aeav", 9, 400],
      ],
      "steps",
    );
    await rankOverall(context, id, engine);
    expect([await points(), await points({ scheme: "overall" })]).toEqual([
      { engine: 333, golfer: 1000 },
      { golfer: 1000 },
    ]);
  });

  test("get a second menu of boards when one cannot hold them all", async () => {
    const ids = [...LANGUAGES.map(({ id }) => id), ...["a", "b", "c"].map((name) => own(name))];
    const id = await openWith(ids.map((each, index) => ["p", each, 1 + index]));
    const draft = await showBoard(context, caller("p"), await loadChallenge(db, id), ["bytes.1", "c@"]);
    const menus = toPayload(draft)
      .body.components.flatMap((row) => row.components)
      .filter(({ options }) => options);
    expect(menus.flatMap(({ options }) => options)).toHaveLength(1 + ids.length);
    expect(menus.map(({ custom_id, options }) => [custom_id.split(":")[2], options.length <= 25])).toEqual([
      ["bytes", true],
      ["bytes.1", true],
    ]);
    expect(draft.lines[0].text).toContain("c, by bytes");
  });
});
