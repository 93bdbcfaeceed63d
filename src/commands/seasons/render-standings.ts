import { OVERALL, type Page } from "../../challenges/boards.js";
import { FIRST_TALLY, type Tally } from "../../challenges/points.js";
import type { Season } from "../../challenges/seasons/seasons.js";
import type { ChallengeResult, PlayerTotal } from "../../challenges/standings.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { joinMarkdown, type Markdown, markdown, mention } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import {
  controlId,
  describePage,
  describeScore,
  pageButtons,
  titleOf,
} from "../challenges/render/wording.js";
import { languageName } from "../programs/language-option.js";
import { describeTotal, nameOfSeason, SCHEME_RULES, standingsButton, standingsId } from "./wording.js";

export const PROFILE_PAGE_SIZE = 5;
/** With the longest titles and names, a page of results still fits one message if each names this many places. */
const MAX_NAMED_PLACES = 3;
/** A profile's button has this in place of a season's number to ask for all time. Seasons count from 1. */
export const ALL_TIME = 0;

/** Says what a page adds up. `season` is the one that the tally counts, or else the one that a button offers. */
export interface TallyView {
  readonly tally: Tally;
  readonly season?: Season | undefined;
}

export function renderStandings(
  page: Page<PlayerTotal>,
  board: string,
  { tally, season }: TallyView = { tally: FIRST_TALLY },
): Draft {
  const isOfSeason = season !== undefined && tally.seasonNumber !== undefined;
  const other = isOfSeason
    ? standingsButton("All time", undefined, board)
    : season && standingsButton(`Season ${season.number}`, season.number, board);
  return {
    lines: [
      markdown`**${isOfSeason ? nameOfSeason(season) : "Standings"}** · ${board === OVERALL ? "all languages" : languageName(board)}, by points`,
      ...(page.total === 0 ? [markdown`*Nobody has solved a challenge yet.*`] : page.rows.map(describeTotal)),
    ],
    footer: markdown`${describePage(page, "player")} · ${SCHEME_RULES[tally.scheme]}`,
    buttons: [
      ...pageButtons(page, (index) => standingsId(board, index, tally.seasonNumber)),
      ...(other ? [other] : []),
    ],
    quotesOthers: true,
  };
}

export interface ProfileSeason {
  readonly season: Season;
  readonly total: PlayerTotal | undefined;
  /** The page lists the results of this season, and not those of all time. */
  readonly isListed: boolean;
}

export function renderProfile(
  userId: string,
  total: PlayerTotal | undefined,
  page: Page<ChallengeResult>,
  current?: ProfileSeason,
): Draft {
  const who = mention("@", userId);
  const totals = [
    ...(total ? [describePlace(total, markdown`this server`)] : []),
    ...(current?.total ? [describePlace(current.total, markdown`${nameOfSeason(current.season)}`)] : []),
  ];
  if (totals.length === 0) return { lines: [markdown`${who} has no ranked entry in this server yet.`] };
  const listed = current?.isListed ? current.season.number : ALL_TIME;
  const idOf = (index: number, seasonNumber: number): string =>
    controlId("profile", userId, index, ...(current === undefined ? [] : [seasonNumber]));
  const toggles = (total && current?.total ? [current.season.number, ALL_TIME] : [])
    .filter((number) => number !== listed)
    .map((number) => button(number === ALL_TIME ? "All time" : `Season ${number}`, idOf(0, number)));
  return {
    lines: [
      markdown`${who} is ${joinMarkdown(totals, ", and ")}.`,
      ...(current && !current.total ? [markdown`-# No points in ${nameOfSeason(current.season)}.`] : []),
      ...page.rows.map(describeResult),
    ],
    footer: markdown`${listed === ALL_TIME ? "" : `Season ${listed} · `}${describePage(page, "challenge")}`,
    buttons: [...pageButtons(page, (index) => idOf(index, listed)), ...toggles],
    quotesOthers: true,
  };
}

function describePlace({ rank, points }: PlayerTotal, where: Markdown): Markdown {
  return markdown`**#${rank}** in ${where}, with **${counted(points, "point")}**`;
}

function describeResult({ title, points, places }: ChallengeResult): Markdown {
  const named = places
    .slice(0, MAX_NAMED_PLACES)
    .map(
      ({ rank, score, metric, language }) =>
        `rank ${rank} ${metric === "solved" ? `after ${describeScore(score, metric)} in` : `with ${describeScore(score, metric)} of`} ${languageName(language)}`,
    );
  const more = places.length > named.length ? [`${places.length - named.length} more`] : [];
  return markdown`${titleOf({ title })}\n-# ${[counted(points, "point"), ...named, ...more].join(" · ")}`;
}
