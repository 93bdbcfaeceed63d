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
import { draftLabelOf, listDrafts } from "../../challenges/schedule/drafts.js";
import { MAX_CHOICES } from "../../discord/components.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import type { ChatContext } from "../command.js";
import { languageName, suggestLanguages } from "../programs/language-option.js";
import { reachesDrafts } from "./access.js";
import { describeScore } from "./render/wording.js";
import { suggestStarters } from "./suggest-starters.js";
import { loadChallengeVocabulary } from "./vocabulary.js";

/** Suggests only what this server's list and boards already show to everyone, and to a host the drafts too. */
export async function suggest(
  context: ChatContext,
  { options }: AutocompleteInteraction,
  caller: Caller,
): Promise<APIApplicationCommandOptionChoice[]> {
  const [{ db }, { guildId }] = [context, caller];
  if (guildId === null) return [];
  const focused = options.getFocused(true);
  const typed = String(focused.value).trim().toLowerCase();
  if (focused.name === "name")
    return suggestStarters(
      typed,
      (await listChallenges(db, guildId)).map(({ title }) => String(title)),
    );
  if (focused.name === "challenge") {
    const challenges = await listChallenges(db, guildId);
    const drafts = (await reachesDrafts(context, caller, options.getSubcommand()))
      ? await listDrafts(db, guildId)
      : [];
    const choices = challenges.map((challenge) => ({ name: labelOf(challenge), value: challenge.id }));
    const openCount = challenges.filter(({ is_closed }) => !is_closed).length;
    choices.splice(openCount, 0, ...drafts.map((draft) => ({ name: draftLabelOf(draft), value: draft.id })));
    return choices.filter(({ name }) => name.toLowerCase().includes(typed));
  }
  const challenge = await findChallenge(db, guildId, options.getString("challenge") ?? "");
  if (focused.name === "language") {
    const { all, own } = await (challenge
      ? loadChallengeVocabulary(context, challenge)
      : loadVocabulary(context, guildId));
    const among = options.getSubcommand() === "language" ? own : all;
    return suggestLanguages(typed, challenge ? languagesOf(challenge, among) : among);
  }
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
