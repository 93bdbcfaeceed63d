import { ButtonStyle } from "discord.js";
import { type Challenge, loadSecrets } from "../../../challenges/challenges.js";
import { isSpan, readDeadline } from "../../../challenges/format/deadline.js";
import type { Database } from "../../../db/schema.js";
import { button, ellipsize } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { type Markdown, markdown, timestamp } from "../../../discord/markdown.js";
import { describeTask } from "./task.js";
import { controlId, describeCheck, describeUnprovenRules, fromChallenge } from "./wording.js";

/** A span may be written at any length, and the card has little room for it. */
const MAX_SPAN_LENGTH = 40;

/** Shows a draft as its card will be, under a line that says what has just happened to it. */
export async function loadDraftCard(
  db: Database,
  draft: Challenge,
  news: Markdown = markdown`📝 **Draft.**`,
): Promise<Draft> {
  const definition = (await loadSecrets(db, draft.id))?.definition;
  const before = [markdown`${news} Only hosts can see it.`];
  const after = [
    describeLength(definition?.deadline),
    markdown``,
    ...describeCheck(draft, definition?.reference !== undefined),
    ...describeUnprovenRules(draft.rules, definition?.reference),
  ];
  const footer = markdown`Try runs every test, and reaches no board. \`/challenge edit\` changes a draft.`;
  return {
    lines: [...before, ...describeTask(draft, [...before, ...after, footer]), ...after],
    footer,
    buttons: [
      button("Try", controlId("try", draft.id)),
      button("Details", controlId("details", draft.id)),
      button("Schedule", controlId("choose", draft.id), ButtonStyle.Primary),
    ],
    ...fromChallenge(draft),
    revealId: controlId("reveal", draft.id),
  };
}

function describeLength(written: string | undefined): Markdown {
  const read = written === undefined ? undefined : readDeadline(written, Date.now());
  if (written === undefined || read?.kind !== "deadline")
    return markdown`Closes when the queue's next challenge opens, or after 7 days if you open it yourself`;
  return isSpan(written)
    ? markdown`Closes ${ellipsize(written, MAX_SPAN_LENGTH)} after it opens`
    : markdown`Closes ${timestamp(new Date(read.atMs), "f")}`;
}
