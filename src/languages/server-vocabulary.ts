import { quote } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { LANGUAGES, languageOfId } from "../interpreters/registry.js";
import type { Context } from "../queue/context.js";
import {
  limitsIn,
  loadServerSettings,
  recallServerSettings,
  type ServerSettings,
} from "../servers/server-settings.js";
import type { ListedLanguage } from "../servers/tables.js";
import type { Limits } from "../settings/limits.js";
import { type Filter, filterOf } from "../text/filter/filter.js";
import { BUILT_IN, type Vocabulary, vocabularyOf, wordFor, wordOfName } from "./vocabulary.js";

export const HIDDEN_TEXT = "(hidden)";

/** Files of these kinds are input, pictures or interpreters far more often than they are programs. */
const COMMON_EXTENSIONS =
  ".txt .text .md .csv .log .in .dat .bin .json .yaml .yml .py .js .mjs .cjs .wasm .zip .jpg .jpeg .webp".split(
    " ",
  );
const TAKEN_EXTENSIONS = new Set([
  ...COMMON_EXTENSIONS,
  ...LANGUAGES.flatMap(({ extensions }) => extensions),
]);

type OffBy = NonNullable<Limits["ownLanguagesOffBy"]>;

const TURNED_OFF: Readonly<Record<OffBy, string>> = {
  operator: "Whoever hosts me has turned own languages off.",
  server: "This server's managers have turned own languages off.",
};

/** A command asks several times, and must get the same `Language` objects each time. */
const made = new WeakMap<ServerSettings, Promise<Vocabulary>>();

/** A server's languages are loaded with its settings, so after a command's gate this costs no statement. */
export async function loadVocabulary(
  { db, limits }: Pick<Context, "db" | "limits">,
  guildId: string | null,
): Promise<Vocabulary> {
  // Released code calls help and the readers of programs with a context that has no database.
  if (!guildId || db === undefined) return BUILT_IN;
  const server = await recallServerSettings(db, guildId);
  if (server.languages.length === 0) return BUILT_IN;
  const off = describeTurnedOff(limitsIn(server, limits));
  if (off !== undefined) return withoutOwn(server, off);
  const vocabulary = made.get(server) ?? makeVocabulary(server);
  made.set(server, vocabulary);
  return vocabulary;
}

/** A worker has only the operator's limits, and needs the server's to know whether own languages are turned off. */
export async function loadLimitsIn(
  { db, limits }: Pick<Context, "db" | "limits">,
  guildId: string,
): Promise<Limits> {
  return limitsIn(await loadServerSettings(db, guildId), limits);
}

/** Says who has turned own languages off, if anyone has. The limits must be the server's, as a handler's are. */
export function describeTurnedOff({ ownLanguagesOffBy }: Limits): string | undefined {
  return ownLanguagesOffBy && TURNED_OFF[ownLanguagesOffBy];
}

/** Menus, forms and suggestions do not pass the outbox's filter, so a language's own words are filtered here. */
async function makeVocabulary(server: ServerSettings): Promise<Vocabulary> {
  const filter = filterOf(server.hidden_words, server.hides_invites);
  const [listed, unlisted]: [Language[], Language[]] = [[], []];
  const taken = new Set(TAKEN_EXTENSIONS);
  for (const row of server.languages) {
    const language = await describeListed(row, taken, filter);
    if (language === undefined) continue;
    ((await filter?.(language.name)) ? unlisted : listed).push(language);
  }
  return vocabularyOf(listed, unlisted);
}

/** An extension stays with the first language that had it, so adding one never changes what a file means. */
async function describeListed(
  { id, author, description, extension }: ListedLanguage,
  takenExtensions: Set<string>,
  filter: Filter | undefined,
): Promise<Language | undefined> {
  const language = languageOfId(id);
  if (language === undefined) return undefined;
  const shown = async (text: string): Promise<string> => ((await filter?.(text)) ? HIDDEN_TEXT : text);
  const wanted = extension ?? `.${wordFor(language)}`;
  const extensions = takenExtensions.has(wanted) ? [] : [wanted];
  takenExtensions.add(wanted);
  const summary = description === null ? language.summary : await shown(description);
  return { ...language, author: await shown(author), summary, extensions };
}

function withoutOwn({ languages }: ServerSettings, reason: string): Vocabulary {
  const words = languages.flatMap(({ id }) => languageOfId(id) ?? []).map(wordFor);
  return {
    ...BUILT_IN,
    describeUnknown: (word) =>
      words.includes(wordOfName(word))
        ? `${quote(word)} is one of this server's own languages. ${reason}`
        : BUILT_IN.describeUnknown(word),
  };
}
