// Which entries an edit judges again, where own languages and their limits are concerned.
import { describe, expect, test } from "vitest";
import { loadChallenge } from "../../src/challenges/challenges.js";
import { propose } from "../../src/challenges/proposals.js";
import { judgingTask } from "../../src/challenges/task.js";
import { storeVersion, versionOf } from "../../src/languages/versions.js";
import { driveTask } from "../../src/queue/driver.js";
import { setLanguageAdders } from "../../src/servers/server-settings.js";
import { DOUBLE, proposalOf, SHORT } from "../support/challenges.js";
import {
  board,
  caller,
  context,
  db,
  edit,
  enter,
  judgings,
  open,
  send,
  startJudging,
  tasks,
  whole,
} from "../support/judging.js";

await startJudging();

describe("a challenge that was stored with a step limit but none for engines", () => {
  const limits = { steps: 1000 };
  async function openOld() {
    const id = await open({ ...DOUBLE, limits });
    const { rules } = await loadChallenge(db, id);
    const old = { ...rules, limits: { ...rules.limits, maxEngineSteps: undefined } };
    await db
      .updateTable("challenges")
      .set({ rules: JSON.stringify(old) })
      .execute();
    await enter(id, "ann", SHORT);
    return id;
  }

  test("is not judged again for a new title", async () => {
    const id = await openOld();
    expect(await edit(id, { limits, title: "Twice" })).toMatchObject({
      changes: ["title"],
      rejudgedCount: 0,
    });
  });

  test("gains the limit for engines with a new step limit", async () => {
    const id = await openOld();
    expect(await edit(id, { limits: { steps: 999 } })).toMatchObject({ rejudgedCount: 1 });
    expect((await loadChallenge(db, id)).rules.limits.maxEngineSteps).toBe(999);
  });
});

describe("with own languages turned off", () => {
  const OTHER_TESTS = { ...DOUBLE, tests: [] };
  const PASSED = { kind: "passed", bytes: 1, steps: 1, isNewlineFree: false };

  /** Lets every entry pass, and gives the languages of the entries that were sent to a machine. */
  async function judgeAll(limits = context.limits) {
    const languages = [];
    const compute = async (request) => {
      if (request.subject.kind === "proposal") return whole(request);
      languages.push(request.subject.entry.language.split("@")[0]);
      return PASSED;
    };
    while (tasks.length > 0) await driveTask({ ...context, limits }, judgingTask, tasks.shift(), compute);
    return languages;
  }

  async function openWithOwnEntry() {
    const place = { name: "Moo", runsOn: "python", guildId: "g", authorId: "ann", isAttached: false };
    const { id: language, unstored } = await versionOf(
      db,
      { fileName: "moo.py", data: Buffer.from("") },
      place,
    );
    await storeVersion(db, unstored);
    const id = await open();
    await send(id, "bob", SHORT);
    await send(id, "ann", "moo", { language });
    await judgeAll();
    return id;
  }

  test.each(["operator", "server"])(
    "by the %s, an edit leaves their entries for a later one",
    async (offBy) => {
      const id = await openWithOwnEntry();
      if (offBy === "server") await setLanguageAdders(db, "g", "off");
      await propose(context, proposalOf(OTHER_TESTS), caller("host"), id);
      const limits = { ...context.limits, ownLanguagesOffBy: offBy === "operator" ? offBy : undefined };
      expect(await judgeAll(limits)).toEqual(["aeav"]);
      const { outcome } = (await judgings()).findLast(({ kind }) => kind === "edit");
      expect(outcome).toMatchObject({ rejudgedCount: 1, leftCount: 1 });
      expect(await board(id, { language: "Moo@" })).toEqual(["1 ann 1"]);

      await setLanguageAdders(db, "g", "hosts");
      await propose(context, proposalOf(OTHER_TESTS), caller("host"), id);
      expect(await judgeAll()).toEqual(["Moo"]);
    },
  );

  test("a rejudging that is under way starts none of them", async () => {
    const id = await openWithOwnEntry();
    expect(await edit(id, OTHER_TESTS)).toMatchObject({ rejudgedCount: 2 });
    await setLanguageAdders(db, "g", "off");
    expect(await judgeAll()).toEqual(["aeav"]);
  });
});
