// How a season begins, takes its challenges, ends, and gives way to the next. Every change holds the server's lock.
import { type RawBuilder, sql } from "kysely";
import { type Database, secondsFromNow } from "../../db/schema.js";
import { type Context, transact } from "../../queue/context.js";
import { SWEEP_BATCH_SIZE } from "../../queue/sweep.js";
import type { Scheme } from "../points.js";
import { lockServer } from "../server-lock.js";
import { announce } from "../server-news.js";
import { findRunningSeason, isSeason, listChallengesOf, type Season } from "./seasons.js";

export const MAX_SEASON_WEEKS = 52;
/** With its number, a name this long still fits a menu's label, and a row of the archive. */
export const MAX_SEASON_NAME_LENGTH = 40;
const WEEK_SECONDS = 7 * 24 * 3600;
/**
 * A challenge that opens this close to a season's end starts the next one. Daylight saving can bring the fourth Monday
 * an hour short of three weeks after the first, and a season of three weeks must not get a fourth challenge by that.
 */
export const END_SLACK_SECONDS = 3 * 3600;

export interface SeasonSettings {
  readonly name: string | null;
  readonly weeks: number | null;
  readonly scheme: Scheme;
}

const IN_SEASON = sql`from challenges where (challenges.guild_id, season_number) = (seasons.guild_id, seasons.number)`;

/** Picks the seasons whose time is over, and those that have ended and have no open challenge left. */
export const isSeasonDue: RawBuilder<boolean> = sql`state <> 'closed' and ends_at <= now()
  and (state = 'running' or not exists (select ${IN_SEASON} and not is_closed))`;

function weeksAfter(start: RawBuilder<unknown>, weeks: number | null): RawBuilder<Date> {
  return sql`${start} + make_interval(secs => ${weeks}::integer * ${WEEK_SECONDS}::integer)`;
}

/** Challenges that are open and in no season join the new one. Gives undefined if a season is running already. */
export function startSeason(
  context: Context,
  guildId: string,
  { name, weeks, scheme }: SeasonSettings,
): Promise<Season | undefined> {
  return transact(context, async (db) => {
    await lockServer(db, guildId);
    if ((await findRunningSeason(db, guildId)) !== undefined) return undefined;
    const settings = { guild_id: guildId, name: name === null ? null : Buffer.from(name), weeks, scheme };
    const season = await insertSeason(db, settings, weeksAfter(sql`now()`, weeks));
    await db
      .updateTable("challenges")
      .set({ season_number: season.number })
      .where("guild_id", "=", guildId)
      .where(sql<boolean>`season_number is null and not is_draft and not is_closed and deadline > now()`)
      .execute();
    return season;
  });
}

async function insertSeason(
  db: Database,
  settings: Pick<Season, "guild_id" | "name" | "weeks" | "scheme">,
  endsAt: RawBuilder<Date>,
): Promise<Season> {
  const guildId = settings.guild_id;
  const number = sql<number>`(select coalesce(max(number), 0) + 1 from seasons where guild_id = ${guildId})`;
  const season = await db
    .insertInto("seasons")
    .values({ ...settings, number, started_at: secondsFromNow(0), ends_at: endsAt })
    .returningAll()
    .executeTakeFirstOrThrow();
  // A season whose challenges have all been deleted has nothing left to show.
  await db
    .deleteFrom("seasons")
    .where("guild_id", "=", guildId)
    .where(sql<boolean>`state = 'closed' and not exists (select ${IN_SEASON})`)
    .execute();
  return season;
}

/** A new length counts from the season's start. It is refused if the season is older than that already. */
export function changeSeason(
  context: Context,
  guildId: string,
  { name, weeks, scheme }: { readonly [Name in keyof SeasonSettings]?: SeasonSettings[Name] | undefined },
): Promise<Season | "none_running" | "too_short"> {
  return transact(context, async (db) => {
    await lockServer(db, guildId);
    const season = await findRunningSeason(db, guildId);
    if (season === undefined) return "none_running";
    const endsAt = weeks === undefined ? sql<Date>`ends_at` : weeksAfter(sql`started_at`, weeks);
    const changed = await db
      .updateTable("seasons")
      .set({ name: typeof name === "string" ? Buffer.from(name) : name, weeks, scheme, ends_at: endsAt })
      .where(isSeason(season))
      .$if(typeof weeks === "number", (query) => query.where(sql<boolean>`${endsAt} > now()`))
      .returningAll()
      .executeTakeFirst();
    return changed ?? "too_short";
  });
}

/** Ends a running season, and begins no other. Returns false if it was not running. */
export async function endSeason(context: Context, guildId: string, number: number): Promise<boolean> {
  const hasEnded = await transact(context, async (db) => {
    await lockServer(db, guildId);
    const season = await findRunningSeason(db, guildId);
    if (season?.number === number) await stopTakingChallenges(db, season);
    return season?.number === number;
  });
  if (hasEnded) await turnSeasonsOf(context, guildId);
  return hasEnded;
}

async function stopTakingChallenges(db: Database, season: Season): Promise<void> {
  await db
    .updateTable("seasons")
    .set({ state: "ending", ends_at: sql`least(ends_at, now())` })
    .where(isSeason(season))
    .execute();
}

/** Puts a challenge that has just opened into its server's running season, if there is one. The server must be locked. */
export async function joinSeason(db: Database, guildId: string, challengeId: string): Promise<void> {
  const season = await turnOver(db, guildId, END_SLACK_SECONDS);
  if (season === undefined) return;
  await db
    .updateTable("challenges")
    .set({ season_number: season.number })
    .where("id", "=", challengeId)
    .execute();
}

/**
 * Gives the running season, after beginning the next if its time is over or within `slackSeconds` of that. The ends of
 * seasons stay a whole number of lengths apart, also after an outage. A season that had no challenge just runs on.
 */
async function turnOver(db: Database, guildId: string, slackSeconds: number): Promise<Season | undefined> {
  const season = await findRunningSeason(db, guildId);
  if (season?.weeks == null) return season;
  const lengthSeconds = season.weeks * WEEK_SECONDS;
  const { overSeconds } = await db
    .selectFrom("seasons")
    .select(sql<number>`date_part('epoch', ${secondsFromNow(slackSeconds)} - ends_at)`.as("overSeconds"))
    .where(isSeason(season))
    .executeTakeFirstOrThrow();
  if (overSeconds < 0) return season;
  const weeksOn = season.weeks * (1 + Math.floor(overSeconds / lengthSeconds));
  const nextEnd = weeksAfter(sql`${season.ends_at}::timestamptz`, weeksOn);
  if ((await listChallengesOf(db, season)).length === 0) {
    const prolonged = db.updateTable("seasons").set({ started_at: secondsFromNow(0), ends_at: nextEnd });
    return prolonged.where(isSeason(season)).returningAll().executeTakeFirst();
  }
  await stopTakingChallenges(db, season);
  return insertSeason(
    db,
    { guild_id: guildId, name: null, weeks: season.weeks, scheme: season.scheme },
    nextEnd,
  );
}

export async function turnDueSeasons(context: Context): Promise<void> {
  const due = context.db.selectFrom("seasons").select("guild_id").distinct().where(isSeasonDue);
  for (const { guild_id } of await due.limit(SWEEP_BATCH_SIZE).execute())
    await turnSeasonsOf(context, guild_id);
}

/** The closing post goes where the season's last challenge was, and so follows that challenge's results. */
function turnSeasonsOf(context: Context, guildId: string): Promise<void> {
  return transact(context, async (db, afterwards) => {
    await lockServer(db, guildId);
    await turnOver(db, guildId, 0);
    const due = db.selectFrom("seasons").selectAll().where("guild_id", "=", guildId).where(isSeasonDue);
    for (const season of await due.where("state", "=", "ending").orderBy("number").execute()) {
      const last = (await listChallengesOf(db, season)).at(-1);
      if (last === undefined) {
        await db.deleteFrom("seasons").where(isSeason(season)).execute();
        continue;
      }
      const { bot_id: botId, channel_id: channelId } = last;
      await db
        .updateTable("seasons")
        .set({ state: "closed", channel_id: channelId })
        .where(isSeason(season))
        .execute();
      const news = { kind: "season_closed", subject: String(season.number) } as const;
      await announce(db, { botId, guildId, channelId }, news, afterwards);
    }
  });
}
