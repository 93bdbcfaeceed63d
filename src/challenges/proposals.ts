import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { sql } from "kysely";
import type { Definition, Outcome, Proposal } from "../db/challenge-shapes.js";
import type { Database } from "../db/schema.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import { admit, type Refusal } from "../runs/admission.js";
import type { RunContext } from "../runs/context.js";
import type { Limits } from "../settings/limits.js";
import {
  type Afterwards,
  type Challenge,
  loadSecrets,
  newChallengeId,
  touchCard,
  transact,
} from "./challenges.js";
import { deleteForm } from "./hosts.js";
import type { Prepared } from "./judge/prepare.js";
import { type Asker, answerTo, type Judging, startJudging } from "./judgings.js";
import { caseLimits, MAX_OPEN_CHALLENGES } from "./limits.js";
import { startRejudging } from "./verdicts.js";

export const CLOSED_FOR_GOOD = "Its deadline has passed, so the deadline cannot be moved.";

/** A generator with no seed keeps the one it had, so that an edit changes no test by accident, or gets a secret one. */
export function toProposal(
  definition: Definition,
  limits: Limits,
  deadlineMs: number | undefined,
  earlier?: Definition,
): Proposal {
  const { generator } = definition;
  const seed = generator?.seed ?? earlier?.generator?.seed ?? randomInt(MAX_SEED + 1);
  return {
    definition: { ...definition, generator: generator && { ...generator, seed } },
    limits: caseLimits(definition.limits, limits),
    generatorLimits: caseLimits({}, limits),
    deadlineMs,
  };
}

/** Queues a proposal's check. Nothing that players see changes until it passes. */
export function propose(
  context: RunContext,
  proposal: Proposal,
  host: Asker & { readonly guildId: string },
  editedId?: string,
): Promise<"taken" | "being_edited" | Refusal> {
  return transact(context, async (db, afterwards) => {
    const refusal = await admit(db, context.limits, host);
    if (refusal !== undefined) return refusal;
    await db
      .deleteFrom("judgings")
      .where("state", "=", "done")
      .where("guild_id", "=", host.guildId)
      .where("author_id", "=", host.authorId)
      .execute();
    const row = {
      ...answerTo(host),
      kind: editedId === undefined ? "create" : "edit",
      challenge_id: editedId ?? newChallengeId(),
      guild_id: host.guildId,
      proposal: JSON.stringify(proposal),
    } as const;
    return (await startJudging(db, row, afterwards)) ? "taken" : "being_edited";
  });
}

function columnsOf({ definition }: Proposal, { rules, hidden }: Prepared) {
  return {
    title: Buffer.from(definition.title),
    statement: Buffer.from(definition.statement),
    scoring: definition.scoring,
    rules: JSON.stringify(rules),
    definition: JSON.stringify(definition),
    hidden_tests: JSON.stringify(hidden),
  };
}

export async function openChallenge(
  db: Database,
  { challenge_id: id, bot_id, guild_id, channel_id, author_id }: Judging,
  proposal: Proposal,
  prepared: Prepared,
  afterwards: Afterwards,
): Promise<Outcome> {
  const { count } = await db
    .selectFrom("challenges")
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("guild_id", "=", guild_id)
    .where("is_closed", "=", false)
    .executeTakeFirstOrThrow();
  if (count >= MAX_OPEN_CHALLENGES)
    return {
      kind: "rejected",
      reason: `A server can have ${MAX_OPEN_CHALLENGES} challenges open. Close one first.`,
    };
  const deadline = new Date(proposal.deadlineMs ?? 0);
  await db
    .insertInto("challenges")
    .values({ ...columnsOf(proposal, prepared), id, bot_id, guild_id, channel_id, deadline })
    .execute();
  if (proposal.isFromForm) await deleteForm(db, { guild_id, author_id, challenge_id: "" });
  await touchCard(db, id, afterwards);
  return { kind: "opened" };
}

/** Expects the challenge to be locked. */
export async function applyEdit(
  db: Database,
  challenge: Challenge,
  proposal: Proposal,
  prepared: Prepared,
  afterwards: Afterwards,
): Promise<Outcome> {
  const { deadlineMs } = proposal;
  if (deadlineMs !== undefined && (challenge.is_closed || challenge.deadline.getTime() <= Date.now()))
    return { kind: "rejected", reason: CLOSED_FOR_GOOD };
  const before = { rules: challenge.rules, hidden: (await loadSecrets(db, challenge.id))?.hidden_tests };
  const isSame = isDeepStrictEqual(before, { rules: prepared.rules, hidden: prepared.hidden });
  const testsVersion = challenge.tests_version + (isSame ? 0 : 1);
  await db
    .updateTable("challenges")
    .set({
      ...columnsOf(proposal, prepared),
      tests_version: testsVersion,
      // Never into the past, however long the check took: entries that were in time must stay so.
      deadline: deadlineMs === undefined ? undefined : sql`greatest(${new Date(deadlineMs)}, now())`,
    })
    .where("id", "=", challenge.id)
    .execute();
  const rejudgedCount = isSame
    ? 0
    : await startRejudging(db, { ...challenge, tests_version: testsVersion }, afterwards);
  await touchCard(db, challenge.id, afterwards);
  return { kind: "edited", rejudgedCount };
}
