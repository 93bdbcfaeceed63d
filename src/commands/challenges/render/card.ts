import { type BoardRow, OVERALL, type Page, readBoard } from "../../../challenges/boards.js";
import { type Challenge, languagesOf, metricsOf } from "../../../challenges/challenges.js";
import { table, zipLines } from "../../../challenges/judge/side-by-side.js";
import { isBeingRejudged } from "../../../challenges/judgings.js";
import { ENTRIES_PER_HOUR } from "../../../challenges/limits.js";
import { countAbandoned } from "../../../challenges/rejudging.js";
import type { Case, Metric } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button, ellipsize } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { codeBlock, inlineCode, joinMarkdown, type Markdown, markdown } from "../../../discord/markdown.js";
import { characterStart, counted, describeBytes } from "../../../interpreters/kit/text.js";
import {
  boardButton,
  controlId,
  describeDeadline,
  describeWinners,
  fromChallenge,
  GOALS,
  solutionsButton,
  submitButton,
  titleOf,
} from "./wording.js";

/** A card stays under Discord's 2,000 characters by enough for the outbox to add a note. */
const CARD_ROOM = 1880;
const EXAMPLES_ROOM = 450;
const PODIUM_SIZE = 3;
/** At these sizes the table of examples fits a phone's screen, and does not push the rest of the card off it. */
const MAX_EXAMPLE_COLUMNS = 24;
const MAX_EXAMPLE_ROWS = 6;
const MAX_SHOWN_EXAMPLES = 3;

export interface Podium {
  readonly metric: Metric;
  readonly page: Page<BoardRow>;
}

/** These are the reasons why the boards may still change without a new entry. */
interface Unsettled {
  readonly isRejudging: boolean;
  readonly abandonedCount: number;
}

export function readPodiums(db: Database, { id, scoring }: Challenge): Promise<Podium[]> {
  return Promise.all(
    metricsOf(scoring).map(async (metric) => ({
      metric,
      page: await readBoard(db, { challengeId: id, metric, board: OVERALL }, 0, PODIUM_SIZE + 1),
    })),
  );
}

export async function loadCard(db: Database, challenge: Challenge): Promise<Draft> {
  return renderCard(challenge, await readPodiums(db, challenge), {
    isRejudging: await isBeingRejudged(db, challenge.id),
    abandonedCount: await countAbandoned(db, challenge.id),
  });
}

/** Renders the card, which is the challenge's public message. What does not fit is behind its Details button. */
export function renderCard(challenge: Challenge, podiums: readonly Podium[], unsettled: Unsettled): Draft {
  const { id, rules, scoring, is_closed: isClosed } = challenge;
  const heading = markdown`## ⛳ ${String(challenge.title)}`;
  const playerCount = podiums[0]?.page.total ?? 0;
  const leaders = podiums.flatMap(({ metric, page }) => [
    markdown`**${isClosed ? "Winners" : "Leaders"}${podiums.length > 1 ? ` by ${metric}` : ""}**`,
    ...describeWinners(page.rows, metric, PODIUM_SIZE),
  ]);
  const rest = [
    ...renderExamples(rules.examples),
    markdown`**${GOALS[scoring]}** · ${describeLanguages(challenge)} · ${describeTests(challenge)}`,
    describeDeadline(challenge),
    markdown``,
    ...(playerCount > 0
      ? leaders
      : [isClosed ? markdown`*Nobody solved it.*` : markdown`*Nobody has solved it yet.*`]),
    ...describeUnsettled(challenge, unsettled),
  ];
  const players = playerCount === 0 ? "" : `${counted(playerCount, "player")} · `;
  const footer = isClosed
    ? markdown`${players}Late entries are judged, but not ranked.`
    : markdown`${players}Entries stay private until it closes. You can also DM me \`./submit ${id}\``;
  const room = CARD_ROOM - joinMarkdown([heading, ...rest, footer], "\n").text.length;
  return {
    lines: [heading, fitProse(String(challenge.statement), room), ...rest],
    footer,
    buttons: [
      ...(isClosed ? [solutionsButton(challenge)] : []),
      submitButton(challenge),
      ...(isClosed ? [] : [button("Try", controlId("try", id))]),
      boardButton(challenge),
      button("My entries", controlId("entries", id)),
      button("Details", controlId("details", id)),
    ],
    ...fromChallenge(challenge),
    revealId: controlId("reveal", id),
  };
}

function describeUnsettled(challenge: Challenge, { isRejudging, abandonedCount }: Unsettled): Markdown[] {
  if (isRejudging) return [markdown`*After an edit, entries are being judged again.*`];
  if (abandonedCount > 0)
    return [
      markdown`⚠️ Tarpit failed to judge ${abandonedCount} of the entries. Hosts: any \`/challenge edit\` tries again.`,
    ];
  const isAwaitingResults = !challenge.is_closed && challenge.deadline.getTime() <= Date.now();
  return isAwaitingResults ? [markdown`*The results follow shortly.*`] : [];
}

export function renderDetails(challenge: Challenge): Draft {
  const { isExact, limits, examples } = challenge.rules;
  const sections = examples.flatMap(({ input, output }, index) => [
    `--- Example ${index + 1}: input ---\n${input}`,
    `--- Example ${index + 1}: output ---\n${output}`,
  ]);
  const whole = [`${challenge.title}\n\n${challenge.statement}\n`, ...sections].join("\n");
  return {
    lines: [
      markdown`${titleOf(challenge)} · ${describeLanguages(challenge)} · ${describeTests(challenge)}`,
      isExact
        ? markdown`- The output must match exactly, and the program must end without an error.`
        : markdown`- White space at the end of a line or of the output is ignored. The program must end without an error.`,
      markdown`- Each test allows up to ${counted(limits.maxSteps, "step")}, ${describeBytes(limits.maxMemoryBytes)} of memory and ${describeBytes(limits.maxOutputBytes)} of output.`,
      markdown`- Size is UTF-8 bytes, up to ${describeBytes(limits.maxSourceBytes)}. A final line break is free unless the program needs it.`,
      markdown`- Steps are added up over the ${counted(Math.max(1, examples.length), "public test")} alone. Randomness is the same every time.`,
      markdown`- You may submit ${ENTRIES_PER_HOUR} times an hour, and your best entry counts. **Try** runs only the examples, and is not counted.`,
      markdown`- To enter by DM, send me \`./submit ${challenge.id}\`, the language, and a code block or a file.`,
    ],
    footer: markdown`The whole statement and every example are attached.`,
    files: [{ name: "challenge.txt", data: Buffer.from(whole) }],
    ...fromChallenge(challenge),
    revealId: controlId("reveal", challenge.id),
  };
}

function describeLanguages(challenge: Challenge): string {
  const names = languagesOf(challenge).map(({ name }) => name);
  return challenge.rules.languages.length === 0 ? "any language" : names.join(", ");
}

function describeTests({ rules: { isQuine, hiddenCount } }: Challenge): string {
  if (isQuine) return "it must print its own source";
  return hiddenCount === 0 ? "no hidden tests" : counted(hiddenCount, "hidden test");
}

/** Shows as many examples as fit, which may be none. */
function renderExamples(examples: readonly Case[]): Markdown[] {
  const groups = examples
    .slice(0, MAX_SHOWN_EXAMPLES)
    .map(({ input, output }) => zipLines(cellOf(input), cellOf(output)));
  for (let count = groups.length; count > 0; count--) {
    const shown = groups.slice(0, count);
    const needsRules = shown.some((rows) => rows.length > 1);
    const block = codeBlock(table(["Input", "Output"], needsRules ? shown : [shown.flat()]));
    if (block.text.length <= EXAMPLES_ROOM) return [block];
  }
  return examples.length === 0 ? [] : [markdown`*The examples are under Details.*`];
}

function cellOf(text: string): string[] {
  const lines = text.replace(/\n$/, "").replaceAll("\t", "⇥").split("\n");
  const kept = lines.length > MAX_EXAMPLE_ROWS ? [...lines.slice(0, MAX_EXAMPLE_ROWS - 1), "…"] : lines;
  return kept.map((line) => ellipsize(line, MAX_EXAMPLE_COLUMNS));
}

/** Escaping makes a text longer by an amount that depends on the text, so it is cut until it fits. */
function fitProse(text: string, room: number): Markdown {
  let shown = prose(text);
  for (let length = Math.min(text.length, room); shown.text.length > room && length > 0; ) {
    length = characterStart(text, Math.floor(0.9 * length));
    shown = markdown`${prose(text.slice(0, length).trimEnd())}… *(more under Details)*`;
  }
  return shown;
}

/** A host's text keeps its lines and its `inline code`. All other Markdown in it stays text. */
function prose(text: string): Markdown {
  const lines = text.split("\n").map((line) => {
    const parts = line
      .split(/`([^`]+)`(?!`)/)
      .map((part, index) => (index % 2 === 1 ? inlineCode(part) : markdown`${part}`));
    return joinMarkdown(parts, "");
  });
  return joinMarkdown(lines, "\n");
}
