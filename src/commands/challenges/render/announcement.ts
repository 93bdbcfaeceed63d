import type { Announcement } from "../../../challenges/announcements.js";
import type { Challenge } from "../../../challenges/challenges.js";
import { type Entry, loadEntry } from "../../../challenges/entries.js";
import type { BrokenRecord } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import type { Draft } from "../../../discord/draft.js";
import { groupDigits, type Markdown, markdown, mention } from "../../../discord/markdown.js";
import { languageName } from "../../programs/language-option.js";
import { loadResults } from "./results.js";
import { describeScore, fromChallenge, titleOf } from "./wording.js";

/** Returns undefined for a record whose entry has since been removed. */
export async function loadAnnouncement(
  db: Database,
  challenge: Challenge,
  { entry_number: number, records }: Announcement,
): Promise<Draft | undefined> {
  if (number === null) return loadResults(db, challenge);
  const entry = await loadEntry(db, challenge.id, number);
  if (entry?.standing !== "timely") return undefined;
  const lines = (records ?? []).flatMap((record, index) => [
    ...(index > 0 ? [markdown``] : []),
    describeRecord(challenge, entry, record),
  ]);
  return { lines, ...fromChallenge(challenge) };
}

function describeRecord(challenge: Challenge, entry: Entry, record: BrokenRecord): Markdown {
  const { metric, score, previous, isOverall } = record;
  const language = languageName(entry.language);
  if (metric === "solved") {
    const place = isOverall
      ? markdown`🏆 First to solve ${titleOf(challenge)}`
      : markdown`⭐ First ${language} solution of ${titleOf(challenge)}`;
    return markdown`${place}: ${mention("@", entry.author_id)}, after **${describeScore(score, metric)}**${isOverall ? `, in ${language}` : ""}.`;
  }
  const news =
    previous === undefined ? markdown`First ${language} solution` : markdown`New ${language} record`;
  const gain = previous === undefined ? "" : `, down from ${groupDigits(previous)}`;
  const feat = markdown`${mention("@", entry.author_id)} with **${describeScore(score, metric)}**${gain}`;
  return markdown`${isOverall ? "🏆" : "⭐"} ${news} in ${titleOf(challenge)}: ${feat}.${isOverall ? " That leads all languages." : ""}`;
}
