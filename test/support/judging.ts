// The rules of challenges on a real database, which is emptied before each test.

import { randomUUID } from "node:crypto";
import { beforeEach } from "vitest";
import { forgetServer } from "../../src/all-features/forget.js";
import { readBoard } from "../../src/challenges/boards.js";
import { listChallenges, loadChallenge } from "../../src/challenges/challenges.js";
import { computeJudging } from "../../src/challenges/compute-judging.js";
import { loadEntry, submitEntry } from "../../src/challenges/entries.js";
import { propose } from "../../src/challenges/proposals.js";
import { judgingTask } from "../../src/challenges/task.js";
import { loadCard } from "../../src/commands/challenges/render/card.js";
import { secondsFromNow } from "../../src/db/schema.js";
import { toPayload } from "../../src/discord/draft.js";
import { driveTask } from "../../src/queue/driver.js";
import { DOUBLE, LIMITS, proposalOf } from "./challenges.js";
import { openTables } from "./database.js";
import { holdingJobs, sweep as sweepAll } from "./jobs.js";

type Held = ReturnType<typeof holdingJobs>;
export let db: Held["context"]["db"];
export let context: Held["context"];
export let tasks: Held["tasks"];
export let deliveries: Held["deliveries"];

/** Gives the calling test file a database of its own, which the helpers below then use. */
export async function startJudging(url?) {
  db = await openTables(url);
  ({ context, tasks, deliveries } = holdingJobs(db, { ...LIMITS, userRunsPerMinute: 999 }));
  beforeEach(async () => {
    await forgetServer(db, "g");
    await db.deleteFrom("rate_windows").execute();
    tasks.length = 0;
    deliveries.length = 0;
  });
}

export const caller = (authorId) => ({
  botId: "b",
  guildId: "g",
  channelId: "c",
  authorId,
  messageId: randomUUID(),
});
export const whole = async (request) =>
  computeJudging({ ...request, sliceMs: 60_000, abortAfterMs: undefined });
export const thin = async (request) => computeJudging({ ...request, sliceMs: 0, abortAfterMs: undefined });
export const advance = (job, compute = whole) => driveTask(context, judgingTask, job, compute);
export const sweep = () => sweepAll(context);
export const age = (table, column, seconds) =>
  db
    .updateTable(table)
    .set({ [column]: secondsFromNow(-seconds) })
    .execute();
export const judgings = () => db.selectFrom("judgings").selectAll().orderBy("created_at").execute();
export const verdictOf = async (id, number) => (await loadEntry(db, id, number)).verdict;

export const cardOf = async (id) => toPayload(await loadCard(db, await loadChallenge(db, id))).body.content;

export async function drain(compute?) {
  while (tasks.length > 0) await advance(tasks.shift(), compute);
}

export async function open(file = DOUBLE) {
  await propose(context, proposalOf(file, Date.now() + 3_600_000), caller("host"));
  await drain();
  await db.deleteFrom("judgings").where("outcome", "is not", null).execute();
  return (await listChallenges(db, "g"))[0].id;
}

export function send(
  challengeId,
  authorId,
  code,
  { language = "aeav", isTry = false, agoMs = 0, from = caller(authorId) } = {},
) {
  return submitEntry(
    context,
    { challengeId, program: { language, code }, isTry, arrivedAt: new Date(Date.now() - agoMs) },
    from,
  );
}

export async function enter(...args) {
  await send(...args);
  await drain();
}

export async function edit(id, changes, deadlineMs?) {
  await propose(context, proposalOf({ ...DOUBLE, ...changes }, deadlineMs), caller("host"), id);
  await advance(tasks.pop());
  return (await judgings()).findLast(({ kind }) => kind === "edit").outcome;
}

export async function board(challengeId, { metric = "bytes", language = "", page = 0, size = 99 } = {}) {
  const { rows } = await readBoard(db, { challengeId, metric, board: language }, page, size);
  return rows.map(({ rank, authorId, score }) => `${rank} ${authorId} ${score}`);
}
