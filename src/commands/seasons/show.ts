// One season at a glance, and the archive of them all.

import { OVERALL, pageWithin } from "../../challenges/boards.js";
import { listChallengesOf, listSeasons, type Season, tallyOf } from "../../challenges/seasons/seasons.js";
import { findPlayerTotal, readStandings } from "../../challenges/standings.js";
import type { Database } from "../../db/schema.js";
import { MAX_CHOICES, selectRows } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import type { ServerCaller } from "../challenges/access.js";
import { controlId, describePage, pageButtons } from "../challenges/render/wording.js";
import type { ChatContext } from "../command.js";
import { withWhatIsComing } from "../schedule/coming.js";
import { withShare } from "../sharing.js";
import {
  archiveButton,
  describeSpan,
  describeTotal,
  NO_SEASONS,
  nameOfSeason,
  SCHEME_RULES,
  standingsButton,
} from "./wording.js";

const PODIUM_SIZE = 3;
/** Each row adds up one season's standings to name its winner, so a page is short. */
const ARCHIVE_PAGE_SIZE = 5;

export async function showSeason(
  { db }: ChatContext,
  { guildId, authorId }: ServerCaller,
  season: Season,
): Promise<Draft> {
  const tally = tallyOf(season);
  const { rows, total } = await readStandings(db, guildId, OVERALL, 0, PODIUM_SIZE, tally);
  const isBelow = total > rows.length && !rows.some((row) => row.authorId === authorId);
  const own = isBelow ? await findPlayerTotal(db, guildId, authorId, tally) : undefined;
  const challenges = await listChallengesOf(db, season);
  const options = challenges
    .slice(-MAX_CHOICES)
    .reverse()
    .map(({ id, title, is_closed }) => ({ label: `${is_closed ? "🏁" : "⛳"} ${String(title)}`, value: id }));
  const draft: Draft = {
    lines: [
      markdown`## ${nameOfSeason(season)}`,
      markdown`${describeSpan(season)}${linkToClosingPost(season)}`,
      ...(total === 0
        ? [markdown`*Nobody has points in it.*`]
        : [...rows, ...(own ? [own] : [])].map(describeTotal)),
    ],
    footer: markdown`${counted(challenges.length, "challenge")} · ${counted(total, "player")} · ${SCHEME_RULES[season.scheme]}`,
    buttons: [standingsButton("Standings", season.number), archiveButton()],
    moreRows: selectRows(controlId("show"), "Show a challenge", options),
    quotesOthers: true,
  };
  const told = season.state === "closed" ? draft : await withWhatIsComing(db, guildId, draft);
  return withShare(told, controlId("season", season.number));
}

function linkToClosingPost({ guild_id, channel_id, message_id }: Season): Markdown {
  if (message_id === null) return markdown``;
  const address = `https://discord.com/channels/${guild_id}/${channel_id}/${message_id}`;
  return Markdown.trusted(` [Its closing post](${address}) has a chart.`);
}

export async function showArchive({ db }: ChatContext, guildId: string, pageIndex: number): Promise<Draft> {
  const all = await listSeasons(db, guildId);
  if (all.length === 0) return NO_SEASONS;
  const page = pageWithin(all.length, pageIndex, ARCHIVE_PAGE_SIZE);
  const shown = all.slice(page.index * ARCHIVE_PAGE_SIZE, (page.index + 1) * ARCHIVE_PAGE_SIZE);
  const lines: Markdown[] = [];
  for (const season of shown) lines.push(await describeArchived(db, season));
  const options = shown.map((season) => ({ label: nameOfSeason(season), value: String(season.number) }));
  const draft: Draft = {
    lines,
    footer: markdown`${describePage(page, "season")}`,
    buttons: pageButtons(page, (index) => controlId("seasons", index)),
    moreRows: selectRows(controlId("season"), "Show a season", options),
    quotesOthers: true,
  };
  return withShare(draft, controlId("seasons", page.index));
}

async function describeArchived(db: Database, season: Season): Promise<Markdown> {
  const isClosed = season.state === "closed";
  const { rows, total } = await readStandings(db, season.guild_id, OVERALL, 0, 2, tallyOf(season));
  const [first, second] = rows;
  const lead =
    first === undefined
      ? markdown`no players`
      : markdown`${mention("@", first.authorId)} ${isClosed ? "won" : "leads"}${second?.rank === 1 ? " in a tie" : ""} with ${counted(first.points, "point")} · ${counted(total, "player")}`;
  return markdown`${isClosed ? "🏆" : "⛳"} **${nameOfSeason(season)}**\n-# ${lead} · began ${timestamp(season.started_at, "R")}`;
}
