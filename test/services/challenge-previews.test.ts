import { expect, test } from "vitest";
import { listChallenges, loadChallenge } from "../../src/challenges/challenges.js";
import { wouldBeLate } from "../../src/challenges/closing.js";
import { findFreeId } from "../../src/challenges/ids.js";
import { recordAnswered } from "../../src/challenges/judgings.js";
import { MAX_OPEN_CHALLENGES } from "../../src/challenges/limits.js";
import { findPreview, publish } from "../../src/challenges/previews.js";
import { propose } from "../../src/challenges/proposals.js";
import { readBytesOf, storedBytes } from "../../src/queue/storage.js";
import { DOUBLE, LIMITS, proposalOf } from "../support/challenges.js";
import { age, caller, context, db, drain, judgings, open, startJudging, sweep } from "../support/judging.js";

await startJudging();

async function preview(deadline = "7d") {
  await propose(context, { ...proposalOf(DOUBLE, 0), preview: { deadline } }, caller("former"));
  await drain();
  const judging = (await judgings()).at(-1);
  await recordAnswered(db, judging);
  return judging.challenge_id;
}

const publishing = (id, limits = {}) =>
  publish({ ...context, limits: { ...context.limits, ...limits } }, id, caller("former"));

test("presses at the same moment open one challenge", async () => {
  const id = await preview();
  expect(await listChallenges(db, "g")).toEqual([]);
  const outcomes = await Promise.all([publishing(id), publishing(id), publishing(id)]);
  expect(outcomes.sort()).toEqual(["gone", "gone", "opened"]);
  expect(await listChallenges(db, "g")).toMatchObject([{ id }]);
});

test("a preview whose deadline has passed opens nothing", async () => {
  expect(await publishing(await preview("2020-01-01"))).toBe("deadline_passed");
  expect(await listChallenges(db, "g")).toEqual([]);
});

test("a preview outlasts a lack of room", async () => {
  for (let count = 0; count < MAX_OPEN_CHALLENGES; count++) await open();
  const id = await preview();
  expect(await publishing(id, { totalStoredBytes: 1 })).toBe("server_over_budget");
  expect(await publishing(id)).toMatchObject({ reason: expect.stringContaining("Close one first") });
  await db.updateTable("challenges").set({ is_closed: true }).execute();
  expect(await publishing(id)).toBe("opened");
});

test("a host has one preview, which counts as history and lasts as long as a run", async () => {
  await preview();
  const id = await preview();
  expect(await judgings()).toMatchObject([{ challenge_id: id }]);
  expect(await readBytesOf(db, storedBytes(context, "history", "former"))).toBeGreaterThan(0);
  await age("judgings", "created_at", LIMITS.retentionSeconds + 1);
  await sweep();
  expect(await findPreview(db, "g", "former")).toBeUndefined();
});

test("an id is drawn again if a challenge or a preview has it", async () => {
  const draws = [await open(), await preview(), "bdbdbdbd"];
  expect(await findFreeId(db, () => draws.shift())).toBe("bdbdbdbd");
});

test("an entry is not late if an edit under way extends the deadline past it", async () => {
  const challenge = await loadChallenge(db, await open());
  const deadlineMs = challenge.deadline.getTime();
  const lateness = () => Promise.all([0, 1, 1001].map((ms) => wouldBeLate(db, challenge, deadlineMs + ms)));
  expect(await lateness()).toEqual([false, true, true]);
  await propose(context, proposalOf(DOUBLE, deadlineMs + 1000), caller("host"), challenge.id);
  expect(await lateness()).toEqual([false, false, true]);
});
