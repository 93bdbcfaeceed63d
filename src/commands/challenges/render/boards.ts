import { type APIStringSelectComponent, ButtonStyle, ComponentType } from "discord.js";
import {
  type BoardKey,
  type BoardPage,
  type BoardRow,
  OVERALL,
  type Page,
} from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { countedSource, type Entry } from "../../../challenges/entries.js";
import type { ChallengeResult, PlayerTotal } from "../../../challenges/standings.js";
import { button, MAX_CHOICES } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { codeBlock, forCodeBlock, markdown, mention } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { findLanguage } from "../../../interpreters/registry.js";
import { languageName } from "../../programs/language-option.js";
import {
  controlId,
  describeBoardRow,
  describePage,
  describeScore,
  pageButtons,
  rankMark,
  titleOf,
} from "./wording.js";

/** With the longest names and scores, this many rows still fit one message. */
export const BOARD_PAGE_SIZE = 15;
export const PROFILE_PAGE_SIZE = 5;
/** A select's value may not be empty. */
export const OVERALL_CHOICE = "overall";
/** A longer solution is attached. */
const MAX_SHOWN_SOLUTION_LENGTH = 1400;
const MAX_SHOWN_SOLUTION_LINES = 40;

export interface BoardView {
  readonly challenge: Challenge;
  readonly key: BoardKey;
  readonly page: BoardPage;
  /** The languages that have a board. */
  readonly languages: readonly string[];
}

export function renderBoard(view: BoardView): Draft {
  const { challenge, key, page } = view;
  const { own } = page;
  const yours =
    own === undefined ? "" : ` · you are #${own.rank} with ${describeScore(own.score, key.metric)}`;
  return {
    lines: [
      markdown`${titleOf(challenge)} · ${nameOfBoard(key.board)}, by ${key.metric}`,
      ...(page.total === 0
        ? [markdown`*Nobody is on this board.*`]
        : page.rows.map((place) => describeBoardRow(place, key.metric))),
    ],
    footer: markdown`${describePage(page, "player")}${yours}`,
    ...navigation("board", view),
  };
}

/** The view's page has one place, whose entry this is. */
export function renderSolution(view: BoardView, place: BoardRow, entry: Entry): Draft {
  const { challenge, key, page } = view;
  const [source, language] = [countedSource(entry), findLanguage(entry.language)];
  const text = source.replace(/\n$/, "");
  const isShown =
    text.length <= MAX_SHOWN_SOLUTION_LENGTH &&
    text.split("\n").length <= MAX_SHOWN_SOLUTION_LINES &&
    // A code block would drop or change these.
    !/^\s*$|^\n|\n$|\t/.test(text) &&
    forCodeBlock(text) === text &&
    language?.typedSourceHint === undefined;
  const { buttons, moreRows } = navigation("solutions", view);
  return {
    lines: [
      markdown`${titleOf(challenge)} · ${nameOfBoard(key.board)}, by ${key.metric}`,
      describeBoardRow(place, key.metric),
      ...(isShown ? [codeBlock(text)] : []),
    ],
    files: isShown
      ? []
      : [{ name: `solution${language?.extensions[0] ?? ".txt"}`, data: Buffer.from(source) }],
    footer: markdown`Solution ${page.index + 1} of ${page.total} · entry no. ${entry.number}${challenge.rules.examples[0]?.input ? " · Run gives it the first example" : ""}`,
    buttons: [button("Run", controlId("run", challenge.id, entry.number), ButtonStyle.Primary), ...buttons],
    moreRows,
  };
}

function navigation(action: string, { challenge, key, page, languages }: BoardView) {
  const { metric, board } = key;
  const otherMetrics = metricsOf(challenge.scoring).filter((each) => each !== metric);
  const select: APIStringSelectComponent = {
    type: ComponentType.StringSelect,
    custom_id: controlId(action, challenge.id, metric),
    placeholder: "Another board",
    options: [OVERALL, ...languages].slice(0, MAX_CHOICES).map((each) => ({
      label: each === OVERALL ? "All languages" : languageName(each),
      value: each || OVERALL_CHOICE,
      default: each === board,
    })),
  };
  return {
    buttons: [
      ...pageButtons(page, (index) => controlId(action, challenge.id, metric, board, index)),
      ...otherMetrics.map((other) => button(`By ${other}`, controlId(action, challenge.id, other, board, 0))),
    ],
    moreRows: languages.length > 1 ? [[select]] : [],
  };
}

function nameOfBoard(board: string): string {
  return board === OVERALL ? "all languages" : languageName(board);
}

export function renderStandings(page: Page<PlayerTotal>, board: string): Draft {
  const rows = page.rows.map(
    ({ rank, authorId, points, challengeCount }) =>
      markdown`${rankMark(rank)} ${mention("@", authorId)} · **${counted(points, "point")}** · ${counted(challengeCount, "challenge")}`,
  );
  return {
    lines: [
      markdown`**Standings** · ${nameOfBoard(board)}`,
      ...(rows.length === 0 ? [markdown`*Nobody has solved a challenge yet.*`] : rows),
    ],
    footer: markdown`${describePage(page, "player")} · each challenge gives 1,000 × the best score ÷ yours`,
    buttons: pageButtons(page, (index) => controlId("standings", board, index)),
  };
}

export function renderProfile(
  userId: string,
  standing: PlayerTotal | undefined,
  page: Page<ChallengeResult>,
): Draft {
  const who = mention("@", userId);
  if (standing === undefined) return { lines: [markdown`${who} has no ranked entry in this server yet.`] };
  const rows = page.rows.map(({ title, points, places }) => {
    const scores = places.map(
      ({ rank, score, metric, language }) =>
        `rank ${rank} with ${describeScore(score, metric)} of ${languageName(language)}`,
    );
    return markdown`- ${titleOf({ title })} · ${counted(points, "point")} · ${scores.join(" · ")}`;
  });
  return {
    lines: [
      markdown`${who} is **#${standing.rank}** in this server, with **${counted(standing.points, "point")}**.`,
      ...rows,
    ],
    footer: markdown`${describePage(page, "challenge")}`,
    buttons: pageButtons(page, (index) => controlId("profile", userId, index)),
  };
}
