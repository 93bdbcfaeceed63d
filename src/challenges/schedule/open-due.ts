// All that is due opens in one transaction, which also moves the schedule on. So a second attempt finds nothing to do.
import { type RawBuilder, sql } from "kysely";
import { type Database, readClockMs, secondsFromNow } from "../../db/schema.js";
import { type Context, transact } from "../../queue/context.js";
import type { Afterwards } from "../../queue/dispatch.js";
import { lockServer } from "../server-lock.js";
import {
  isPlayable,
  type ListedDraft,
  listDrafts,
  type Opening,
  openDraft,
  placeDraft,
  queueOf,
} from "./drafts.js";
import { checkFallback, isCheckingFallback, listFreshStarters } from "./fallback.js";
import { catchUp } from "./rhythm.js";
import {
  alertHosts,
  dropAlerts,
  loadSchedule,
  planWaking,
  type Schedule,
  updateSchedule,
} from "./schedules.js";
import { OPENING_FAULTS, QUEUE_LEVELS, type QueueLevel } from "./tables.js";
import { MINUTE_MS } from "./zones.js";

/** A restart, or the wait for the last results, takes less than this. An opening that is later was missed. */
const LATE_MS = 10 * MINUTE_MS;
/** A beat lets the results of the challenge before it go out first, unless they take longer than this. */
const RESULTS_WAIT_SECONDS = 120;
/** A beat looks again this soon for those results, and for the check of a starter. */
const SHORT_RETRY_SECONDS = 1;
/** A beat that could not open tries again after this time. A change of permissions or of the schedule hurries it. */
export const FAULT_RETRY_SECONDS = 600;

/** What the steps of one attempt share. */
interface Attempt extends Context {
  readonly afterwards: Afterwards;
  readonly schedule: Schedule;
  readonly nowMs: number;
  /** Whether the bot may post in each channel. A channel is missing if nothing could open there when Discord was asked. */
  readonly mayPost: ReadonlyMap<string, boolean>;
}

/** Opens what is due in a server. Of all that was missed, only one challenge opens. */
export async function openDue(
  context: Context,
  guildId: string,
  mayPostIn: (channelId: string) => Promise<boolean>,
): Promise<void> {
  const mayPost = new Map<string, boolean>();
  for (const channelId of await listDueChannels(context.db, guildId))
    mayPost.set(channelId, await mayPostIn(channelId));
  await transact(context, async (db, afterwards) => {
    await lockServer(db, guildId);
    const schedule = await loadSchedule(db, guildId);
    if (schedule === undefined) return;
    const nowMs = await readClockMs(db);
    const attempt = { ...context, db, afterwards, schedule, nowMs, mayPost };
    const hasOpenedLate = await openTimedDrafts(attempt);
    await planWaking(db, guildId, await keepRhythm(attempt, hasOpenedLate));
  });
}

/** Each channel costs a request to Discord, so the rhythm's is left out while its beat waits. */
async function listDueChannels(db: Database, guildId: string): Promise<string[]> {
  const isChecking = await isCheckingFallback(db, guildId);
  const { rows } = await sql<{ channel_id: string }>`
    select channel_id from challenges where guild_id = ${guildId} and opens_at <= now() union
    select channel_id from challenge_schedules where guild_id = ${guildId} and next_beat_at <= now()
      and not (${isChecking} or ${awaitsResults(guildId)})`.execute(db);
  return rows.map(({ channel_id }) => channel_id);
}

function awaitsResults(guildId: string): RawBuilder<boolean> {
  const since = secondsFromNow(-RESULTS_WAIT_SECONDS);
  return sql<boolean>`(exists (
    select from challenges where guild_id = ${guildId} and not is_closed and deadline between ${since} and now()
  ) or exists (
    select from challenge_announcements as news where owed_at > ${since} and entry_number is null
      and kind is distinct from 'alert'
      and ${guildId} in (news.guild_id, (select guild_id from challenges where id = news.challenge_id))))`;
}

/** Returns whether a draft opened late. The other drafts that were missed go to the front of the queue. */
async function openTimedDrafts(attempt: Attempt): Promise<boolean> {
  const { db, afterwards, schedule, nowMs } = attempt;
  const { guild_id: guildId } = schedule;
  let [hasOpenedLate, position] = [false, 1];
  for (const draft of await listDrafts(db, guildId)) {
    const dueMs = draft.opens_at?.getTime();
    if (dueMs === undefined || dueMs > nowMs || !attempt.mayPost.has(draft.channel_id)) continue;
    if (await setAsideIfUnplayable(attempt, draft)) continue;
    const isLate = nowMs - dueMs > LATE_MS;
    if (isLate && hasOpenedLate) {
      await placeDraft(db, guildId, draft.id, { kind: "queued", position: position++ });
      await alertHosts(db, guildId, "missed", afterwards);
    } else if (
      await tryToOpen(attempt, draft, { channelId: draft.channel_id, startMs: isLate ? nowMs : dueMs })
    )
      hasOpenedLate ||= isLate;
    else await placeDraft(db, guildId, draft.id, { kind: "aside" });
  }
  return hasOpenedLate;
}

/** Returns after how many seconds to look again, in case the beat is still due. */
async function keepRhythm(attempt: Attempt, hasOpenedLate: boolean): Promise<number> {
  const { db, afterwards, schedule, nowMs } = attempt;
  const { guild_id: guildId, channel_id: channelId, rhythm, next_beat_at: dueAt } = schedule;
  if (rhythm === null || dueAt === null || dueAt.getTime() > nowMs) return 0;
  const { beatMs, nextMs } = catchUp(rhythm, dueAt.getTime(), nowMs);
  const isLate = nowMs - beatMs > LATE_MS;
  if (!(isLate && hasOpenedLate)) {
    if (!attempt.mayPost.has(channelId) || (await isCheckingFallback(db, guildId)))
      return SHORT_RETRY_SECONDS;
    const queue = queueOf(await listDrafts(db, guildId));
    while (queue[0] !== undefined && (await setAsideIfUnplayable(attempt, queue[0]))) queue.shift();
    const [first, ...rest] = queue;
    const spare = schedule.uses_starters ? await listFreshStarters(db, guildId) : [];
    if (first !== undefined) {
      const opening = { channelId, startMs: isLate ? nowMs : beatMs, nextBeatMs: nextMs };
      if (!(await tryToOpen(attempt, first, opening))) return FAULT_RETRY_SECONDS;
    } else if (spare[0] !== undefined) {
      if (await checkFallback(attempt, schedule, spare[0], afterwards)) return SHORT_RETRY_SECONDS;
      await alertHosts(db, guildId, "no_room", afterwards);
      return FAULT_RETRY_SECONDS;
    }
    const alert = alertFor(rest.length, spare.length);
    await dropAlerts(
      db,
      guildId,
      QUEUE_LEVELS.filter((level) => level !== alert),
    );
    if (alert !== undefined) await alertHosts(db, guildId, alert, afterwards);
  }
  await updateSchedule(db, guildId, { next_beat_at: new Date(nextMs) });
  return 0;
}

function alertFor(queuedCount: number, starterCount: number): QueueLevel | undefined {
  if (queuedCount > 0) return queuedCount === 1 ? "queue_low" : undefined;
  if (starterCount === 0) return "nothing_left";
  return starterCount === 1 ? "last_starter" : "queue_empty";
}

/** A draft passed its check when it was saved, but its own languages may have gone since. It must not waste a week. */
async function setAsideIfUnplayable(attempt: Attempt, { id }: ListedDraft): Promise<boolean> {
  const { db, afterwards, schedule } = attempt;
  if (await isPlayable(attempt, id)) return false;
  await placeDraft(db, schedule.guild_id, id, { kind: "aside" });
  await alertHosts(db, schedule.guild_id, "unplayable", afterwards);
  return true;
}

/** Tells the hosts why a draft did not open. */
async function tryToOpen(
  { db, afterwards, schedule, nowMs, mayPost }: Attempt,
  { id }: ListedDraft,
  when: Pick<Opening, "channelId" | "startMs" | "nextBeatMs">,
): Promise<boolean> {
  const { guild_id: guildId, bot_id: botId, rhythm } = schedule;
  const outcome = mayPost.get(when.channelId)
    ? await openDraft(db, guildId, id, { ...when, botId, nowMs, zone: rhythm?.zone }, afterwards)
    : "cannot_post";
  if (outcome === "opened") await dropAlerts(db, guildId, OPENING_FAULTS);
  else if (outcome !== "gone")
    await alertHosts(db, guildId, outcome === "cannot_post" ? outcome : "no_room", afterwards);
  return outcome === "opened";
}
