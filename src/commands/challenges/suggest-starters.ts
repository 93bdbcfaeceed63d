import type { APIApplicationCommandOptionChoice } from "discord.js";
import { starters } from "../../challenges/starters.js";
import { MAX_CHOICES } from "../../discord/components.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { quote } from "../../interpreters/kit/text.js";
import { type PlainAnswer, say } from "../answer.js";

/** There are more starters than Discord shows, so those that the server has had, by their titles, come last. */
export function suggestStarters(
  typed: string,
  pastTitles: readonly string[] = [],
): APIApplicationCommandOptionChoice[] {
  const wanted = typed.trim().toLowerCase();
  return starters()
    .filter(({ name, title }) => name.includes(wanted) || title.toLowerCase().includes(wanted))
    .sort((one, other) => Number(pastTitles.includes(one.title)) - Number(pastTitles.includes(other.title)))
    .slice(0, MAX_CHOICES)
    .map(({ name, title }) => ({ name: title, value: name }));
}

export function noSuchStarter(typed: string): PlainAnswer {
  const names = starters().map(({ name }) => name);
  return say`There is no starter ${quote(typed)}. ${didYouMean(typed, names) ?? "Pick one of the suggestions."}`;
}
