import type { APIApplicationCommandOptionChoice, AutocompleteInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { OVERALL, readBoard } from "../../challenges/boards.js";
import {
  findChallenge,
  labelOf,
  languagesOf,
  listChallenges,
  metricsOf,
} from "../../challenges/challenges.js";
import { MAX_CHOICES } from "../../discord/components.js";
import type { ChatContext } from "../command.js";
import { languageName, suggestLanguages } from "../programs/language-option.js";
import { describeScore } from "./render/wording.js";

/** It offers only what the list and the boards of this server show to everyone. */
export async function suggest(
  { db }: ChatContext,
  { options }: AutocompleteInteraction,
  { guildId }: Caller,
): Promise<APIApplicationCommandOptionChoice[]> {
  if (guildId === null) return [];
  const focused = options.getFocused(true);
  const typed = String(focused.value).trim().toLowerCase();
  if (focused.name === "challenge") {
    return (await listChallenges(db, guildId))
      .map((challenge) => ({ name: labelOf(challenge), value: challenge.id }))
      .filter(({ name }) => name.toLowerCase().includes(typed));
  }
  const challenge = await findChallenge(db, guildId, options.getString("challenge") ?? "");
  if (focused.name === "language") return suggestLanguages(typed, challenge && languagesOf(challenge));
  if (challenge === undefined) return [];
  const [metric] = metricsOf(challenge.scoring);
  const { rows } = await readBoard(db, { challengeId: challenge.id, metric, board: OVERALL }, 0, MAX_CHOICES);
  return rows
    .filter(({ entryNumber }) => String(entryNumber).startsWith(typed))
    .map(({ entryNumber, rank, score, language }) => ({
      name: `Entry no. ${entryNumber} · #${rank} with ${describeScore(score, metric)} of ${languageName(language)}`,
      value: entryNumber,
    }));
}
