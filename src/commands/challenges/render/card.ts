import { type BoardRow, OVERALL, type Page, readBoard, readLeaders } from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { loadFault } from "../../../challenges/checker-faults.js";
import { hadClosedBy } from "../../../challenges/closing.js";
import { isBeingRejudged } from "../../../challenges/judgings.js";
import { ENTRIES_PER_HOUR } from "../../../challenges/limits.js";
import { boardOf } from "../../../challenges/own/names.js";
import { countAbandoned, isWaitingForChecker } from "../../../challenges/rejudging.js";
import type { Metric } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { type Markdown, markdown } from "../../../discord/markdown.js";
import { counted, describeBytes } from "../../../interpreters/kit/text.js";
import { isOwnId } from "../../../interpreters/own/id.js";
import { languageName } from "../../programs/language-option.js";
import { loadDraftCard } from "./draft-card.js";
import { describeLanguages, describeTask, describeTests, playersFiles } from "./task.js";
import {
  boardButton,
  controlId,
  describeDeadline,
  describeWinners,
  faultButton,
  fromChallenge,
  solutionsButton,
  submitButton,
  titleOf,
} from "./wording.js";

const PODIUM_SIZE = 3;

export interface Podium {
  readonly metric: Metric;
  readonly page: Page<BoardRow>;
  /** The page is this language's board, and not the overall one. */
  readonly language?: string;
}

/** These are the reasons why the boards may still change without a new entry. */
interface Unsettled {
  readonly isRejudging: boolean;
  readonly abandonedCount: number;
  readonly isCheckerBroken?: boolean;
}

/** If every entry ranks only on its own board, the leading language's board stands in for the overall one. */
export function readPodiums(db: Database, { id, scoring }: Challenge): Promise<Podium[]> {
  return Promise.all(
    metricsOf(scoring).map(async (metric) => {
      const read = (board: string) => readBoard(db, { challengeId: id, metric, board }, 0, PODIUM_SIZE + 1);
      const page = await read(OVERALL);
      const [leader] = page.total === 0 ? await readLeaders(db, id, metric) : [];
      return leader
        ? { metric, page: await read(boardOf(leader.language)), language: leader.language }
        : { metric, page };
    }),
  );
}

export async function loadCard(db: Database, challenge: Challenge): Promise<Draft> {
  if (challenge.is_draft) return loadDraftCard(db, challenge);
  return renderCard(challenge, await readPodiums(db, challenge), {
    isRejudging: await isBeingRejudged(db, challenge.id),
    abandonedCount: await countAbandoned(db, challenge.id),
    isCheckerBroken:
      challenge.rules.hasChecker &&
      ((await loadFault(db, challenge.id)) !== undefined || (await isWaitingForChecker(db, challenge.id))),
  });
}

/** Renders the card, which is the challenge's public message. What does not fit is behind its Details button. */
export function renderCard(challenge: Challenge, podiums: readonly Podium[], unsettled: Unsettled): Draft {
  const { id, is_closed: isClosed } = challenge;
  const playerCount = podiums[0]?.page.total ?? 0;
  const leaders = podiums.flatMap(({ metric, page, language }) => [
    markdown`**${metric === "solved" ? "First to solve it" : isClosed ? "Winners" : "Leaders"}${podiums.length > 1 ? ` by ${metric}` : ""}${language ? ` in ${languageName(language)}` : ""}**`,
    ...describeWinners(page.rows, metric, PODIUM_SIZE),
  ]);
  const rest = [
    describeDeadline(challenge),
    markdown``,
    ...(playerCount > 0
      ? leaders
      : [isClosed ? markdown`*Nobody solved it.*` : markdown`*Nobody has solved it yet.*`]),
    ...describeUnsettled(challenge, unsettled),
  ];
  const players = playerCount === 0 ? "" : `${counted(playerCount, "player")} · `;
  const footer = hadClosedBy(challenge, Date.now())
    ? markdown`${players}Late entries are judged, but not ranked.`
    : markdown`${players}Entries stay private until it closes. You can also DM me \`./submit ${id}\``;
  return {
    lines: [...describeTask(challenge, [...rest, footer]), ...rest],
    footer,
    buttons: [
      ...(isClosed ? [solutionsButton(challenge)] : []),
      submitButton(challenge),
      ...(isClosed ? [] : [button("Try", controlId("try", id))]),
      boardButton(challenge),
      button("My entries", controlId("entries", id)),
      button("Details", controlId("details", id)),
    ],
    ...(unsettled.isCheckerBroken && { moreRows: [[faultButton(challenge)]] }),
    ...fromChallenge(challenge),
    revealId: controlId("reveal", id),
  };
}

function describeUnsettled(
  challenge: Challenge,
  { isRejudging, abandonedCount, isCheckerBroken }: Unsettled,
): Markdown[] {
  if (isRejudging) return [markdown`*After an edit, entries are being judged again.*`];
  if (isCheckerBroken) {
    const waiting =
      abandonedCount === 0 ? "" : `, and ${abandonedCount} of the entries must wait until a host mends it`;
    return [markdown`⚠️ The checker has failed${waiting}. No entry is lost.`];
  }
  if (abandonedCount > 0)
    return [
      markdown`⚠️ Tarpit failed to judge ${abandonedCount} of the entries. Hosts: any \`/challenge edit\` tries again.`,
    ];
  const isAwaitingResults = !challenge.is_closed && challenge.deadline.getTime() <= Date.now();
  return isAwaitingResults ? [markdown`*The results follow shortly.*`] : [];
}

export function renderDetails(challenge: Challenge): Draft {
  const { isExact, limits, examples, hasChecker, source } = challenge.rules;
  return {
    lines: [
      markdown`${titleOf(challenge)} · ${describeTests(challenge)}`,
      markdown`- It takes ${describeLanguages(challenge)}.`,
      isExact
        ? markdown`- Input is given exactly, so no line break is added to it.`
        : markdown`- Input that is not empty ends in a line break.`,
      ...(hasChecker
        ? [
            markdown`- There may be several right answers, so the host's checker reads your output. Its steps are not yours.`,
          ]
        : []),
      isExact
        ? markdown`- ${hasChecker ? "The checker gets the output as it is" : "The output must match exactly"}, and the program must end without an error.`
        : markdown`- White space at the end of a line or of the output is ignored. The program must end without an error.`,
      markdown`- Each test allows up to ${counted(limits.maxSteps, "step")}, ${describeBytes(limits.maxMemoryBytes)} of memory and ${describeBytes(limits.maxOutputBytes)} of output.`,
      ...(challenge.rules.languages.some(isOwnId) && limits.maxEngineSteps === undefined
        ? [markdown`- An own language that runs on an engine has the engine's step limit instead.`]
        : []),
      markdown`- Size is UTF-8 bytes, up to ${describeBytes(limits.maxSourceBytes)}. A final line break is free unless the program needs it.`,
      ...(source
        ? [
            markdown`- The source rules are checked before a program runs. They cover comments too, and tell upper from lower case.`,
          ]
        : []),
      ...(challenge.scoring === "solved"
        ? [
            markdown`- Passing is enough. The board gives the time from the opening to each player's first right entry.`,
          ]
        : []),
      markdown`- Steps are added up over the ${counted(Math.max(1, examples.length), "public test")} alone. Randomness is the same every time.`,
      markdown`- You may submit ${ENTRIES_PER_HOUR} times an hour, and your best entry counts. **Try** runs only the examples, and is not counted.`,
      hadClosedBy(challenge, Date.now())
        ? markdown`- The deadline has passed. A late entry is judged, but not ranked.`
        : markdown`- To enter by DM, send me \`./submit ${challenge.id}\`, the language, and a code block or a file.`,
    ],
    footer: markdown`The whole statement and every example are attached.`,
    files: playersFiles(challenge),
    ...fromChallenge(challenge),
    revealId: controlId("reveal", challenge.id),
  };
}
