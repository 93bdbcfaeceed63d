// The standings and a person's profile, each for one season or for all time.

import { pageWithin } from "../../challenges/boards.js";
import { findCurrentSeason, loadSeason, tallyOf } from "../../challenges/seasons/seasons.js";
import { findPlayerTotal, loadServerTally, readResults, readStandings } from "../../challenges/standings.js";
import type { Draft } from "../../discord/draft.js";
import { BOARD_PAGE_SIZE } from "../challenges/render/boards.js";
import { controlId } from "../challenges/render/wording.js";
import type { ChatContext } from "../command.js";
import { withShare } from "../sharing.js";
import { ALL_TIME, PROFILE_PAGE_SIZE, renderProfile, renderStandings } from "./render-standings.js";
import { NO_SUCH_SEASON, standingsId } from "./wording.js";

export async function showStandings(
  { db }: ChatContext,
  guildId: string,
  board: string,
  pageIndex: number,
  seasonNumber = ALL_TIME,
): Promise<Draft> {
  const isAllTime = seasonNumber === ALL_TIME;
  const season = await (isAllTime ? findCurrentSeason(db, guildId) : loadSeason(db, guildId, seasonNumber));
  const tally = isAllTime ? await loadServerTally(db, guildId) : season && tallyOf(season);
  if (tally === undefined) return NO_SUCH_SEASON;
  const page = await readStandings(db, guildId, board, pageIndex, BOARD_PAGE_SIZE, tally);
  return withShare(
    renderStandings(page, board, { tally, season }),
    standingsId(board, page.index, tally.seasonNumber),
  );
}

/** Without a season's number, a profile lists the current season if the person has points in it, and else all time. */
export async function showProfile(
  { db }: ChatContext,
  guildId: string,
  userId: string,
  pageIndex: number,
  seasonNumber?: number,
): Promise<Draft> {
  const serverTally = await loadServerTally(db, guildId);
  const season = await (seasonNumber
    ? loadSeason(db, guildId, seasonNumber)
    : findCurrentSeason(db, guildId));
  const total = await findPlayerTotal(db, guildId, userId, serverTally);
  const seasonTotal = season && (await findPlayerTotal(db, guildId, userId, tallyOf(season)));
  const isListed = season !== undefined && seasonTotal !== undefined && seasonNumber !== ALL_TIME;
  const [tally, listed] = isListed ? [tallyOf(season), seasonTotal] : [serverTally, total];
  const page = pageWithin(listed?.challengeCount ?? 0, pageIndex, PROFILE_PAGE_SIZE);
  const rows = await readResults(
    db,
    guildId,
    userId,
    page.index * PROFILE_PAGE_SIZE,
    PROFILE_PAGE_SIZE,
    tally,
  );
  const draft = renderProfile(
    userId,
    total,
    { ...page, rows },
    season && { season, total: seasonTotal, isListed },
  );
  // A profile with nothing in it is not worth a message.
  if (total === undefined && seasonTotal === undefined) return draft;
  return withShare(draft, controlId("profile", userId, page.index, isListed ? season.number : ALL_TIME));
}
