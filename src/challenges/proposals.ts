import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { sql } from "kysely";
import type { Caller } from "../caller.js";
import type { Database } from "../db/schema.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import { admit, type Refusal } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import type { Afterwards } from "../queue/dispatch.js";
import { isOverBudget } from "../queue/kept.js";
import type { Limits } from "../settings/limits.js";
import { dropUnpostedRecords } from "./announcements.js";
import { refreshBests } from "./boards.js";
import { type Challenge, loadSecrets, touchCard } from "./challenges.js";
import { CLOSED_FOR_GOOD, hadClosedBy, moveDeadline } from "./closing.js";
import { deleteForm } from "./hosts.js";
import { findFreeId } from "./ids.js";
import { askedBy, type Judging, startJudging } from "./judgings.js";
import { caseLimits } from "./limits.js";
import { findLackOfRoom, goPublic } from "./opening.js";
import { keepHostVersions } from "./own/kept-versions.js";
import { nameOfBoard } from "./own/names.js";
import { countStale, startRejudging } from "./rejudging.js";
import { findLackOfRoomForDraft, LAST_IN_QUEUE, NEVER, placeDraft } from "./schedule/drafts.js";
import type { Definition, Outcome, Proposal, Rules, Suite } from "./shapes.js";

/** The deadline is not among these fields of a challenge file, since its text may change while its moment stays. */
const NAMED_FIELDS = [
  "title",
  "statement",
  "limits",
  "examples",
  "tests",
  "generator",
  "reference",
  "checker",
  "source",
] as const;

/**
 * A generator with no seed keeps its earlier seed, so that an edit leaves the tests alone. A new one gets a secret
 * seed.
 */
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

/** Queues a proposal's check. Players see no change until the check passes. */
export function propose(
  context: Context,
  proposal: Proposal,
  host: Caller & { readonly guildId: string },
  editedId?: string,
): Promise<"taken" | "being_edited" | "server_over_budget" | Refusal> {
  const json = JSON.stringify(proposal);
  return transact(context, async (db, afterwards) => {
    // An edit replaces a challenge of bounded size, and a host must be able to mend one even when there is no room.
    if (
      editedId === undefined &&
      (await isOverBudget({ ...context, db }, host.guildId, Buffer.byteLength(json)))
    )
      return "server_over_budget";
    const refusal = await admit({ ...context, db }, host, Buffer.byteLength(json));
    if (refusal !== undefined) return refusal;
    // A host keeps one failed check and one preview.
    const isReplaced = sql<boolean>`(state = 'done' or ${proposal.preview !== undefined} and state = 'previewed')`;
    await db
      .deleteFrom("judgings")
      .where(isReplaced)
      .where("guild_id", "=", host.guildId)
      .where("author_id", "=", host.authorId)
      .execute();
    const row = {
      ...askedBy(host, host.guildId),
      kind: editedId === undefined ? "create" : "edit",
      challenge_id: editedId ?? (await findFreeId(db)),
      proposal: json,
    } as const;
    return (await startJudging(db, row, afterwards)) ? "taken" : "being_edited";
  });
}

function columnsOf({ definition }: Proposal, { rules, hidden, checker }: Suite) {
  return {
    title: Buffer.from(definition.title),
    statement: Buffer.from(definition.statement),
    scoring: definition.scoring,
    rules: JSON.stringify(rules),
    definition: JSON.stringify(definition),
    hidden_tests: JSON.stringify(hidden),
    checker: checker === undefined ? null : JSON.stringify(checker),
  };
}

export async function openChallenge(
  db: Database,
  { challenge_id: id, bot_id, guild_id, channel_id, author_id }: Judging,
  proposal: Proposal,
  suite: Suite,
  afterwards: Afterwards,
): Promise<Outcome> {
  const reason = await findLackOfRoom(db, guild_id);
  if (reason !== undefined) return { kind: "rejected", reason };
  const deadline = new Date(proposal.deadlineMs ?? 0);
  await db
    .insertInto("challenges")
    .values({ ...columnsOf(proposal, suite), id, bot_id, guild_id, channel_id, deadline })
    .execute();
  if (proposal.isFromForm) await deleteForm(db, { guild_id, author_id, challenge_id: "" });
  await keepHostVersions(db, { id, guild_id }, proposal.definition, false);
  await goPublic(db, id, afterwards);
  return { kind: "opened" };
}

export async function saveDraft(
  db: Database,
  judging: Judging,
  proposal: Proposal,
  suite: Suite,
): Promise<Outcome> {
  const { challenge_id: id, bot_id, guild_id, channel_id, author_id } = judging;
  const reason = await findLackOfRoomForDraft(db, guild_id);
  // The rhythm's starter is a draft only for a moment, so it needs no room among the hosts' drafts.
  if (reason !== undefined && proposal.draft === "aside") return { kind: "rejected", reason };
  await db
    .insertInto("challenges")
    .values({
      ...columnsOf(proposal, suite),
      id,
      bot_id,
      guild_id,
      channel_id,
      deadline: NEVER,
      is_draft: true,
    })
    .execute();
  await keepHostVersions(db, { id, guild_id }, proposal.definition, false);
  if (proposal.draft === "queued") await placeDraft(db, guild_id, id, LAST_IN_QUEUE);
  if (proposal.isFromForm) await deleteForm(db, { guild_id, author_id, challenge_id: "" });
  return { kind: "drafted" };
}

/** The challenge must be locked. */
export async function applyEdit(
  db: Database,
  challenge: Challenge,
  proposal: Proposal,
  checked: Suite,
  afterwards: Afterwards,
  limits?: Limits,
): Promise<Outcome> {
  const { id } = challenge;
  const { deadlineMs, sentAtMs = Date.now() } = proposal;
  if (deadlineMs !== undefined && hadClosedBy(challenge, sentAtMs))
    return { kind: "rejected", reason: CLOSED_FOR_GOOD };
  const before = await loadSecrets(db, id);
  if (before === undefined) return { kind: "deleted" };
  const keepsSteps = before.definition.limits.steps === proposal.definition.limits.steps;
  const suite = keepsSteps ? withoutNewEngineLimit(checked, challenge.rules) : checked;
  const isSame =
    isDeepStrictEqual(challenge.rules, suite.rules) &&
    isDeepStrictEqual(before.hidden_tests, suite.hidden) &&
    isDeepStrictEqual(before.definition.checker, suite.checker?.program);
  const testsVersion = challenge.tests_version + (isSame ? 0 : 1);
  await db
    .updateTable("challenges")
    .set({ ...columnsOf(proposal, suite), tests_version: testsVersion })
    .where("id", "=", id)
    .execute();
  const ranksMore = await keepHostVersions(db, challenge, proposal.definition, !challenge.is_draft);
  if (ranksMore || (challenge.scoring === "solved") !== (proposal.definition.scoring === "solved"))
    await refreshBests(db, id);
  const changes = listChanges(before.definition, proposal.definition);
  if (deadlineMs !== undefined) await moveDeadline(db, id, new Date(deadlineMs));
  if (deadlineMs !== undefined && deadlineMs !== challenge.deadline.getTime()) changes.push("deadline");
  if (challenge.is_draft && before.definition.deadline !== proposal.definition.deadline)
    changes.push("deadline");
  if (!isSame) await dropUnpostedRecords(db, id);
  const edited = { ...challenge, rules: suite.rules, tests_version: testsVersion };
  const rejudgedCount = await startRejudging(db, edited, afterwards, limits);
  const leftCount = (await countStale(db, edited)) - rejudgedCount;
  await touchCard(db, id, afterwards);
  return { kind: "edited", changes, rejudgedCount, ...(leftCount > 0 && { leftCount }) };
}

/** A challenge that has no step limit for engines does not gain one by an edit that leaves its limits as they are. */
function withoutNewEngineLimit(suite: Suite, stored: Rules): Suite {
  const { maxEngineSteps: _, ...limits } = suite.rules.limits;
  return isDeepStrictEqual(limits, stored.limits) ? { ...suite, rules: { ...suite.rules, limits } } : suite;
}

/** Gives a short phrase for each field that an edit changes. No phrase quotes a test. */
export function listChanges(before: Definition, after: Definition): string[] {
  const [was, is] = [settingsOf(before), settingsOf(after)];
  return [
    ...NAMED_FIELDS.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name])),
    ...Object.keys(is)
      .filter((name) => was[name] !== is[name])
      .map((name) => `${name} from ${was[name]} to ${is[name]}`),
  ];
}

function settingsOf({ scoring, languages, exact, quine }: Definition): Record<string, string | boolean> {
  const names = languages.map(nameOfBoard);
  return { scoring, languages: names.join(", ") || "all", exact, quine };
}
