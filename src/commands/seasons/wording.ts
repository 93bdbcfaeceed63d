import type { APIButtonComponent } from "discord.js";
import { OVERALL } from "../../challenges/boards.js";
import type { Scheme } from "../../challenges/points.js";
import type { Season } from "../../challenges/seasons/seasons.js";
import type { PlayerTotal } from "../../challenges/standings.js";
import { button } from "../../discord/components.js";
import { groupDigits, type Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { type PlainAnswer, say } from "../answer.js";
import { controlId, rankMark } from "../challenges/render/wording.js";

export const NO_SEASONS: PlainAnswer = say`This server has had no season yet. A host can start one with \`/host season-start\`.`;
export const NO_SUCH_SEASON: PlainAnswer = say`There is no such season here. \`/season archive\` lists this server's seasons.`;

export const SCHEME_RULES: Readonly<Record<Scheme, string>> = {
  overall:
    "Each challenge gives 1,000 points × the best score ÷ yours, and a puzzle gives 1,000 for solving it.",
  languages:
    "Each language's board gives up to 1,000 points × its best score ÷ yours, and less while few have entered in that language. In each challenge your best language counts in full (1,000 for solving a puzzle), your second half, your third a quarter, and so on.",
};

/** Gives "Season 2", or "Season 2: Winter". */
export function nameOfSeason({ number, name }: Pick<Season, "number" | "name">): string {
  return `Season ${number}${name === null ? "" : `: ${String(name)}`}`;
}

export function describeSpan({ state, started_at: startedAt, ends_at: endsAt }: Season): Markdown {
  const began = timestamp(startedAt, "f");
  if (endsAt === null) return markdown`It began ${began}, and runs until a host ends it.`;
  if (state === "closed") return markdown`It ran from ${began} to ${timestamp(endsAt, "f")}.`;
  if (state === "ending") return markdown`It takes no more challenges, and closes when its last one does.`;
  return markdown`It ends ${timestamp(endsAt, "f")} (${timestamp(endsAt, "R")}), and the next season then begins.`;
}

export function describePoints({ rank, authorId, points }: PlayerTotal): Markdown {
  return markdown`${rankMark(rank)} ${mention("@", authorId)} · **${groupDigits(points)}**`;
}

export function describeTotal(total: PlayerTotal): Markdown {
  return markdown`${describePoints(total)} · ${counted(total.challengeCount, "challenge")}`;
}

/** Makes the button that opens a season's standings, or with no season those of all time. */
export function standingsButton(
  label: string,
  seasonNumber?: number | null,
  board = OVERALL,
): APIButtonComponent {
  return button(label, standingsId(board, 0, seasonNumber));
}

export function standingsId(board: string, pageIndex: number, seasonNumber?: number | null): string {
  return controlId("standings", board, pageIndex, ...(seasonNumber == null ? [] : [seasonNumber]));
}

export function archiveButton(): APIButtonComponent {
  return button("Archive", controlId("seasons"));
}
