import {
  type APIApplicationCommandOptionChoice,
  type APIApplicationCommandStringOption,
  type APISelectMenuOption,
  ApplicationCommandOptionType,
} from "discord.js";
import { ellipsize, MAX_CHOICES, MAX_DESCRIPTION_LENGTH } from "../../discord/components.js";
import type { Language } from "../../interpreters/machine.js";
import { findLanguage, inListOrder, LANGUAGES, languageOfId } from "../../interpreters/registry.js";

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
    inListOrder(among).filter(({ id, name, aliases }) => [id, name.toLowerCase(), ...aliases].some(matches));
  const found = new Set([
    ...among.filter((language) => language === findLanguage(text)),
    ...named((name) => name.startsWith(text)),
    ...named((name) => name.includes(text)),
  ]);
  return [...found].map(({ id, name }) => ({ name, value: id }));
}

/** Makes a select's options. A select holds only so many, so a chosen language that would be cut off moves first. */
export function languageChoices(
  chosen?: Language,
  among: readonly Language[] = LANGUAGES,
): APISelectMenuOption[] {
  const listed = inListOrder(among);
  const isCutOff = chosen !== undefined && listed.indexOf(chosen) >= MAX_CHOICES;
  return (isCutOff ? [chosen, ...listed] : listed).slice(0, MAX_CHOICES).map((language) => ({
    label: language.name,
    value: language.id,
    description: ellipsize(language.summary, MAX_DESCRIPTION_LENGTH),
    default: language === chosen,
  }));
}

export function languageName(id: string): string {
  return languageOfId(id)?.name ?? id;
}
