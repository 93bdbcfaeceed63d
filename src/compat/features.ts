// In 0.2.0 runs, judgings and moves each had a driver and a sweep of their own. These call the shared ones.
import { type RawBuilder, sql } from "kysely";
import type { Caller, PostedMessage } from "../caller.js";
import type { JudgingResult } from "../challenges/compute-judging.js";
import { challengesFeature } from "../challenges/feature.js";
import * as caseLines from "../challenges/format/case-lines.js";
import type { Judging } from "../challenges/judgings.js";
import { askedBy, loadJudging, reviseJudging } from "../challenges/judgings.js";
import { JUDGINGS } from "../challenges/tables.js";
import { judgingTask } from "../challenges/task.js";
import type { Database } from "../db/schema.js";
import { secondsFromNow } from "../db/schema.js";
import type { MoveRequest, MoveResult } from "../debugger/compute-move.js";
import { debuggerFeature } from "../debugger/feature.js";
import type { Goal } from "../debugger/goal.js";
import * as session from "../debugger/session.js";
import { SESSIONS } from "../debugger/tables.js";
import { moveTask } from "../debugger/task.js";
import type { Feature } from "../feature.js";
import { forgetServerIn, forgetUserIn, sweepFeature } from "../feature.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { messagesFeature } from "../messages/feature.js";
import { removeMessages } from "../messages/removals.js";
import type { Context } from "../queue/context.js";
import { transact } from "../queue/context.js";
import type { Afterwards, Job, Lane } from "../queue/dispatch.js";
import { driveTask } from "../queue/driver.js";
import { deleteEndedWindows } from "../queue/rate-windows.js";
import { queueOverdueDeliveries, queueOverdueTasks } from "../queue/sweep.js";
import type { TaskTable } from "../queue/task-table.js";
import * as change from "../runs/change.js";
import type { SliceRequest, SliceResult } from "../runs/compute-slice.js";
import { runsFeature } from "../runs/feature.js";
import * as followUps from "../runs/follow-ups.js";
import type { Ending } from "../runs/tables.js";
import { RUNS } from "../runs/tables.js";
import { runTask } from "../runs/task.js";
import { takesFollowUps } from "../servers/server-settings.js";
import type { CasesRequest } from "./computations.js";
import { type SliceJob, upgradeContext } from "./context.js";

type Computation<Request, Result> = (request: Request) => Promise<Result | Failure>;

export async function advanceRun(
  context: Context,
  job: SliceJob & Partial<Job>,
  compute: Computation<SliceRequest, SliceResult>,
): Promise<void> {
  await driveTask(
    context,
    runTask,
    { kind: "run", id: job.id ?? job.runId, revision: job.revision },
    compute,
  );
}

/** The lane is read from the row now, in this function and the next. */
export async function advanceJudging(
  context: Context,
  job: Job,
  _lane: Lane,
  compute: Computation<CasesRequest, JudgingResult>,
): Promise<void> {
  await driveTask(context, judgingTask, job, ({ subject, ...request }) =>
    compute({ ...request, task: subject }),
  );
}

export async function advanceMove(
  context: Context,
  job: Job,
  _lane: Lane,
  compute: Computation<MoveRequest, MoveResult>,
): Promise<void> {
  await driveTask(context, moveTask, job, compute);
}

async function sweepWith(context: Context, table: TaskTable, feature: Feature): Promise<void> {
  await queueOverdueTasks(context, table);
  await sweepFeature(context, feature);
}

export async function sweep(context: Context): Promise<void> {
  await sweepWith(context, RUNS, runsFeature);
  await sweepFeature(context, messagesFeature);
  await deleteEndedWindows(context.db);
}

export function sweepChallenges(context: Context): Promise<void> {
  return sweepWith(context, JUDGINGS, challengesFeature);
}

export async function sweepRemovals(context: Context): Promise<void> {
  for (const owed of messagesFeature.owed ?? []) await queueOverdueDeliveries(context, owed);
}

function forgettingOf(feature: Feature): object {
  return {
    forgetUser: (db: Database, userId: string) => forgetUserIn(db, feature, userId),
    forgetServer: (db: Database, guildId: string) => forgetServerIn(db, feature, guildId),
  };
}

export const challengeWork = {
  ...forgettingOf(challengesFeature),
  advance: advanceJudging,
  sweep: sweepChallenges,
};

export const debugWork = {
  ...forgettingOf(debuggerFeature),
  advance: advanceMove,
  sweep: (context: Context): Promise<void> => sweepWith(context, SESSIONS, debuggerFeature),
};

/** It kept the job that it called for in a field, where today's class adds it to a list. */
export class RunChange extends change.RunChange {
  outcome: string | undefined;

  constructor(
    db: Database,
    locked: change.LockedRun,
    private readonly context: Context,
    private readonly afterwards: Afterwards = [],
  ) {
    super({ db, limits: context.limits, locked, afterwards });
  }

  get dispatchJob(): (() => Promise<void>) | undefined {
    if (this.afterwards.length === 0) return undefined;
    return async () => {
      for (const action of this.afterwards) await action(upgradeContext(this.context).dispatch);
    };
  }

  override finish(ending: Ending, snapshot?: Buffer | null): Promise<void> {
    this.outcome = change.outcomeLabel(ending);
    return super.finish(ending, snapshot);
  }
}

export function changeRun<Result>(
  context: Context,
  id: string,
  decide: (change: RunChange) => Promise<Result>,
): Promise<Result | undefined> {
  return transact(context, async (db, afterwards) => {
    const locked = await change.lockRun(db, { id });
    return locked && decide(new RunChange(db, locked, context, afterwards));
  });
}

export async function owedReplyNumbers(db: Database, runId: string): Promise<number[]> {
  const owed = db
    .selectFrom("replies")
    .select("number")
    .where("run_id", "=", runId)
    .where("state", "<>", "done");
  return (await owed.orderBy("number").execute()).map(({ number }) => number);
}

export function findFollowUp(context: Context, caller: Caller): Promise<followUps.FollowUp | undefined> {
  return followUps.findFollowUp(context, caller, takesFollowUps(caller.guildId));
}

export function oweRemovals(db: Database, messages: readonly PostedMessage[]): Promise<void> {
  return removeMessages(db, messages, []);
}

export async function dispatchRemovals(
  { dispatch }: Context,
  messages: readonly PostedMessage[],
): Promise<void> {
  for (const { botId, messageId } of messages)
    await dispatch.delivery(botId, { kind: "removal", id: messageId, revision: 0 });
}

export function answerTo(caller: Caller): Omit<ReturnType<typeof askedBy>, "guild_id"> {
  const { guild_id: _guildId, ...columns } = askedBy(caller, "");
  return columns;
}

export async function moveOn(
  db: Database,
  { id, revision }: Pick<Judging, "id" | "revision">,
  changes: Parameters<typeof reviseJudging>[2],
  afterwards: Afterwards,
): Promise<void> {
  const judging = await loadJudging(db, id);
  if (judging !== undefined)
    await reviseJudging(db, { ...judging, revision }, { state: judging.state, ...changes }, afterwards);
}

export function readCaseLines(text: string): object {
  const read = caseLines.readCaseLines(text);
  return read.kind === "cases" ? read.cases : read;
}

export const GOAL: RawBuilder<Goal> = sql`goal`;

export function nextRevision(revision: number): session.SessionUpdate {
  return { revision: revision + 1, attempts: 0, changed_at: secondsFromNow(0) };
}

export type ReleasedSession = session.Session & { readonly wish: Goal };

export async function loadSession(
  db: Database,
  id: string,
  lock?: "lock",
): Promise<ReleasedSession | undefined> {
  const loaded = await session.loadSession(db, id, lock);
  return loaded && { ...loaded, wish: loaded.askedGoal };
}
