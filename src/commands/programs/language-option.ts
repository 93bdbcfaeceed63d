import type { AutocompleteInteraction } from "discord.js";
import {
  type APIApplicationCommandOptionChoice,
  type APIApplicationCommandStringOption,
  type APISelectMenuOption,
  ApplicationCommandOptionType,
} from "discord.js";
import type { Caller } from "../../caller.js";
import { nameOfBoard } from "../../challenges/own/names.js";
import { ellipsize, MAX_CHOICES, MAX_DESCRIPTION_LENGTH } from "../../discord/components.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { findLanguage, inListOrder, LANGUAGES, languageOfId } from "../../interpreters/registry.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { wordFor, wordOfName } from "../../languages/vocabulary.js";
import type { ChatContext } from "../command.js";

/** Discord shows the suggestions, but sends whatever was typed, so a handler must still check the name. */
export function languageOption(description: string, isRequired = false): APIApplicationCommandStringOption {
  const type = ApplicationCommandOptionType.String;
  return { type, name: "language", description, required: isRequired, autocomplete: true };
}

/** Lists an exact match first, then the names that start with the typed text, then the names that contain it. */
export function suggestLanguages(
  typed: string,
  among: readonly Language[] = LANGUAGES,
): APIApplicationCommandOptionChoice<string>[] {
  const text = typed.trim().toLowerCase();
  const named = (matches: (name: string) => boolean): Language[] =>
    inMenuOrder(among).filter((each) =>
      [wordFor(each), each.name.toLowerCase(), ...each.aliases].some(matches),
    );
  const found = new Set([
    ...among.filter((language) => wordFor(language) === wordOfName(text)),
    ...among.filter((language) => language === findLanguage(text)),
    ...named((name) => name.startsWith(text)),
    ...named((name) => name.includes(text)),
  ]);
  return [...found].map((language) => ({ name: labelOf(language), value: wordFor(language) }));
}

/** Answers the autocomplete of a `languageOption` with the languages of the caller's server. */
export async function suggestFor(
  context: ChatContext,
  { options }: AutocompleteInteraction,
  { guildId }: Caller,
  needsDebugger = false,
): Promise<APIApplicationCommandOptionChoice<string>[]> {
  const { all } = await loadVocabulary(context, guildId);
  return suggestLanguages(options.getFocused(), needsDebugger ? withDebugger(all) : all);
}

export function withDebugger(languages: readonly Language[]): Language[] {
  return languages.filter(({ engine }) => engine === undefined);
}

/** Makes a select's options. A select holds only so many, so a chosen language that would be cut off moves first. */
export function languageChoices(
  chosen?: Language,
  among: readonly Language[] = LANGUAGES,
): APISelectMenuOption[] {
  const listed = inMenuOrder(among);
  const isCutOff = chosen !== undefined && listed.findIndex(({ id }) => id === chosen.id) >= MAX_CHOICES;
  return (isCutOff ? [chosen, ...listed] : listed).slice(0, MAX_CHOICES).map((language) => ({
    label: labelOf(language),
    value: wordFor(language),
    description: ellipsize(language.summary, MAX_DESCRIPTION_LENGTH),
    default: language.id === chosen?.id,
  }));
}

/** Splits languages over as many selects as they need: one, or one for the built-in languages and one for the own. */
export function inSelects(among: readonly Language[]): (readonly Language[])[] {
  if (among.length <= MAX_CHOICES) return [among];
  return [among.filter(({ id }) => !isOwnId(id)), among.filter(({ id }) => isOwnId(id))];
}

/** Suggestions are cut off at Discord's limit, and a server's own languages are the ones that people know least. */
function inMenuOrder(languages: readonly Language[]): Language[] {
  const builtIn = inListOrder(languages.filter(({ id }) => !isOwnId(id)));
  return [...languages.filter(({ id }) => isOwnId(id)), ...builtIn];
}

function labelOf({ id, name, author }: Language): string {
  return isOwnId(id) && author !== "" ? `${name} by ${author}` : name;
}

/** Takes a language's id, or its board in a challenge. */
export function languageName(id: string): string {
  return languageOfId(id)?.name ?? nameOfBoard(id);
}
