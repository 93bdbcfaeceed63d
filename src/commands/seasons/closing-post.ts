import { OVERALL } from "../../challenges/boards.js";
import { findRunningSeason, loadSeason, type Season, tallyOf } from "../../challenges/seasons/seasons.js";
import { type PlayerTotal, readPointsByChallenge, readStandings } from "../../challenges/standings.js";
import type { Database } from "../../db/schema.js";
import type { Draft } from "../../discord/draft.js";
import { groupDigits, markdown } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { axisUpTo, drawLineChart, LINE_SQUARES } from "../challenges/render/line-chart.js";
import { toPng } from "../challenges/render/png.js";
import type { ChatContext } from "../command.js";
import { archiveButton, describePoints, nameOfSeason, standingsButton } from "./wording.js";

/** Gives undefined for a season that is gone. */
export async function loadClosingPost(
  db: Database,
  guildId: string,
  number: number,
): Promise<Draft | undefined> {
  const season = await loadSeason(db, guildId, number);
  if (season === undefined) return undefined;
  const tally = tallyOf(season);
  const { rows: leaders, total } = await readStandings(db, guildId, OVERALL, 0, LINE_SQUARES.length, tally);
  const next = await findRunningSeason(db, guildId);
  const heading = markdown`## 🏆 ${nameOfSeason(season)} is over`;
  const ending =
    next?.number === number + 1 ? [markdown`${nameOfSeason(next)} has begun, with everyone at 0.`] : [];
  const about = { guildId, quotesOthers: true };
  if (total === 0) return { lines: [heading, markdown`Nobody earned points in it.`, ...ending], ...about };
  const earned = await readPointsByChallenge(
    db,
    guildId,
    leaders.map(({ authorId }) => authorId),
    tally,
  );
  const chart = {
    name: `season-${number}.png`,
    contentType: "image/png",
    description: "Each leader's points after every challenge of the season",
    data: await toPng(drawSeasonChart(season, leaders, earned)),
  };
  return {
    lines: [
      heading,
      ...leaders.map((leader, index) => markdown`${describePoints(leader)} ${LINE_SQUARES[index] ?? ""}`),
      ...ending,
    ],
    footer: markdown`${counted(total, "player")} · ${counted(earned[0]?.length ?? 0, "challenge")} · A square has the colour of that player's line.`,
    buttons: [standingsButton("Standings", number), archiveButton()],
    files: [chart],
    ...about,
  };
}

/** `earned` has each leader's points from each challenge. */
function drawSeasonChart(
  { number }: Pick<Season, "number">,
  leaders: readonly Pick<PlayerTotal, "rank" | "points">[],
  earned: readonly (readonly number[])[],
): string {
  return drawLineChart({
    title: `The points of season ${number}`,
    x: { ...axisUpTo(Math.max(1, earned[0]?.length ?? 0)), name: "challenges played" },
    y: axisUpTo(Math.max(1, leaders[0]?.points ?? 0)),
    lines: leaders.map(({ rank, points }, index) => {
      let sum = 0;
      const sums = [0, ...(earned[index] ?? [])].map((each, count) => {
        sum += each;
        return [count, sum] as const;
      });
      return { label: `#${rank} · ${groupDigits(points)}`, points: sums };
    }),
    isStepped: false,
  });
}

/** Call this when a closed challenge's boards have changed, as they do when a player asks to be forgotten. */
export async function correctClosingPost(
  { db, outbox }: ChatContext,
  guildId: string,
  number: number | null,
): Promise<void> {
  const season = number === null ? undefined : await loadSeason(db, guildId, number);
  if (!season?.channel_id || !season.message_id) return;
  const draft = await loadClosingPost(db, guildId, season.number);
  if (draft !== undefined) await outbox.replace(season.channel_id, { messageId: season.message_id }, draft);
}
