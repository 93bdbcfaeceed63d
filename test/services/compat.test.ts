// A program that was written against 0.2.0 and drives the rules itself, with that release's context and jobs.
import { randomUUID } from "node:crypto";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { computeCases } from "../../dist/challenges/compute-cases.js";
import { propose } from "../../dist/challenges/proposals.js";
import { challengeWork } from "../../dist/challenges/work.js";
import { routeMessage } from "../../dist/commands/route-message.js";
import { openDatabase } from "../../dist/db/connect.js";
import { secondsFromNow } from "../../dist/db/schema.js";
import { computeMove } from "../../dist/debugging/compute-move.js";
import { debugProgram } from "../../dist/debugging/open.js";
import { loadSession } from "../../dist/debugging/session.js";
import { debugWork } from "../../dist/debugging/work.js";
import { renderDebugger } from "../../dist/discord/debug/render.js";
import { findLanguage } from "../../dist/interpreters/registry.js";
import { Resources } from "../../dist/launch/resources.js";
import { createLog } from "../../dist/log.js";
import { MachineThread } from "../../dist/queue/machine-thread.js";
import { findCrowding } from "../../dist/runs/admission.js";
import { advanceRun } from "../../dist/runs/advance.js";
import { changeRun } from "../../dist/runs/change.js";
import { loadReply, owedReplyNumbers } from "../../dist/runs/replies.js";
import { startRun } from "../../dist/runs/start.js";
import { sweep } from "../../dist/runs/sweep.js";
import { openServices } from "../../dist/services.js";
import { startWorker } from "../../dist/worker.js";
import { DOUBLE, LIMITS as limits, proposalOf } from "../support/challenges.js";
import { startPostgres } from "../support/postgres.js";
import { until } from "../support/wait.js";

const [{ url }, log] = [await startPostgres(), createLog("test", "silent")];
const db = await openDatabase(url, log);
afterAll(() => db.destroy());

const calls = [];
const recorder = (method) => async (where, job) => void calls.push({ method, where, job });
const dispatch = Object.fromEntries(
  ["slice", "reply", "task", "delivery"].map((name) => [name, recorder(name)]),
);
const context = { db, dispatch, limits };
const origin = () => ({ botId: "3", guildId: "4", channelId: "1", authorId: "2", messageId: randomUUID() });
const program = (source) => ({ language: findLanguage("aeav"), source, input: undefined });

beforeEach(async () => {
  await db.deleteFrom("runs").execute();
  calls.length = 0;
});

test("a typed command's run travels as slice and reply jobs, through a machine thread", async () => {
  const thread = new MachineThread(limits.maxMemoryBytes);
  onTestFinished(() => thread.close());
  const command = { name: "run", text: " aeav `out 6 mul 7`" };
  expect(await routeMessage(context, { origin: origin(), content: "", command })).toBeUndefined();
  const { runId } = calls[0].job;
  expect(await findCrowding(db, { ...limits, userConcurrentRuns: 1 }, origin())).toMatchObject({
    reason: "user_busy",
  });
  await db
    .updateTable("runs")
    .set({ changed_at: secondsFromNow(-60) })
    .execute();
  await sweep(context);
  await advanceRun(context, calls[0].job, (request) =>
    thread.compute({ ...request, sliceMs: 60_000, abortAfterMs: undefined }),
  );

  const slice = { method: "slice", where: "quick", job: { runId, revision: 0 } };
  expect(calls).toEqual([slice, slice, { method: "reply", where: "3", job: { runId, number: 1 } }]);
  expect(await owedReplyNumbers(db, runId)).toEqual([1]);
  expect(String((await loadReply(db, runId, 1)).output)).toBe("42");
});

test("a change of a run tells its outcome", async () => {
  await startRun(context, program("out 1"), origin());
  const stop = (change) => change.finish({ kind: "stopped" }).then(() => change.outcome);
  expect(await changeRun(context, calls[0].job.runId, stop)).toBe("stopped");
  expect(calls.map(({ method }) => method)).toEqual(["slice", "reply"]);
});

test("a judging is a work whose request has a task", async () => {
  const proposal = proposalOf(DOUBLE, Date.now() + 3_600_000);
  await propose(context, proposal, origin());
  await challengeWork.advance(context, calls[0].job, "quick", async (request) => {
    expect(request.task.proposal).toEqual(proposal);
    return computeCases({ ...request, sliceMs: 60_000, abortAfterMs: undefined });
  });
  const titles = () => db.selectFrom("challenges").select("title").execute();
  expect(await titles()).toEqual([{ title: Buffer.from(DOUBLE.title) }]);
  await challengeWork.forgetServer(db, "4");
  expect(await titles()).toEqual([]);
});

test("a debugger is a work whose session has a wish", async () => {
  await debugProgram(context, program("out 1"), origin(), undefined);
  const [{ job }] = calls;
  await debugWork.advance(context, job, "quick", async (request) =>
    computeMove({ ...request, sliceMs: 60_000, abortAfterMs: undefined }),
  );
  const session = await loadSession(db, job.id);
  expect(session.wish).toEqual({ kind: "step", step: 0 });
  expect(renderDebugger(session).lines[0].text).toContain("step 0");
});

test("a slice that is queued in the old way reaches today's worker", async () => {
  const resources = new Resources();
  onTestFinished(() => resources.closeAll(expect.unreachable));
  const services = await openServices(url, { limits }, log, resources);
  await startRun(context, program("out 7"), origin());
  // The run never looks overdue, so the sweep cannot stand in for the job.
  await db
    .updateTable("runs")
    .set({ changed_at: secondsFromNow(3600) })
    .execute();
  await startWorker(services, resources);
  const [{ job }] = calls;
  await services.dispatch.slice("quick", job);
  expect(String((await until(() => loadReply(db, job.runId, 1))).output)).toBe("7");
});
