import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import type { Entry } from "../../../challenges/entries.js";
import { findWhyApart } from "../../../challenges/own/kept-versions.js";
import { boardOf } from "../../../challenges/own/names.js";
import type { Database } from "../../../db/schema.js";
import { type Markdown, markdown } from "../../../discord/markdown.js";
import { isOwnId } from "../../../interpreters/own/id.js";
import { languageOfId } from "../../../interpreters/registry.js";
import { recallServerSettings } from "../../../servers/server-settings.js";
import { languageName } from "../../programs/language-option.js";

/** Tells the author of an entry in an own language what they would not expect about its version and its rank. */
export async function describeOwnLanguage(
  db: Database,
  challenge: Challenge,
  { language, verdict, standing }: Entry,
): Promise<Markdown[]> {
  if (!isOwnId(language) || challenge.is_draft) return [];
  const name = languageName(language);
  const { languages } = await recallServerSettings(db, challenge.guild_id);
  const notes: Markdown[] = [];
  if (languages.some(({ id }) => id !== language && boardOf(id) === boardOf(language)))
    notes.push(
      markdown`-# It ran on an earlier version of ${name}. A challenge keeps its version until a host moves it with \`/host language\`.`,
    );
  const isOutOfSteps = verdict?.kind === "failed_example" && verdict.report.failure?.status === "step_limit";
  if (isOutOfSteps && languageOfId(language)?.engine && challenge.rules.limits.maxEngineSteps !== undefined)
    notes.push(
      markdown`-# The challenge's step limit counts all that the interpreter of ${name} does. A host can raise \`limits.steps\`, or leave it out.`,
    );
  const canBeRanked = standing === "timely" || (standing === "try" && !challenge.is_closed);
  if (verdict?.kind !== "passed" || !canBeRanked) return notes;
  const why = await findWhyApart(db, challenge.id, language, metricsOf(challenge.scoring).at(-1) ?? "bytes");
  if (why === "late")
    notes.push(
      markdown`-# ${name} was added after this challenge opened, so it ranks only on its own board and gives no points, unless a host allows that with \`/host language\`.`,
    );
  if (why === "engine")
    notes.push(markdown`-# The steps of ${name} are its engine's units, so they rank only on its own board.`);
  return notes;
}
