import type { Caller } from "../../caller.js";
import { type BoardKey, OVERALL, readBoard, readLeaders } from "../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../challenges/challenges.js";
import { countedSource, loadSolution } from "../../challenges/entries.js";
import { findPastBoard } from "../../challenges/own/kept-versions.js";
import { boardOf, isOwnBoard } from "../../challenges/own/names.js";
import { readSolution } from "../../challenges/solutions.js";
import type { Draft } from "../../discord/draft.js";
import { findLanguage, languageOfId } from "../../interpreters/registry.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { startRun } from "../../runs/start.js";
import { type Answer, plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { answerStart, showingSource } from "../programs/start.js";
import { showProfile, showStandings } from "../seasons/standings.js";
import { shareable, unshareControl, withShare } from "../sharing.js";
import {
  challengeControl,
  inPlace,
  onChallenge,
  type Subcommand,
  type SubcommandCall,
  serverControl,
  toNumber,
} from "./access.js";
import { BOARD_PAGE_SIZE, type BoardView, renderBoard, renderSolution } from "./render/boards.js";
import { controlId, describeDeadline, titleOf } from "./render/wording.js";

const NO_SUCH_SOLUTION = say`There is no such solution.`;
/** A Discord id has 64 bits. */
const MAX_ID_DIGITS = 20;

/** Names a board and a page, in the unchecked words that an option or a button gave. */
type BoardChoice = readonly [
  metric?: string | undefined,
  language?: string | undefined,
  pageIndex?: string | undefined,
  ...string[],
];
type LoadDraft = (
  context: ChatContext,
  caller: Caller,
  challenge: Challenge,
  choice: BoardChoice,
) => Promise<Draft>;

function readBoardName(text = ""): string {
  return isOwnBoard(text) ? text : (findLanguage(text)?.id ?? OVERALL);
}

async function chooseBoard(
  { db }: ChatContext,
  challenge: Challenge,
  choice: BoardChoice,
): Promise<Omit<BoardView, "page">> {
  const metrics = metricsOf(challenge.scoring);
  const metric = metrics.find((each) => each === choice[0]?.split(".")[0]) ?? metrics[0];
  const key = { challengeId: challenge.id, metric, board: readBoardName(choice[1]) };
  const languages = (await readLeaders(db, challenge.id, metric)).map(({ language }) => boardOf(language));
  return { challenge, key, languages };
}

/** A board can also be opened from a verdict in a DM, where there is nobody to share it with. */
function offeringShare(
  draft: Draft,
  caller: Caller,
  action: string,
  key: BoardKey,
  pageIndex: number,
): Draft {
  if (caller.guildId === null) return draft;
  return withShare(draft, controlId(action, key.challengeId, key.metric, key.board, pageIndex));
}

export const showBoard: LoadDraft = async (context, caller, challenge, choice) => {
  const view = await chooseBoard(context, challenge, choice);
  const page = await readBoard(context.db, view.key, toNumber(choice[2]), BOARD_PAGE_SIZE, caller.authorId);
  return offeringShare(renderBoard({ ...view, page }), caller, "board", view.key, page.index);
};

const showSolution: LoadDraft = async (context, caller, challenge, choice) => {
  if (!challenge.is_closed)
    return say`The solutions of ${titleOf(challenge)} open with its results. ${describeDeadline(challenge)}`;
  const view = await chooseBoard(context, challenge, choice);
  const page = await readSolution(context.db, challenge, view.key, toNumber(choice[2]));
  const [row] = page.rows;
  const entry = row && (await loadSolution(context.db, challenge, row.entryNumber));
  return row && entry
    ? offeringShare(renderSolution({ ...view, page }, row, entry), caller, "solutions", view.key, page.index)
    : showBoard(context, caller, challenge, choice);
};

async function withOptions(
  { context, caller, options }: SubcommandCall,
  load: (choice: BoardChoice) => Promise<Draft>,
): Promise<Answer> {
  const word = options.getString("language")?.trim() || undefined;
  const vocabulary = await loadVocabulary(context, caller.guildId);
  const named =
    word && (vocabulary.named(word)?.id ?? (await findPastBoard(context.db, caller.guildId, word)));
  if (word && !named) return say`${vocabulary.describeUnknown(word)}`;
  const language = named && boardOf(named);
  const pageIndex = String((options.getInteger("page") ?? 1) - 1);
  return plain(await load([options.getString("score") ?? undefined, language, pageIndex]));
}

function boardSubcommand(load: LoadDraft, prefers: "open" | "closed"): Subcommand {
  return onChallenge(
    (call, challenge) => withOptions(call, (choice) => load(call.context, call.caller, challenge, choice)),
    prefers,
  );
}

/** Without a season's number, it shows the standings of all time. */
export function standingsSubcommand(call: SubcommandCall, seasonNumber?: number): Promise<Answer> {
  return withOptions(call, ([, language, page]) =>
    showStandings(call.context, call.caller.guildId, readBoardName(language), toNumber(page), seasonNumber),
  );
}

export const BOARD_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  board: boardSubcommand(showBoard, "open"),
  solutions: boardSubcommand(showSolution, "closed"),
  standings: standingsSubcommand,
};

/** The button on a card or a verdict names no board, and opens a new message. That message's buttons rewrite it. */
function pagedControl(action: string, load: LoadDraft): Control {
  return challengeControl(action, async (press, challenge) => {
    const [metric, language, pageIndex] = press.parts;
    const draft = await load(press.context, press.caller, challenge, [metric, language, pageIndex]);
    return metric === undefined ? plain(draft) : inPlace(press, draft);
  });
}

const VIEW_CONTROLS: readonly Control[] = [
  pagedControl("board", showBoard),
  pagedControl("solutions", showSolution),

  serverControl("standings", async (press, { guildId }) => {
    const [language, page, season] = press.parts;
    const draft = await showStandings(
      press.context,
      guildId,
      readBoardName(language),
      toNumber(page),
      toNumber(season),
    );
    return page === undefined ? plain(draft) : inPlace(press, draft);
  }),

  serverControl("profile", async (press, { guildId }) => {
    const [idPart = "", page, season] = press.parts;
    const userId = idPart.replace(/\D/g, "").slice(0, MAX_ID_DIGITS);
    const seasonNumber = season === undefined ? undefined : toNumber(season);
    return inPlace(press, await showProfile(press.context, guildId, userId, toNumber(page), seasonNumber));
  }),
];

export const BOARD_CONTROLS: readonly Control[] = [
  ...VIEW_CONTROLS.flatMap(shareable),
  unshareControl,

  // This is an ordinary run on the first example, so neither the run nor its Debug button can show a hidden test.
  challengeControl("run", async ({ context, caller, parts }, challenge) => {
    const entry = await loadSolution(context.db, challenge, toNumber(parts[0]));
    const language = entry && languageOfId(entry.language);
    if (entry === undefined || language === undefined) return NO_SUCH_SOLUTION;
    const input = challenge.rules.examples[0]?.input ?? "";
    const request = { language, source: countedSource(entry), input, isFromFile: true };
    return answerStart(await startRun(context, request, caller, showingSource(caller)), context.limits);
  }),
];
