import type { Database, Lane } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import type { RunContext, TaskJob } from "../queue/context.js";
import { sliceTimes } from "../queue/lanes.js";
import { MAX_ATTEMPTS } from "../runs/task.js";
import { type Afterwards, type Challenge, lockChallenge, transact } from "./challenges.js";
import type { CasesRequest, CasesResult, Conclusion, Task } from "./compute-cases.js";
import { loadEntry } from "./entries.js";
import { rejectStopped } from "./judge/stopped.js";
import { type Judging, moveOn, oweOutcome } from "./judgings.js";
import { applyEdit, openChallenge } from "./proposals.js";
import { rejudgeNext } from "./rejudging.js";
import type { Outcome, Proposal, Verdict } from "./shapes.js";
import { holdVerdict, recordVerdict } from "./verdicts.js";

type Compute = (request: CasesRequest) => Promise<CasesResult | Failure>;

/** Does the slice that a job names. A job that is out of date, or delivered twice, changes nothing. */
export async function advanceJudging(
  context: RunContext,
  job: TaskJob,
  lane: Lane,
  compute: Compute,
): Promise<void> {
  const { db } = context;
  const stored = await db
    .updateTable("judgings")
    .set((column) => ({ attempts: column("attempts", "+", 1) }))
    .where("id", "=", job.id)
    .where("revision", "=", job.revision)
    .where("state", "=", "running")
    .returningAll()
    .executeTakeFirst();
  if (stored === undefined) return;
  const found = await findTask(db, stored);
  if (found === undefined) return conclude(context, stored, undefined);
  const judging = { ...stored, tests_version: found.testsVersion };
  if (stored.attempts > MAX_ATTEMPTS)
    return conclude(context, judging, { kind: "ended", status: "abandoned" });

  const { task } = found;
  const result = await compute({
    task,
    progress: stored.tests_version === found.testsVersion ? stored.progress : null,
    limits: "proposal" in task ? task.proposal.limits : task.rules.limits,
    // A slice may start a new trial, which has all of the limit before it.
    cpuMs: 0,
    isRetry: stored.attempts > 1,
    ...(await sliceTimes(db, lane, stored.author_id)),
  });
  if (result.kind === "failed") return conclude(context, judging, { kind: "ended", status: result.status });
  if (result.kind !== "unfinished") return conclude(context, judging, result);
  const afterwards: Afterwards = [];
  const changes = {
    lane: "slow",
    progress: Buffer.from(result.progress),
    tests_version: found.testsVersion,
  } as const;
  await moveOn(db, judging, changes, afterwards);
  for (const queue of afterwards) await queue(context.dispatch);
}

async function findTask(
  db: Database,
  judging: Judging,
): Promise<{ task: Task; testsVersion: number } | undefined> {
  if (judging.proposal !== null) return { task: { proposal: judging.proposal }, testsVersion: 0 };
  const entry = await loadEntry(db, judging.challenge_id, judging.entry_number ?? 0);
  const suite = await db
    .selectFrom("challenges")
    .select(["rules", "tests_version"])
    .$if(judging.kind !== "try", (query) => query.select("hidden_tests"))
    .where("id", "=", judging.challenge_id)
    .executeTakeFirst();
  if (entry === undefined || suite === undefined) return undefined;
  const program = { language: entry.language, code: String(entry.source) };
  const task = { entry: program, rules: suite.rules, hidden: suite.hidden_tests ?? [] };
  return { task, testsVersion: suite.tests_version };
}

/** Applies what a judging came to, unless another worker has. No conclusion means that its subject is gone. */
export function conclude(
  context: RunContext,
  judging: Judging,
  conclusion: Conclusion | undefined,
): Promise<void> {
  return transact(context, async (db, afterwards) => {
    const challenge = await lockChallenge(db, judging.challenge_id);
    const current = db.selectFrom("judgings").select("revision").where("id", "=", judging.id).forUpdate();
    if ((await current.executeTakeFirst())?.revision !== judging.revision) return;

    if (judging.proposal !== null && conclusion !== undefined) {
      const outcome = await settle(db, judging, judging.proposal, challenge, conclusion, afterwards);
      return oweOutcome(db, judging, outcome, afterwards);
    }
    if (challenge === undefined || !isVerdict(conclusion)) {
      if (challenge !== undefined && judging.kind === "rejudge")
        return rejudgeNext(db, challenge, judging, afterwards);
      return oweOutcome(db, judging, { kind: "deleted" }, afterwards);
    }
    const wasSlow = judging.state === "running" && (judging.lane === "slow" || conclusion.kind === "ended");
    if (judging.kind === "entry" && challenge.rules.hiddenCount > 0 && wasSlow)
      return holdVerdict(db, judging, conclusion, afterwards);
    return recordVerdict(db, challenge, judging, conclusion, afterwards);
  });
}

function isVerdict(conclusion: Conclusion | undefined): conclusion is Verdict {
  return conclusion !== undefined && conclusion.kind !== "prepared" && conclusion.kind !== "rejected";
}

async function settle(
  db: Database,
  judging: Judging,
  proposal: Proposal,
  challenge: Challenge | undefined,
  conclusion: Conclusion,
  afterwards: Afterwards,
): Promise<Outcome> {
  if (conclusion.kind === "ended") return rejectStopped(conclusion);
  if (conclusion.kind !== "prepared") return conclusion;
  if (judging.kind === "create") return openChallenge(db, judging, proposal, conclusion, afterwards);
  return challenge === undefined
    ? { kind: "deleted" }
    : applyEdit(db, challenge, proposal, conclusion, afterwards);
}
