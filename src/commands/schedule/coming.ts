import { describeRhythm } from "../../challenges/schedule/rhythm.js";
import { loadSchedule } from "../../challenges/schedule/schedules.js";
import type { Database } from "../../db/schema.js";
import { buttonsOf, withButtons } from "../../discord/button-rows.js";
import type { Draft } from "../../discord/draft.js";
import { markdown, timestamp } from "../../discord/markdown.js";
import { notifyButton } from "./role.js";

/** Tells players of the rhythm and of the role. It reads no draft, so it is the same whatever the queue holds. */
export async function withWhatIsComing(db: Database, guildId: string, draft: Draft): Promise<Draft> {
  const { rhythm, next_beat_at: nextAt, role_id: roleId } = (await loadSchedule(db, guildId)) ?? {};
  const coming =
    rhythm && nextAt
      ? [markdown`🔁 The next challenge is due ${timestamp(nextAt, "R")}.\n-# ${describeRhythm(rhythm)}`]
      : [];
  const told = { ...draft, lines: [...draft.lines, ...coming] };
  return roleId ? withButtons(told, [...buttonsOf(told), notifyButton()]) : told;
}
