import { type APIButtonComponent, ButtonStyle } from "discord.js";
import type { BoardRow, Page } from "../../../challenges/boards.js";
import type { Challenge, ListedChallenge } from "../../../challenges/challenges.js";
import { hadClosedBy } from "../../../challenges/closing.js";
import { findLoopholes, findUnprovenRules } from "../../../challenges/loopholes.js";
import type { Metric, Program, Rules, Scoring } from "../../../challenges/shapes.js";
import { button, type Style } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { type Markdown, markdown, mention, timestamp } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { type PlainAnswer, say } from "../../answer.js";
import { languageName } from "../../programs/language-option.js";

const MEDALS = ["🥇", "🥈", "🥉"];

/** A challenge that never existed, was deleted or is another server's gets this one answer, so that nothing leaks. */
export const NO_SUCH_CHALLENGE: PlainAnswer = say`There is no such challenge here. \`/challenge list\` shows a server's challenges.`;

export const LATE_RULE = "A late entry is judged on every test, but is not ranked.";
/** A button or a form has this part in its id if it told the player that the entry is late. */
export const KNOWN_LATE = "late";

export const GOALS: Readonly<Record<Scoring, string>> = {
  bytes: "Fewest bytes",
  steps: "Fewest steps",
  both: "Fewest bytes, and fewest steps",
  solved: "Solve it: passing is enough",
};

/** These words follow "by", as in "by bytes". */
export const METRIC_NAMES: Readonly<Record<Metric, string>> = {
  bytes: "bytes",
  steps: "steps",
  solved: "time",
};

/** Marks a draft that shows a challenge's own text, which is filtered for every reader, as its card is. */
export function fromChallenge({
  guild_id: guildId,
}: Pick<Challenge, "guild_id">): Pick<Draft, "guildId" | "quotesOthers"> {
  return { guildId, quotesOthers: true };
}

export function titleOf({ title }: Pick<Challenge, "title">): Markdown {
  return markdown`**${String(title)}**`;
}

export function describeScore(score: number, metric: Metric): string {
  if (metric === "solved") return describeSolvingTime(score);
  return counted(score, metric === "bytes" ? "byte" : "step");
}

/** Gives the two largest units, such as "2 h 5 min". */
function describeSolvingTime(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

export function rankMark(rank: number): Markdown {
  const medal = MEDALS[rank - 1];
  return medal === undefined ? markdown`\`${rank}.\`` : markdown`${medal}`;
}

export function describeBoardRow(row: BoardRow, metric: Metric): Markdown {
  return markdown`${rankMark(row.rank)} ${describeEntry(row, metric)}`;
}

export function describeEntry(
  { authorId, score, language }: Omit<BoardRow, "rank">,
  metric: Metric,
): Markdown {
  return markdown`${mention("@", authorId)} · **${describeScore(score, metric)}** · ${languageName(language)}`;
}

/**
 * Lists up to `maxNamed` players who have a medal. Pass one row more than that, so that it can tell when a tie leaves
 * someone out.
 */
export function describeWinners(rows: readonly BoardRow[], metric: Metric, maxNamed: number): Markdown[] {
  const winners = rows.filter(({ rank }) => rank <= MEDALS.length);
  return [
    ...winners.slice(0, maxNamed).map((row) => describeBoardRow(row, metric)),
    ...(winners.length > maxNamed ? [markdown`More share these places on the board.`] : []),
  ];
}

export function describeDeadline({ deadline }: ListedChallenge): Markdown {
  const verb = deadline.getTime() > Date.now() ? "Closes" : "Closed";
  return markdown`${verb} ${timestamp(deadline, "f")} (${timestamp(deadline, "R")})`;
}

/** Tells a host what the check has shown, and warns of loopholes. */
export function describeCheck(
  { rules, scoring }: Pick<Challenge, "rules" | "scoring">,
  hasReference: boolean,
): Markdown[] {
  const { isQuine, examples, hiddenCount } = rules;
  const tests = isQuine
    ? "the quine test"
    : `${counted(examples.length, "example")} and ${counted(hiddenCount, "hidden test")}`;
  const checked = hasReference
    ? markdown`The reference solution passes ${tests}.`
    : markdown`It has ${tests}. With no reference solution, nothing has shown that it can be solved.`;
  const checker = rules.hasChecker ? [markdown`The checker has been tried on every test.`] : [];
  return [checked, ...checker, ...Array.from(findLoopholes(rules, scoring), (text) => markdown`⚠️ ${text}`)];
}

export function describeUnprovenRules(rules: Rules, reference: Program | undefined): Markdown[] {
  return Array.from(findUnprovenRules(rules, reference), (text) => markdown`⚠️ ${text}`);
}

/** Posted messages keep these ids, so their format must keep working. */
export function controlId(action: string, ...parts: readonly (string | number)[]): string {
  return [`challenge-${action}`, ...parts].join(":");
}

export function submitButton(challenge: Challenge): APIButtonComponent {
  const id = controlId("submit", challenge.id);
  return hadClosedBy(challenge, Date.now())
    ? button("Submit late", id)
    : button("Submit", id, ButtonStyle.Primary);
}

/** Makes the button that enters the code of a try. */
export function promoteButton(challenge: Challenge, tryNumber: number): APIButtonComponent {
  return hadClosedBy(challenge, Date.now())
    ? button("Submit late", controlId("promote", challenge.id, tryNumber, KNOWN_LATE))
    : button("Submit it", controlId("promote", challenge.id, tryNumber), ButtonStyle.Primary);
}

/** `editedId` is empty for a new challenge. */
export function formButton(editedId: string, style: Style = ButtonStyle.Primary): APIButtonComponent {
  return button("Back to the form", controlId("form", editedId), style);
}

export function templateButton(): APIButtonComponent {
  return button("Get a template", controlId("template"));
}

export function boardButton({ id }: Challenge): APIButtonComponent {
  return button("Board", controlId("board", id));
}

export function faultButton({ id }: Pick<Challenge, "id">): APIButtonComponent {
  return button("Why the checker failed", controlId("fault", id));
}

export function solutionsButton({ id }: Challenge): APIButtonComponent {
  return button("Solutions", controlId("solutions", id), ButtonStyle.Primary);
}

export function pageButtons(
  { index, pageCount }: Omit<Page<unknown>, "rows">,
  idOf: (index: number) => string,
): APIButtonComponent[] {
  if (pageCount === 1) return [];
  return [
    { ...button("Previous", idOf(index - 1)), disabled: index === 0 },
    { ...button("Next", idOf(index + 1)), disabled: index === pageCount - 1 },
  ];
}

export function describePage({ index, pageCount, total }: Omit<Page<unknown>, "rows">, noun: string): string {
  return `${counted(total, noun)}${pageCount > 1 ? ` · page ${index + 1} of ${pageCount}` : ""}`;
}

export const SERVER_OVER_BUDGET =
  "I am short of room for challenges, and this server's take more than their share. A host can make room by deleting an old one.";
