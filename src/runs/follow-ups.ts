import { setTimeout as sleep } from "node:timers/promises";
import { type RawBuilder, sql } from "kysely";
import { type Caller, isLater } from "../caller.js";
import { type Database, hasRow, secondsFromNow } from "../db/schema.js";
import type { Context } from "../queue/context.js";
import type { ReplyRow, RunRow } from "./tables.js";

export type FollowUp =
  | { readonly kind: "input"; readonly runId: string }
  | { readonly kind: "ambiguous"; readonly competingRunCount: number };

/** Whether the author's plain messages will count as input after a prompt, and for how long. */
export type FollowUpTerms =
  | { readonly kind: "open"; readonly seconds: number }
  | { readonly kind: "competing" }
  | { readonly kind: "off" };

/** A request to Discord takes a fraction of this time. A prompt that takes longer has most likely not been seen. */
const MAX_POSTING_WAIT_MS = 2000;
const POSTING_POLL_INTERVAL_MS = 50;

/** One of a person's unfinished runs in a channel, with its latest prompt. */
interface UnfinishedRun
  extends Pick<RunRow, "id" | "state" | "told_competing" | "reply_count" | "is_detached"> {
  readonly isOpen: boolean | null;
  readonly prompt: Pick<ReplyRow, "state" | "message_id"> | null;
}

/** Finds what a prompt that is about to be shown can promise. `isAllowed` is as for `findFollowUp`. */
export async function findFollowUpTerms(
  { db, limits }: Context,
  prompt: Pick<ReplyRow, "run_id"> & Pick<RunRow, "channel_id" | "author_id">,
  isAllowed: RawBuilder<boolean>,
): Promise<FollowUpTerms> {
  if (limits.followUpSeconds === 0) return { kind: "off" };
  const competitors = db
    .selectFrom("runs")
    .select("id")
    .where("channel_id", "=", prompt.channel_id)
    .where("author_id", "=", prompt.author_id)
    .where("state", "<>", sql.lit("finished" as const))
    .where("id", "<>", prompt.run_id)
    .where("opened_message_id", "is", null)
    .where(sql<boolean>`(state = 'waiting' and not is_detached or follow_up_until > now())`);
  const found = await db
    .selectNoFrom(({ exists }) => [isAllowed.as("isAllowed"), exists(competitors).as("isCompeting")])
    .executeTakeFirstOrThrow();
  if (!found.isAllowed) return { kind: "off" };
  return found.isCompeting ? { kind: "competing" } : { kind: "open", seconds: limits.followUpSeconds };
}

/** Call this once a prompt has been shown. For a while, the author's plain messages then count as the run's input. */
export async function openFollowUps({ db, limits }: Context, runId: string): Promise<void> {
  const until = limits.followUpSeconds === 0 ? null : secondsFromNow(limits.followUpSeconds);
  await db
    .updateTable("runs")
    .set({ follow_up_until: until, told_competing: false })
    .where("id", "=", runId)
    .where("input_ended", "=", false)
    .execute();
}

export async function closeFollowUps({ db }: Context, runId: string): Promise<void> {
  await db.updateTable("runs").set({ follow_up_until: null }).where("id", "=", runId).execute();
}

/**
 * Finds the run that a plain message answers. If several runs could be meant, that is reported only once.
 * Every message in a server comes here, so whether the server allows follow-ups is a condition in the one query.
 */
export async function findFollowUp(
  { db }: Context,
  caller: Caller,
  isAllowed: RawBuilder<boolean>,
  sentAtMs?: number,
): Promise<FollowUp | undefined> {
  const load = (): Promise<UnfinishedRun[]> => loadUnfinishedRuns(db, caller, isAllowed, sentAtMs);
  let runs = await load();
  // A person can see a prompt, and answer it, before the bot has learnt that it was shown.
  for (
    const deadlineMs = Date.now() + MAX_POSTING_WAIT_MS;
    runs.some(isPosting) && Date.now() < deadlineMs;
  ) {
    await sleep(POSTING_POLL_INTERVAL_MS);
    runs = await load();
  }
  const candidates = runs.filter((run) => hasAsked(run, caller.messageId));
  const open = candidates.filter(({ isOpen }) => isOpen);
  if (candidates.length === 1) return open[0] && { kind: "input", runId: open[0].id };

  const untoldIds = open.filter(({ told_competing }) => !told_competing).map(({ id }) => id);
  if (untoldIds.length === 0) return undefined;
  await db.updateTable("runs").set({ told_competing: true }).where("id", "in", untoldIds).execute();
  return { kind: "ambiguous", competingRunCount: candidates.length };
}

function loadUnfinishedRuns(
  db: Database,
  { channelId, authorId }: Caller,
  isAllowed: RawBuilder<boolean>,
  sentAtMs: number | undefined,
): Promise<UnfinishedRun[]> {
  const sentAt = sentAtMs === undefined ? null : new Date(sentAtMs);
  const prompt = sql<UnfinishedRun["prompt"]>`(
    select json_build_object('state', state, 'message_id', message_id) from replies
    where run_id = runs.id and number = reply_count)`;
  return (
    db
      .selectFrom("runs")
      .select(["id", "state", "told_competing", "reply_count", "is_detached", prompt.as("prompt")])
      .select(sql<boolean | null>`follow_up_until > least(now(), ${sentAt}::timestamptz)`.as("isOpen"))
      .where("channel_id", "=", channelId)
      .where("author_id", "=", authorId)
      .where("state", "<>", sql.lit("finished" as const))
      // People talk while they play together, so an open run takes only replies.
      .where("opened_message_id", "is", null)
      .where(isAllowed)
      .execute()
  );
}

function isPosting({ state, isOpen, prompt }: UnfinishedRun): boolean {
  return state === "waiting" && !isOpen && prompt?.state === "owed";
}

/** Whether a person who sends this message could be answering the run. */
function hasAsked(
  { state, isOpen, prompt, reply_count, is_detached }: UnfinishedRun,
  messageId: string,
): boolean {
  const promptId = prompt?.message_id ?? undefined;
  if (reply_count === 1 && promptId !== undefined && isLater(promptId, messageId)) return false;
  // A computing run counts too while it takes follow-ups, since a second line may be typed before the run asks.
  return isOpen || (state === "waiting" && promptId !== undefined && !is_detached);
}

export function wasInput({ db }: Context, messageId: string): Promise<boolean> {
  return hasRow(db.selectFrom("run_inputs").where("message_id", "=", messageId));
}
