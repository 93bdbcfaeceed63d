import { ButtonStyle } from "discord.js";
import { type Challenge, loadChallenge } from "../../../challenges/challenges.js";
import { loadEntry } from "../../../challenges/entries.js";
import type { Judging } from "../../../challenges/judgings.js";
import { findLoopholes } from "../../../challenges/loopholes.js";
import type { Database } from "../../../db/schema.js";
import { button } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { type Markdown, markdown } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { describeReport, loadVerdict } from "./verdict.js";
import { controlId, describeDeadline, titleOf } from "./wording.js";

const DELETED: Draft = { lines: [markdown`That challenge has been deleted.`] };

/** Renders the private answer that a judging owes to the person who asked for it. */
export async function loadOutcome(db: Database, judging: Judging): Promise<Draft> {
  return { ...(await describeOutcome(db, judging)), isPrivate: true };
}

async function describeOutcome(db: Database, judging: Judging): Promise<Draft> {
  const { outcome, kind, proposal } = judging;
  if (outcome?.kind === "rejected") {
    const lines = [markdown`${outcome.reason}`, ...describeReport(outcome.report)];
    return renderRejection(lines, kind === "edit" ? judging.challenge_id : "", proposal?.isFromForm === true);
  }
  const challenge = await loadChallenge(db, judging.challenge_id);
  if (challenge === undefined) return DELETED;
  if (outcome?.kind === "opened" || outcome?.kind === "edited") {
    const count = outcome.kind === "edited" ? outcome.rejudgedCount : 0;
    const rejudging = markdown`I am judging ${count === 1 ? "1 entry" : `${count} entries`} again. Any that now fail are kept, but not ranked.`;
    return {
      lines: [
        markdown`✅ ${titleOf(challenge)} is ${outcome.kind === "opened" ? "open" : "updated"}. ${describeDeadline(challenge)}`,
        ...(outcome.kind === "edited" ? [describeChanges(outcome.changes)] : []),
        describeSuite(challenge, proposal?.definition.reference !== undefined),
        ...Array.from(findLoopholes(challenge.rules, challenge.scoring), (text) => markdown`⚠️ ${text}`),
        ...(count === 0 ? [] : [rejudging]),
      ],
    };
  }
  const entry = await loadEntry(db, challenge.id, judging.entry_number ?? 0);
  return entry === undefined ? DELETED : loadVerdict(db, challenge, entry);
}

/** `editedId` is empty for a new challenge. */
export function renderRejection(reasons: readonly Markdown[], editedId: string, isFromForm: boolean): Draft {
  return {
    lines: [
      editedId === ""
        ? markdown`❌ **The challenge is not open yet.**`
        : markdown`❌ **Nothing was changed.**`,
      ...reasons,
    ],
    buttons: isFromForm ? [button("Back to the form", controlId("form", editedId), ButtonStyle.Primary)] : [],
  };
}

function describeChanges(changes: readonly string[]): Markdown {
  return changes.length === 0
    ? markdown`Nothing differs from before.`
    : markdown`Changed: ${changes.join("; ")}.`;
}

function describeSuite({ rules }: Challenge, hasReference: boolean): Markdown {
  const { isQuine, examples, hiddenCount } = rules;
  const tests = isQuine
    ? "the quine test"
    : `${counted(examples.length, "example")} and ${counted(hiddenCount, "hidden test")}`;
  const checked = hasReference
    ? `The reference solution passes ${tests}.`
    : `It has ${tests}. With no reference solution, nothing has shown that it can be solved.`;
  return markdown`${checked}`;
}
