import type { Plan } from "../../animations/plan.js";
import { MAX_ANIMATED_STEPS } from "../../animations/schedule.js";
import type { OwedAnimation } from "../../animations/sending.js";
import type { Audience, Outcome } from "../../animations/tables.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { groupDigits, Markdown, markdown } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { FAILURE_TITLES } from "../../text/describe.js";
import { languageName } from "../programs/language-option.js";

// Posted messages keep ids that start with these names.
export const DELETE_CONTROL = "delete-animation";
export const REVEAL_CONTROL = "reveal-animation";

const APOLOGIES: Readonly<Record<Exclude<Outcome["kind"], "drawn">, Markdown>> = {
  not_loaded: markdown`**There is nothing to animate:** the program failed before its first step.`,
  too_slow: markdown`**This run cannot be animated:** its steps take too long to draw. **Debug** can still step through it.`,
  too_large: markdown`**This run cannot be animated:** it needs more memory than a worker can give it.`,
  abandoned: markdown`**The animation failed inside Tarpit several times.** That is our fault, not your program's.`,
  run_deleted: markdown`The run was deleted before its animation was ready.`,
};

const AUDIENCE_NOTES: Readonly<Partial<Record<Audience, Markdown>>> = {
  not_author: markdown`The person who started the run can post this for everyone.`,
  no_permission: markdown`I need the Attach Files permission to post this for everyone.`,
};

export function renderAnimation(row: OwedAnimation): Draft {
  const { outcome, plan, audience } = row;
  const reach: Omit<Draft, "lines"> =
    audience === "channel"
      ? {
          buttons: [button("Delete", `${DELETE_CONTROL}:${row.author_id}`)],
          revealId: `${REVEAL_CONTROL}:${row.origin_id}`,
        }
      : { isPrivate: true, quotesOthers: audience === "not_author" };
  if (outcome?.kind !== "drawn" || plan === null)
    return {
      ...reach,
      lines: [APOLOGIES[outcome === null || outcome.kind === "drawn" ? "abandoned" : outcome.kind]],
    };
  const file = {
    name: "animation.gif",
    data: row.gif,
    contentType: "image/gif",
    description: outcome.description,
    quoted: row.shownText,
  };
  const figures = Markdown.trusted(`${counted(plan.lastStep, "step")} · seed ${row.seed}`);
  return {
    ...reach,
    lines: [describeEnding(plan, row.is_input_withheld), AUDIENCE_NOTES[audience]].filter(
      (line) => line !== undefined,
    ),
    footer: markdown`${Markdown.trusted(languageName(row.language))} · ${figures}`,
    files: [file],
    isSpoiler: row.is_spoiler,
    guildId: row.guild_id,
  };
}

/** An animation that shows a whole run needs no words. */
function describeEnding({ ending, lastStep }: Plan, isInputWithheld: boolean): Markdown | undefined {
  switch (ending.kind) {
    case "halted":
      return undefined;
    case "failed":
      return markdown`**${Markdown.trusted(FAILURE_TITLES[ending.status])}** on the last frame, where the pointer turns red.`;
    case "needs_input":
      return isInputWithheld
        ? markdown`This stops at the first read, because the channel was not shown the run's input.`
        : markdown`This stops where the program waits for more input.`;
    case "out_of_fuel":
      return lastStep === MAX_ANIMATED_STEPS
        ? markdown`The run is longer than an animation can be, so this shows its first ${groupDigits(lastStep)} steps.`
        : markdown`The run's steps are slow, so this shows only the first ${groupDigits(lastStep)}.`;
  }
}
