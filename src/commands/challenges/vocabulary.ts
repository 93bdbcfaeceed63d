import type { Challenge } from "../../challenges/challenges.js";
import { listKeptVersions } from "../../challenges/own/kept-versions.js";
import type { Language } from "../../interpreters/machine.js";
import { languageOfId } from "../../interpreters/registry.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { type Vocabulary, vocabularyOf, wordFor } from "../../languages/vocabulary.js";
import type { Context } from "../../queue/context.js";
import { recallServerSettings } from "../../servers/server-settings.js";
import { filterOf } from "../../text/filter/filter.js";

/**
 * Gives the server's languages, each in the version that the challenge keeps. A language that the server has removed
 * stays if the challenge has used it, or its author could take it away from their rivals. A draft has no
 * entries, so it follows the server.
 */
export async function loadChallengeVocabulary(
  context: Pick<Context, "db" | "limits">,
  { id, guild_id: guildId, is_draft: isDraft }: Pick<Challenge, "id" | "guild_id" | "is_draft">,
): Promise<Vocabulary> {
  const server = await loadVocabulary(context, guildId);
  if (isDraft || context.limits.ownLanguagesOffBy !== undefined) return server;
  const kept = (await listKeptVersions(context.db, id)).flatMap(
    ({ language: versionId, is_spare: isSpare }) => {
      const version = languageOfId(versionId);
      if (version === undefined) return [];
      const current = server.named(wordFor(version));
      if (current?.name !== version.name) return isSpare ? [] : [version];
      return [
        { ...version, author: current.author, summary: current.summary, extensions: current.extensions },
      ];
    },
  );
  if (kept.length === 0) return server;
  const keptWords = new Set(kept.map(wordFor));
  const listed = server.own.filter((language) => !keptWords.has(wordFor(language)));
  const unlisted: Language[] = [];
  // Forms and suggestions do not pass the outbox's filter.
  const settings = await recallServerSettings(context.db, guildId);
  const filter = filterOf(settings.hidden_words, settings.hides_invites);
  for (const language of kept) ((await filter?.(language.name)) ? unlisted : listed).push(language);
  return vocabularyOf(listed, unlisted);
}
