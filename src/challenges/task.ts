import type { Database } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import type { Context } from "../queue/context.js";
import { changeIfCurrent, type LockedChange, MAX_ATTEMPTS, type TaskKind } from "../queue/driver.js";
import { type Challenge, lockChallenge } from "./challenges.js";
import type { Conclusion, JudgingRequest, JudgingResult, Subject } from "./compute-judging.js";
import { loadEntry } from "./entries.js";
import { rejectStopped } from "./judge/stopped.js";
import { type Judging, oweOutcome, reviseJudging } from "./judgings.js";
import { applyEdit, openChallenge, saveDraft } from "./proposals.js";
import { rejudgeNext } from "./rejudging.js";
import type { Outcome, Proposal, Verdict } from "./shapes.js";
import { JUDGINGS } from "./tables.js";
import { holdVerdict, recordVerdict } from "./verdicts.js";

/** The challenge is undefined if it was deleted, or has not opened yet. */
export interface LockedJudging {
  readonly revision: number;
  readonly challenge: Challenge | undefined;
}

/** The thread does not need the version, but the commit must know which tests the result is about. */
type VersionedRequest = JudgingRequest & { readonly testsVersion: number };

export const judgingTask: TaskKind<"challenge", Judging, VersionedRequest, JudgingResult, LockedJudging> = {
  table: JUDGINGS,

  async load(db, judging) {
    const found = await loadSubject(db, judging);
    if (found === undefined) return undefined;
    const { subject, testsVersion } = found;
    return {
      ...found,
      progress: judging.tests_version === testsVersion ? judging.progress : null,
      isIsolating: judging.isolated !== null,
      snapshotBytes: judging.progress?.length,
      limits: subject.kind === "proposal" ? subject.proposal.limits : subject.rules.limits,
      // A slice may start a new trial, so the watchdog must allow the whole time limit.
      cpuMs: 0,
    };
  },

  lock: lockJudging,

  commit(change, { row, request, outcome }): Promise<void> {
    const testsVersion = request?.testsVersion ?? change.locked.challenge?.tests_version ?? 0;
    const judging = { ...row, tests_version: testsVersion };
    switch (outcome.kind) {
      case "unfinished": {
        const progress = Buffer.from(outcome.progress);
        const isolated = row.isolated && (outcome.isCheckerNext ? "checker" : "entry");
        const changes = { lane: "slow", progress, isolated, tests_version: testsVersion } as const;
        return reviseJudging(change.db, judging, changes, change.afterwards);
      }
      case "abandoned":
        // The driver also abandons a judging whose entry or challenge is gone, and such a judging has no verdict.
        if (row.attempts <= MAX_ATTEMPTS) return applyConclusion(change, judging, undefined);
        return applyConclusion(change, judging, { kind: "ended", status: "abandoned" });
      case "failed":
        return blameForEndedThread(change, judging, outcome);
      default:
        return applyConclusion(change, judging, outcome);
    }
  },
};

/** One slice runs both an entry and the checker, so the judging is done again with the two apart before either is blamed. */
function blameForEndedThread(
  change: LockedChange<LockedJudging>,
  judging: Judging,
  failure: Failure,
): Promise<void> {
  const hasChecker = judging.proposal === null && change.locked.challenge?.rules.hasChecker;
  if (hasChecker && judging.isolated === null)
    return reviseJudging(change.db, judging, { lane: "slow", isolated: "entry" }, change.afterwards);
  if (judging.isolated === "checker")
    return applyConclusion(change, judging, { kind: "checker_failed", fault: { failure } });
  return applyConclusion(change, judging, { kind: "ended", status: failure.status });
}

async function loadSubject(
  db: Database,
  judging: Judging,
): Promise<{ subject: Subject; testsVersion: number } | undefined> {
  const { proposal } = judging;
  if (proposal !== null) return { subject: { kind: "proposal", proposal }, testsVersion: 0 };
  const entry = await loadEntry(db, judging.challenge_id, judging.entry_number ?? 0);
  const suite = await db
    .selectFrom("challenges")
    .select(["rules", "checker", "tests_version"])
    .$if(judging.kind !== "try", (query) => query.select("hidden_tests"))
    .where("id", "=", judging.challenge_id)
    .executeTakeFirst();
  if (entry === undefined || suite === undefined) return undefined;
  const program = { language: entry.language, code: sourceOfBytes(entry.source) };
  return {
    subject: {
      kind: "entry",
      entry: program,
      rules: suite.rules,
      hidden: suite.hidden_tests ?? [],
      checker: suite.checker ?? undefined,
    },
    testsVersion: suite.tests_version,
  };
}

async function lockJudging(db: Database, { id, challenge_id }: Judging): Promise<LockedJudging | undefined> {
  const challenge = await lockChallenge(db, challenge_id);
  const row = await db
    .selectFrom("judgings")
    .select("revision")
    .where("id", "=", id)
    .forUpdate()
    .executeTakeFirst();
  return row && { ...row, challenge };
}

/** Applies a conclusion outside a slice, as when a held verdict is released, unless another worker has done so. */
export function conclude(
  context: Context,
  judging: Judging,
  conclusion: Conclusion | undefined,
): Promise<void> {
  return changeIfCurrent(context, lockJudging, judging, (change) =>
    applyConclusion(change, judging, conclusion),
  );
}

/** Without a conclusion, the judging is treated as if its subject had been deleted. */
async function applyConclusion(
  change: LockedChange<LockedJudging>,
  judging: Judging,
  conclusion: Conclusion | undefined,
): Promise<void> {
  const { db, limits, afterwards } = change;
  const { challenge } = change.locked;
  if (judging.proposal !== null && conclusion !== undefined) {
    const outcome = await applyProposal(change, judging, judging.proposal, conclusion);
    return oweOutcome(db, judging, outcome, afterwards);
  }
  if (challenge === undefined || !isVerdict(conclusion)) {
    if (challenge !== undefined && judging.kind === "rejudge")
      return rejudgeNext(db, challenge, judging, afterwards, limits);
    return oweOutcome(db, judging, { kind: "deleted" }, afterwards);
  }
  const wasSlow = judging.state === "running" && (judging.lane !== "quick" || conclusion.kind === "ended");
  if (judging.kind === "entry" && challenge.rules.hiddenCount > 0 && wasSlow)
    return holdVerdict(db, judging, conclusion, afterwards);
  return recordVerdict(db, challenge, judging, conclusion, afterwards, limits);
}

export function isVerdict(result: Conclusion | Outcome | null | undefined): result is Verdict {
  return ["passed", "refused", "failed_example", "failed_hidden", "checker_failed", "ended"].includes(
    result?.kind ?? "",
  );
}

async function applyProposal(
  { db, limits, locked: { challenge }, afterwards }: LockedChange<LockedJudging>,
  judging: Judging,
  proposal: Proposal,
  conclusion: Conclusion,
): Promise<Outcome> {
  if (conclusion.kind === "ended")
    return rejectStopped(conclusion, proposal.definition.checker !== undefined);
  if (conclusion.kind !== "prepared") return conclusion;
  if (proposal.preview !== undefined) return { ...conclusion, kind: "previewed" };
  if (proposal.draft !== undefined) return saveDraft(db, judging, proposal, conclusion);
  if (judging.kind === "create") return openChallenge(db, judging, proposal, conclusion, afterwards);
  return challenge === undefined
    ? { kind: "deleted" }
    : applyEdit(db, challenge, proposal, conclusion, afterwards, limits);
}
