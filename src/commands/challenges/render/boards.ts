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
import type { ChallengeResult, PlayerTotal } from "../../../challenges/standings.js";
import { button, MAX_CHOICES, selectRows } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import {
  codeBlock,
  groupDigits,
  joinMarkdown,
  type Markdown,
  markdown,
  mention,
} from "../../../discord/markdown.js";
import { bytesOfSource } from "../../../interpreters/kit/source-bytes.js";
import { counted } from "../../../interpreters/kit/text.js";
import { languageOfId } from "../../../interpreters/registry.js";
import { languageName } from "../../programs/language-option.js";
import { sourceFile, survivesCodeBlock } from "../../programs/render-echo.js";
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
export const PROFILE_PAGE_SIZE = 5;
/** This stands for `OVERALL` in a select, because `OVERALL` is empty and a select's value may not be. */
export const OVERALL_CHOICE = "overall";
/** A longer solution would not fit in a message, so it is attached. */
const MAX_SHOWN_SOLUTION_LENGTH = 1400;
const MAX_SHOWN_SOLUTION_LINES = 40;

export interface BoardView<Shown = BoardPage> {
  readonly challenge: Challenge;
  readonly key: BoardKey;
  readonly page: Shown;
  /** The ids of the languages that have a board. */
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
  const text = source.replace(/\n$/, "");
  const isShown =
    text.length <= MAX_SHOWN_SOLUTION_LENGTH &&
    text.split("\n").length <= MAX_SHOWN_SOLUTION_LINES &&
    // A code block would drop or change blank code, tabs, and blank lines at either end.
    !/^\s*$|^\n|\n$|\t/.test(text) &&
    survivesCodeBlock(text, language);
  const { buttons, moreRows } = navigation("solutions", view);
  return {
    lines: [headingOf(view), ...describeSolution(row, key), ...(isShown ? [codeBlock(text)] : [])],
    files: isShown ? [] : [sourceFile("solution", bytesOfSource(source), language)],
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
  const options = [OVERALL, ...languages].slice(0, MAX_CHOICES).map((each) => ({
    label: each === OVERALL ? "All languages" : languageName(each),
    value: each || OVERALL_CHOICE,
    default: each === board,
  }));
  const selectId = controlId(action, challenge.id, metric);
  return {
    buttons: [
      ...pageButtons(page, (index) => controlId(action, challenge.id, metric, board, index)),
      ...otherMetrics.map((other) => button(`By ${other}`, controlId(action, challenge.id, other, board, 0))),
    ],
    moreRows: languages.length > 1 ? selectRows(selectId, "Another board", options) : [],
  };
}

function nameOfBoard(board: string): string {
  return board === OVERALL ? "all languages" : languageName(board);
}

export function renderStandings(page: Page<PlayerTotal>, board: string): Draft {
  const rows = page.rows.map(
    ({ rank, authorId, points, challengeCount }) =>
      markdown`${rankMark(rank)} ${mention("@", authorId)} · **${groupDigits(points)}** · ${counted(challengeCount, "challenge")}`,
  );
  return {
    lines: [
      markdown`**Standings** · ${nameOfBoard(board)}, by points`,
      ...(rows.length === 0 ? [markdown`*Nobody has solved a challenge yet.*`] : rows),
    ],
    footer: markdown`${describePage(page, "player")} · each challenge gives 1,000 points × the best score ÷ yours`,
    buttons: pageButtons(page, (index) => controlId("standings", board, index)),
  };
}

export function renderProfile(
  userId: string,
  total: PlayerTotal | undefined,
  page: Page<ChallengeResult>,
): Draft {
  const who = mention("@", userId);
  if (total === undefined) return { lines: [markdown`${who} has no ranked entry in this server yet.`] };
  const rows = page.rows.map(({ title, points, places }) => {
    const scores = places.map(
      ({ rank, score, metric, language }) =>
        `rank ${rank} with ${describeScore(score, metric)} of ${languageName(language)}`,
    );
    return markdown`${titleOf({ title })}\n-# ${counted(points, "point")} · ${scores.join(" · ")}`;
  });
  return {
    lines: [
      markdown`${who} is **#${total.rank}** in this server, with **${counted(total.points, "point")}**.`,
      ...rows,
    ],
    footer: markdown`${describePage(page, "challenge")}`,
    buttons: pageButtons(page, (index) => controlId("profile", userId, index)),
    quotesOthers: true,
  };
}
