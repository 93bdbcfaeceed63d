import { ButtonStyle } from "discord.js";
import type { DoubtfulLine } from "../../../challenges/format/arrows.js";
import { isSpan } from "../../../challenges/format/deadline.js";
import type { Judging } from "../../../challenges/judgings.js";
import type { Proposal, Suite } from "../../../challenges/shapes.js";
import { button, ellipsize } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { inlineCode, type Markdown, markdown, mention, timestamp } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { FORM_LABELS } from "../host-form.js";
import { describeTask, taskFile } from "./task.js";
import { controlId, describeCheck, describeUnprovenRules, formButton, fromChallenge } from "./wording.js";

const MAX_QUESTIONED_LINES = 3;
const MAX_QUOTED_LENGTH = 100;

/** Shows a checked challenge as its card will, with all its tests attached. */
export function renderPreview(judging: Judging, proposal: Proposal, { rules, hidden }: Suite): Draft {
  const { title, statement, scoring, reference } = proposal.definition;
  const task = { title: Buffer.from(title), statement: Buffer.from(statement), scoring, rules };
  const before = [markdown`**Preview.** Nothing is open until you press Publish.`];
  const after = [
    describeDeadlineAhead(proposal),
    markdown``,
    ...describeCheck(task, reference !== undefined),
    ...describeUnprovenRules(rules, reference),
  ];
  const footer = markdown`Every test is attached. Publish posts the challenge in ${mention("#", judging.channel_id)}.`;
  return {
    lines: [...before, ...describeTask(task, [...before, ...after, footer]), ...after],
    footer,
    files: [taskFile(task, hidden)],
    buttons: [
      button("Publish", controlId("publish", judging.challenge_id), ButtonStyle.Success),
      formButton("", ButtonStyle.Secondary),
    ],
    ...fromChallenge(judging),
  };
}

function describeDeadlineAhead({ preview, deadlineMs = 0 }: Proposal): Markdown {
  return preview !== undefined && isSpan(preview.deadline)
    ? markdown`Closes ${preview.deadline} after you publish it`
    : markdown`Closes ${timestamp(new Date(deadlineMs), "f")}`;
}

/** `digest` names the version of the form that the question is about. */
export function renderArrowQuestion(
  doubtful: readonly DoubtfulLine[],
  editedId: string,
  digest: string,
): Draft {
  const quoted = (line: string): Markdown => inlineCode(ellipsize(line, MAX_QUOTED_LENGTH));
  const shown = doubtful.slice(0, MAX_QUESTIONED_LINES);
  const moreCount = doubtful.length - shown.length;
  return {
    lines: [
      markdown`❓ **Did you mean \`=>\`?** Only that separates an input from its output.`,
      ...shown.map(
        ({ field, number, typed, mended }) =>
          markdown`\n**${FORM_LABELS[field]}, line ${number}**\nYou typed ${quoted(typed)}\nWith the arrow: ${quoted(mended)}`,
      ),
      ...(moreCount > 0 ? [markdown`\nAnd ${counted(moreCount, "more line")} like that.`] : []),
    ],
    footer: markdown`Nothing has ${editedId === "" ? "opened" : "changed"} yet. If you keep a line, its sign is part of the test.`,
    buttons: [
      button("Use =>", controlId("arrows", editedId, "mend", digest), ButtonStyle.Primary),
      button("Keep as typed", controlId("arrows", editedId, "keep", digest)),
      formButton(editedId, ButtonStyle.Secondary),
    ],
  };
}
