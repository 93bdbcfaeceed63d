import type { RawFile } from "discord.js";
import type { Announcement } from "../../../challenges/announcements.js";
import {
  type BoardRow,
  OVERALL,
  readBoard,
  readLeaders,
  readRecordHistory,
} from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { type Entry, loadEntry } from "../../../challenges/entries.js";
import type { BrokenRecord } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { groupDigits, type Markdown, markdown, mention } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { languageName } from "../../programs/language-option.js";
import type { Podium } from "./card.js";
import { toPng } from "./png.js";
import { drawRecordChart } from "./record-chart.js";
import {
  boardButton,
  controlId,
  describeScore,
  describeWinners,
  fromChallenge,
  solutionsButton,
  titleOf,
} from "./wording.js";

/** The results of both of a challenge's metrics fit in one message with this many names each. */
const MAX_NAMED_WINNERS = 5;
const MAX_NAMED_LANGUAGES = 5;

/** Returns undefined for a record whose entry has since been removed. */
export async function loadAnnouncement(
  db: Database,
  challenge: Challenge,
  { entry_number: number, records }: Announcement,
): Promise<Draft | undefined> {
  if (number === null) return loadResults(db, challenge);
  const entry = await loadEntry(db, challenge.id, number);
  if (entry?.standing !== "timely") return undefined;
  const lines = (records ?? []).flatMap((record, index) => [
    ...(index > 0 ? [markdown``] : []),
    describeRecord(challenge, entry, record),
  ]);
  return { lines, ...fromChallenge(challenge) };
}

function describeRecord(challenge: Challenge, entry: Entry, record: BrokenRecord): Markdown {
  const { metric, score, previous, isOverall } = record;
  const language = languageName(entry.language);
  if (metric === "solved") {
    const place = isOverall
      ? markdown`🏆 First to solve ${titleOf(challenge)}`
      : markdown`⭐ First ${language} solution of ${titleOf(challenge)}`;
    return markdown`${place}: ${mention("@", entry.author_id)}, after **${describeScore(score, metric)}**${isOverall ? `, in ${language}` : ""}.`;
  }
  const news =
    previous === undefined ? markdown`First ${language} solution` : markdown`New ${language} record`;
  const gain = previous === undefined ? "" : `, down from ${groupDigits(previous)}`;
  const feat = markdown`${mention("@", entry.author_id)} with **${describeScore(score, metric)}**${gain}`;
  return markdown`${isOverall ? "🏆" : "⭐"} ${news} in ${titleOf(challenge)}: ${feat}.${isOverall ? " That leads all languages." : ""}`;
}

interface MetricResults extends Podium {
  readonly leaders: readonly BoardRow[];
}

export async function loadResults(db: Database, challenge: Challenge): Promise<Draft> {
  const results: MetricResults[] = [];
  const files: RawFile[] = [];
  for (const metric of metricsOf(challenge.scoring)) {
    const key = { challengeId: challenge.id, metric, board: OVERALL };
    const page = await readBoard(db, key, 0, MAX_NAMED_WINNERS + 1);
    results.push({ metric, page, leaders: await readLeaders(db, challenge.id, metric) });
    const history = await readRecordHistory(db, challenge.id, metric);
    if (history.length === 0) continue;
    const svg = drawRecordChart(history, metric, challenge.created_at, challenge.deadline);
    files.push({ name: `record-${metric}.png`, contentType: "image/png", data: await toPng(svg) });
  }
  return { ...renderResults(challenge, results), files, ...fromChallenge(challenge) };
}

export function renderResults(challenge: Challenge, results: readonly MetricResults[]): Draft {
  const heading = markdown`## 🏁 ${String(challenge.title)}: the results`;
  const playerCount = results[0]?.page.total ?? 0;
  if (playerCount === 0) return { lines: [heading, markdown`It has closed, and nobody solved it.`] };
  const lines = results.flatMap(({ metric, page, leaders }, index) => [
    ...(index > 0 ? [markdown``] : []),
    markdown`**Fewest ${metric}**`,
    ...describeWinners(page.rows, metric, MAX_NAMED_WINNERS),
    ...describeLanguageWinners(leaders),
  ]);
  return {
    lines: [heading, ...lines],
    footer: markdown`${counted(playerCount, "player")} · The solutions are open to read and run.`,
    buttons: [
      solutionsButton(challenge),
      boardButton(challenge),
      button("Standings", controlId("standings")),
    ],
  };
}

function describeLanguageWinners(leaders: readonly BoardRow[]): Markdown[] {
  if (leaders.length < 2) return [];
  const moreCount = leaders.length - MAX_NAMED_LANGUAGES;
  return [
    markdown`-# By language`,
    ...leaders.slice(0, MAX_NAMED_LANGUAGES).map(describeLanguageWinner),
    ...(moreCount > 0 ? [markdown`-# The board has ${counted(moreCount, "more language")}.`] : []),
  ];
}

function describeLanguageWinner({ language, authorId, score }: BoardRow): Markdown {
  return markdown`- ${languageName(language)} · ${mention("@", authorId)} · ${groupDigits(score)}`;
}
