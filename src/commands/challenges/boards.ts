import type { Caller } from "../../caller.js";
import { OVERALL, pageWithin, readBoard, readLeaders } from "../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../challenges/challenges.js";
import { countedSource, loadSolution } from "../../challenges/entries.js";
import { findPlayerTotal, readResults, readStandings } from "../../challenges/standings.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import { describeUnknownLanguage, findLanguage } from "../../interpreters/registry.js";
import { startRun } from "../../runs/start.js";
import type { Answer } from "../answer.js";
import { plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { answerStart } from "../programs/start-answer.js";
import {
  challengeControl,
  inPlace,
  onChallenge,
  type Subcommand,
  type SubcommandUse,
  serverControl,
  toNumber,
} from "./access.js";
import {
  BOARD_PAGE_SIZE,
  type BoardView,
  PROFILE_PAGE_SIZE,
  renderBoard,
  renderProfile,
  renderSolution,
  renderStandings,
} from "./render/boards.js";
import { describeDeadline, titleOf } from "./render/wording.js";

const NO_SUCH_SOLUTION = say(markdown`There is no such solution.`);

/** Which board and page, as an option or a button gave them. */
type Wanted = readonly [
  metric?: string | undefined,
  language?: string | undefined,
  pageIndex?: string | undefined,
  ...string[],
];
type Show = (context: ChatContext, caller: Caller, challenge: Challenge, wanted: Wanted) => Promise<Draft>;

function boardOf(language: string | undefined): string {
  return findLanguage(language ?? "")?.id ?? OVERALL;
}

async function loadView(
  { db }: ChatContext,
  challenge: Challenge,
  wanted: Wanted,
  pageSize: number,
  readerId?: string,
): Promise<BoardView> {
  const metrics = metricsOf(challenge.scoring);
  const metric = metrics.find((each) => each === wanted[0]) ?? metrics[0];
  const key = { challengeId: challenge.id, metric, board: boardOf(wanted[1]) };
  const languages = (await readLeaders(db, challenge.id, metric)).map(({ language }) => language);
  return {
    challenge,
    key,
    languages,
    page: await readBoard(db, key, toNumber(wanted[2]), pageSize, readerId),
  };
}

export const showBoard: Show = async (context, { authorId }, challenge, wanted) =>
  renderBoard(await loadView(context, challenge, wanted, BOARD_PAGE_SIZE, authorId));

const showSolution: Show = async (context, _caller, challenge, wanted) => {
  if (!challenge.is_closed)
    return say(
      markdown`The solutions of ${titleOf(challenge)} open with its results. ${describeDeadline(challenge)}`,
    );
  const view = await loadView(context, challenge, wanted, 1);
  const [place] = view.page.rows;
  const entry = place && (await loadSolution(context.db, challenge, place.entryNumber));
  return place && entry ? renderSolution(view, place, entry) : renderBoard(view);
};

export async function showStandings(
  { db }: ChatContext,
  guildId: string,
  board: string,
  pageIndex: number,
): Promise<Draft> {
  return renderStandings(await readStandings(db, guildId, board, pageIndex, BOARD_PAGE_SIZE), board);
}

export async function showProfile(
  { db }: ChatContext,
  guildId: string,
  userId: string,
  pageIndex: number,
): Promise<Draft> {
  const standing = await findPlayerTotal(db, guildId, userId);
  const page = pageWithin(standing?.challengeCount ?? 0, pageIndex, PROFILE_PAGE_SIZE);
  const rows = await readResults(db, guildId, userId, page.index * PROFILE_PAGE_SIZE, PROFILE_PAGE_SIZE);
  return renderProfile(userId, standing, { ...page, rows });
}

async function withOptions(
  { options }: SubcommandUse,
  load: (wanted: Wanted) => Promise<Draft>,
): Promise<Answer> {
  const language = options.getString("language")?.trim();
  if (language && findLanguage(language) === undefined)
    return say(markdown`${describeUnknownLanguage(language)}`);
  const pageIndex = String((options.getInteger("page") ?? 1) - 1);
  return plain(await load([options.getString("score") ?? undefined, language, pageIndex]));
}

export const BOARD_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  board: onChallenge(async (use, challenge) =>
    withOptions(use, (wanted) => showBoard(use.context, use.caller, challenge, wanted)),
  ),
  solutions: onChallenge(
    async (use, challenge) =>
      withOptions(use, (wanted) => showSolution(use.context, use.caller, challenge, wanted)),
    "closed",
  ),
  standings: async (use) =>
    withOptions(use, ([, language, page]) =>
      showStandings(use.context, use.caller.guildId, boardOf(language), toNumber(page)),
    ),
};

/** The button on a card or a verdict has no more parts, and opens a new message. Its own buttons rewrite that one. */
function pagedControl(action: string, load: Show): Control {
  return challengeControl(action, async (press, challenge) => {
    const [metric, language, pageIndex] = press.parts;
    const draft = await load(press.context, press.caller, challenge, [metric, language, pageIndex]);
    return metric === undefined ? plain(draft) : inPlace(press, draft);
  });
}

export const BOARD_CONTROLS: readonly Control[] = [
  pagedControl("board", showBoard),
  pagedControl("solutions", showSolution),

  serverControl("standings", async (press, { guildId }) => {
    const [language, page] = press.parts;
    const draft = await showStandings(press.context, guildId, boardOf(language), toNumber(page));
    return page === undefined ? plain(draft) : inPlace(press, draft);
  }),

  serverControl("profile", async (press, { guildId }) => {
    const [userId = "", page] = press.parts;
    return inPlace(
      press,
      await showProfile(press.context, guildId, userId.replace(/\D/g, "").slice(0, 20), toNumber(page)),
    );
  }),

  // An ordinary run on the first example, so neither it nor its Debug button can show a hidden test.
  challengeControl("run", async ({ context, caller, parts }, challenge) => {
    const entry = await loadSolution(context.db, challenge, toNumber(parts[0]));
    const language = entry && findLanguage(entry.language);
    if (entry === undefined || language === undefined) return NO_SUCH_SOLUTION;
    const input = challenge.rules.examples[0]?.input ?? "";
    const request = { language, source: countedSource(entry), input, isFromFile: true };
    const slot = { ...caller.slot, showsSource: true };
    return answerStart(await startRun(context, request, caller, { slot }), context.limits);
  }),
];
