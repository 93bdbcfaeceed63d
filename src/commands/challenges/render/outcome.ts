import { type Challenge, loadChallenge } from "../../../challenges/challenges.js";
import { loadEntry } from "../../../challenges/entries.js";
import type { Judging } from "../../../challenges/judgings.js";
import type { Database } from "../../../db/schema.js";
import type { Draft } from "../../../discord/draft.js";
import { joinMarkdown, type Markdown, markdown } from "../../../discord/markdown.js";
import { renderNotes } from "../../programs/render-notes.js";
import { loadDraftCard } from "./draft-card.js";
import { renderPreview } from "./preview.js";
import { describeReport, loadVerdict } from "./verdict.js";
import { describeCheck, describeDeadline, describeUnprovenRules, formButton, titleOf } from "./wording.js";

const DELETED: Draft = { lines: [markdown`That challenge has been deleted.`] };

/** Renders the private answer that a judging owes to the person who asked for it. */
export async function loadOutcome(db: Database, judging: Judging): Promise<Draft> {
  const draft = await describeOutcome(db, judging);
  const notes = renderNotes(judging.notes);
  return { ...draft, ...(notes.length > 0 && { note: joinMarkdown(notes, "\n") }), isPrivate: true };
}

async function describeOutcome(db: Database, judging: Judging): Promise<Draft> {
  const { outcome, kind, proposal } = judging;
  if (outcome?.kind === "rejected") {
    const lines = [markdown`${outcome.reason}`, ...describeReport(outcome.report, outcome.language)];
    return renderRejection(lines, kind === "edit" ? judging.challenge_id : "", proposal?.isFromForm === true);
  }
  if (outcome?.kind === "previewed" && proposal !== null) return renderPreview(judging, proposal, outcome);
  const challenge = await loadChallenge(db, judging.challenge_id);
  if (challenge === undefined) return DELETED;
  if (challenge.is_draft && outcome?.kind === "drafted")
    return loadDraftCard(db, challenge, markdown`✅ **The draft is saved.**`);
  if (challenge.is_draft && outcome?.kind === "edited")
    return loadDraftCard(
      db,
      challenge,
      markdown`✅ **The draft is updated.** ${describeChanges(outcome.changes)}`,
    );
  const hasReference = proposal?.definition.reference !== undefined;
  const unproven = describeUnprovenRules(challenge.rules, proposal?.definition.reference);
  if (outcome?.kind === "opened" || outcome?.kind === "drafted")
    return { lines: [...renderOpened(challenge, hasReference).lines, ...unproven] };
  if (outcome?.kind === "edited") {
    const count = outcome.rejudgedCount;
    const rejudging = markdown`I am judging ${count === 1 ? "1 entry" : `${count} entries`} again. Any that now fail are kept, but not ranked.`;
    return {
      lines: [
        markdown`✅ ${titleOf(challenge)} is updated. ${describeDeadline(challenge)}`,
        describeChanges(outcome.changes),
        ...describeCheck(challenge, hasReference),
        ...unproven,
        ...(count === 0 ? [] : [rejudging]),
        ...(outcome.leftCount === undefined ? [] : [describeLeft(outcome.leftCount)]),
      ],
    };
  }
  const entry = await loadEntry(db, challenge.id, judging.entry_number ?? 0);
  return entry === undefined ? DELETED : loadVerdict(db, challenge, entry);
}

export function renderOpened(challenge: Challenge, hasReference: boolean): Draft {
  return {
    lines: [
      markdown`✅ ${titleOf(challenge)} is open. ${describeDeadline(challenge)}`,
      ...describeCheck(challenge, hasReference),
    ],
  };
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
    buttons: isFromForm ? [formButton(editedId)] : [],
  };
}

function describeLeft(count: number): Markdown {
  return markdown`⚠️ Own languages are turned off, so I cannot judge ${count} of the entries again, and their verdicts stand. Once those languages are on, any edit has them judged.`;
}

function describeChanges(changes: readonly string[]): Markdown {
  return changes.length === 0
    ? markdown`Nothing differs from before.`
    : markdown`Changed: ${changes.join("; ")}.`;
}
