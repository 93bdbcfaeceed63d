// The post that announces a challenge's winners, and shows their programs where those are short.

import { ButtonStyle } from "discord.js";
import {
  type BoardRow,
  OVERALL,
  readBoard,
  readLeaders,
  readRecordHistory,
} from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { countedSource, loadSolution } from "../../../challenges/entries.js";
import { countAbandoned } from "../../../challenges/rejudging.js";
import type { Metric } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button, MAX_CHOICES, selectRows } from "../../../discord/components.js";
import { type Draft, type DraftFile, fitContent, MAX_CONTENT_LENGTH } from "../../../discord/draft.js";
import { groupDigits, type Markdown, markdown, mention } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { isOwnId } from "../../../interpreters/own/id.js";
import { languageOfId } from "../../../interpreters/registry.js";
import { languageName } from "../../programs/language-option.js";
import { blockOfSource } from "../../programs/render-echo.js";
import { standingsButton } from "../../seasons/wording.js";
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
} from "./wording.js";

/** The results of both of a challenge's metrics fit in one message with this many names each. */
const MAX_NAMED_WINNERS = 5;
const MAX_NAMED_LANGUAGES = 5;
/** A longer program would push the winners off a phone's screen. Solutions shows it. */
export const SHORT_PROGRAM = { length: 300, lineCount: 8 } as const;
/** This leaves room for the role's mention, and for the note that a server's filter adds. */
const MAX_RESULTS_LENGTH = MAX_CONTENT_LENGTH - 100;

const HEADINGS: Readonly<Record<Metric, string>> = {
  bytes: "Fewest bytes",
  steps: "Fewest steps",
  solved: "First to solve it",
};

interface MetricResults extends Podium {
  readonly leaders: readonly BoardRow[];
}

/** Code blocks, by the number of their entry. */
type Programs = ReadonlyMap<number, Markdown>;

export async function loadResults(db: Database, challenge: Challenge): Promise<Draft> {
  const results: MetricResults[] = [];
  const files: DraftFile[] = [];
  for (const metric of metricsOf(challenge.scoring)) {
    const key = { challengeId: challenge.id, metric, board: OVERALL };
    const page = await readBoard(db, key, 0, MAX_NAMED_WINNERS + 1);
    results.push({ metric, page, leaders: await readLeaders(db, challenge.id, metric) });
    files.push(...(await loadChart(db, challenge, metric)));
  }
  const programs = new Map<number, Markdown>();
  for (const { entryNumber } of winnersIn(results)) {
    const entry = await loadSolution(db, challenge, entryNumber);
    const block = entry && blockOfSource(countedSource(entry), languageOfId(entry.language), SHORT_PROGRAM);
    if (block !== undefined) programs.set(entryNumber, block);
  }
  const waitingCount = challenge.rules.hasChecker ? await countAbandoned(db, challenge.id) : 0;
  return { ...renderResults(challenge, results, programs, waitingCount), files, ...fromChallenge(challenge) };
}

async function loadChart(db: Database, challenge: Challenge, metric: Metric): Promise<DraftFile[]> {
  const history = await readRecordHistory(db, challenge.id, metric);
  if (history.length === 0) return [];
  const data = await toPng(drawRecordChart(history, metric, challenge.created_at, challenge.deadline));
  const quoted = [...new Set(history.map(({ language }) => language))]
    .filter(isOwnId)
    .map(languageName)
    .join(" ");
  return [{ name: `record-${metric}.png`, contentType: "image/png", data, quoted }];
}

/** Lists the entries that won a board and are named, each once, with the overall winners first. */
function winnersIn(results: readonly MetricResults[]): (BoardRow & { readonly metric: Metric })[] {
  const winners = [
    ...results.flatMap(({ metric, page }) => page.rows.slice(0, 1).map((row) => ({ ...row, metric }))),
    ...results.flatMap(({ metric, leaders }) =>
      leaders.slice(0, MAX_NAMED_LANGUAGES).map((row) => ({ ...row, metric })),
    ),
  ];
  return winners.filter(
    (row, index) => winners.findIndex(({ entryNumber }) => entryNumber === row.entryNumber) === index,
  );
}

/** Shows as many of `programs` as fit in the message, in the order of the map. */
export function renderResults(
  challenge: Challenge,
  results: readonly MetricResults[],
  programs: Programs = new Map(),
  waitingCount = 0,
): Draft {
  const heading = markdown`## 🏁 ${String(challenge.title)}: the results`;
  const winners = winnersIn(results);
  const waiting =
    waitingCount === 0
      ? []
      : [
          markdown`⚠️ The results may change: ${waitingCount} of the entries must wait until a host mends the checker.`,
        ];
  if (winners.length === 0)
    return { lines: [heading, waiting[0] ?? markdown`It has closed, and nobody solved it.`] };
  const playerCount = results[0]?.page.total ?? 0;
  const draftWith = (shown: Programs): Draft => ({
    lines: [heading, ...describeResults(results, shown), ...waiting],
    footer: markdown`${playerCount === 0 ? "" : `${counted(playerCount, "player")} · `}The solutions are open to read and run.${challenge.rules.examples[0]?.input ? " Run gives them the first example." : ""}`,
  });
  const shown = new Map<number, Markdown>();
  for (const [number, block] of programs) {
    shown.set(number, block);
    if (fitContent(draftWith(shown)).content.length > MAX_RESULTS_LENGTH) shown.delete(number);
  }
  return {
    ...draftWith(shown),
    buttons: [
      solutionsButton(challenge),
      boardButton(challenge),
      standingsButton("Standings", challenge.season_number),
    ],
    moreRows: runRows(challenge, results),
  };
}

/** A program stands under the first row that names its entry. */
function describeResults(results: readonly MetricResults[], programs: Programs): Markdown[] {
  const unshown = new Map(programs);
  const programOf = (row: BoardRow | undefined): Markdown[] => {
    const block = row && unshown.get(row.entryNumber);
    if (row !== undefined) unshown.delete(row.entryNumber);
    return block === undefined ? [] : [block];
  };
  return results.flatMap(({ metric, page, leaders }, index) => {
    const podium = describeWinners(page.rows, metric, MAX_NAMED_WINNERS);
    const moreCount = leaders.length - MAX_NAMED_LANGUAGES;
    const saysMore = leaders.some(({ entryNumber }) => entryNumber !== page.rows[0]?.entryNumber);
    return [
      ...(index > 0 ? [markdown``] : []),
      markdown`**${HEADINGS[metric]}**`,
      ...podium.slice(0, 1),
      ...programOf(page.rows[0]),
      ...podium.slice(1),
      ...(saysMore ? [markdown`-# By language`] : []),
      ...(saysMore ? leaders.slice(0, MAX_NAMED_LANGUAGES) : []).flatMap((row) => [
        describeLeader(row, metric),
        ...programOf(row),
      ]),
      ...(moreCount > 0 ? [markdown`-# The board has ${counted(moreCount, "more language")}.`] : []),
    ];
  });
}

function describeLeader({ language, authorId, score }: BoardRow, metric: Metric): Markdown {
  const shown = metric === "solved" ? describeScore(score, metric) : groupDigits(score);
  return markdown`- ${languageName(language)} · ${mention("@", authorId)} · ${shown}`;
}

/** Each overall winner has a button, and the winners of the languages share a menu. */
function runRows({ id }: Challenge, results: readonly MetricResults[]): NonNullable<Draft["moreRows"]> {
  const winners = winnersIn(results);
  const overall = winners.filter((row) =>
    results.some(({ page }) => page.rows[0]?.entryNumber === row.entryNumber),
  );
  const buttons = overall.map(({ entryNumber, metric }) =>
    button(
      overall.length > 1 ? `Run fewest ${metric}` : "Run the winner",
      controlId("run", id, entryNumber),
      ButtonStyle.Success,
    ),
  );
  const options = winners.slice(0, MAX_CHOICES).map(({ language, score, metric, entryNumber }) => ({
    label: `${languageName(language)} · ${describeScore(score, metric)}`,
    value: String(entryNumber),
  }));
  return [
    buttons,
    ...(winners.length > overall.length
      ? selectRows(controlId("run", id), "Run a language's winner", options)
      : []),
  ];
}
