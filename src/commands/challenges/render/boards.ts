import { ButtonStyle } from "discord.js";
import {
  type BoardKey,
  type BoardPage,
  type BoardRow,
  OVERALL,
  type Page,
} from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { countedSource, type Entry } from "../../../challenges/entries.js";
import type { Solution } from "../../../challenges/solutions.js";
import { button, MAX_CHOICES, selectRows } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { joinMarkdown, type Markdown, markdown } from "../../../discord/markdown.js";
import { bytesOfSource } from "../../../interpreters/kit/source-bytes.js";
import { languageOfId } from "../../../interpreters/registry.js";
import { languageName } from "../../programs/language-option.js";
import { blockOfSource, sourceFile } from "../../programs/render-echo.js";
import {
  controlId,
  describeBoardRow,
  describeEntry,
  describePage,
  describeScore,
  fromChallenge,
  METRIC_NAMES,
  pageButtons,
  rankMark,
  titleOf,
} from "./wording.js";

/** With the longest names and scores, this many rows still fit one message. */
export const BOARD_PAGE_SIZE = 15;
/** This stands for `OVERALL` in a select, because `OVERALL` is empty and a select's value may not be. */
export const OVERALL_CHOICE = "overall";
/** A longer solution would not fit in a message, so it is attached. */
const LONGEST_SHOWN_SOLUTION = { length: 1400, lineCount: 40 };
/** A message holds five rows, and its buttons may take two. */
const MAX_MENUS = 3;

export interface BoardView<Shown = BoardPage> {
  readonly challenge: Challenge;
  readonly key: BoardKey;
  readonly page: Shown;
  /** The boards of the languages that have an entry. */
  readonly languages: readonly string[];
}

type PagedView = BoardView<Page<unknown>>;

export function renderBoard(view: BoardView): Draft {
  const { key, page } = view;
  const { own } = page;
  const rows = page.rows.map((row) => describeBoardRow(row, key.metric));
  const yours =
    own === undefined ? "" : ` · you are #${own.rank} with ${describeScore(own.score, key.metric)}`;
  return {
    lines: [headingOf(view), ...(page.total === 0 ? [markdown`*Nobody is on this board.*`] : rows)],
    footer: markdown`${describePage(page, "player")}${yours}`,
    ...navigation("board", view),
    ...fromChallenge(view.challenge),
  };
}

/** A page of solutions has a single row, and `entry` is that row's entry. */
export function renderSolution(view: PagedView, row: Solution | BoardRow, entry: Entry): Draft {
  const { challenge, key, page } = view;
  const [source, language] = [countedSource(entry), languageOfId(entry.language)];
  const block = blockOfSource(source, language, LONGEST_SHOWN_SOLUTION);
  const { buttons, moreRows } = navigation("solutions", view);
  return {
    lines: [headingOf(view), ...describeSolution(row, key), ...(block ? [block] : [])],
    files: block ? [] : [sourceFile("solution", bytesOfSource(source), language)],
    footer: markdown`Solution ${page.index + 1} of ${page.total} · entry no. ${entry.number}${challenge.rules.examples[0]?.input ? " · Run gives it the first example" : ""}`,
    buttons: [button("Run", controlId("run", challenge.id, entry.number), ButtonStyle.Primary), ...buttons],
    moreRows,
    ...fromChallenge(challenge),
    // An entry's verdict comes with its code, and opens only for its author.
    revealId: controlId("verdict", challenge.id, entry.number),
  };
}

/** Says whose a solution is, and on which boards it has a place. */
function describeSolution(row: Solution | BoardRow, { metric }: BoardKey): Markdown[] {
  if (!("places" in row)) return [describeBoardRow(row, metric)];
  const placeLines = [...new Set(row.places.map((place) => place.metric))].map((each) => {
    const places = row.places
      .filter((place) => place.metric === each)
      .map(
        ({ board, rank }) =>
          markdown`${rankMark(rank)} ${board === OVERALL ? "overall" : `in ${languageName(board)}`}`,
      );
    return markdown`By ${METRIC_NAMES[each]}: ${joinMarkdown(places, ", ")}`;
  });
  return [describeEntry(row, metric), ...placeLines];
}

function headingOf({ challenge, key }: PagedView): Markdown {
  return markdown`${titleOf(challenge)} · ${nameOfBoard(key.board)}, by ${METRIC_NAMES[key.metric]}`;
}

type Navigation = Required<Pick<Draft, "buttons" | "moreRows">>;

function navigation(action: string, { challenge, key, page, languages }: PagedView): Navigation {
  const { metric, board } = key;
  const otherMetrics = metricsOf(challenge.scoring).filter((each) => each !== metric);
  const options = [OVERALL, ...languages].map((each) => ({
    label: each === OVERALL ? "All languages" : languageName(each),
    value: each || OVERALL_CHOICE,
    default: each === board,
  }));
  // No two components may have the same id, so a further menu has its number after the metric.
  const menus = Array.from(
    { length: Math.min(MAX_MENUS, Math.ceil(options.length / MAX_CHOICES)) },
    (_, index) =>
      selectRows(
        controlId(action, challenge.id, index === 0 ? metric : `${metric}.${index}`),
        index === 0 ? "Another board" : "More boards",
        options.slice(index * MAX_CHOICES, (index + 1) * MAX_CHOICES),
      ),
  );
  return {
    buttons: [
      ...pageButtons(page, (index) => controlId(action, challenge.id, metric, board, index)),
      ...otherMetrics.map((other) => button(`By ${other}`, controlId(action, challenge.id, other, board, 0))),
    ],
    moreRows: languages.length > (page.total === 0 ? 0 : 1) ? menus.flat() : [],
  };
}

function nameOfBoard(board: string): string {
  return board === OVERALL ? "all languages" : languageName(board);
}
