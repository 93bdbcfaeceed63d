import { ApplicationCommandOptionType, type BaseInteraction, MessageFlags } from "discord.js";
import type { Caller } from "../../caller.js";
import { markdown } from "../../discord/markdown.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { quote } from "../../interpreters/kit/text.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { LANGUAGES } from "../../interpreters/registry.js";
import { findStoredLanguage } from "../../languages/languages.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { namesIn, type Vocabulary } from "../../languages/vocabulary.js";
import { type Answer, type PlainAnswer, plain, show } from "../answer.js";
import { type ChatContext, type Command, EVERYWHERE } from "../command.js";
import { loadSheet } from "../languages/sheet.js";
import { languageOption, suggestFor } from "../programs/language-option.js";
import { splitFirstWord } from "../read-command.js";
import { cheatSheet, listLanguages } from "./languages.js";
import { overview } from "./overview.js";
import { findTopic, renderTopic, TOPICS } from "./topics.js";

export const help: Command = {
  name: "help",
  definitions: [
    {
      name: "help",
      description: "How to use the bot, or a language's cheat sheet",
      options: [
        languageOption("Shows this language's cheat sheet"),
        {
          type: ApplicationCommandOptionType.String,
          name: "topic",
          description: "Explains one part of the bot",
          choices: TOPICS.map(({ name }) => ({ name, value: name })),
        },
      ],
      ...EVERYWHERE,
    },
  ],
  controls: [
    {
      name: "help",
      handle: async (context, { interaction, argument, caller }) =>
        helpOn(
          context,
          interaction.isStringSelectMenu() ? interaction.values[0] : argument,
          caller,
          interaction,
        ),
    },
  ],
  handle: async (context, call) => helpOn(context, splitFirstWord(call).word || undefined, call.caller),
  async use(context, interaction, caller): Promise<PlainAnswer> {
    const options = interaction.isChatInputCommand() ? interaction.options : undefined;
    return helpOn(
      context,
      options?.getString("topic") ?? options?.getString("language"),
      caller,
      interaction,
    );
  },
  suggest: (context, interaction, caller) => suggestFor(context, interaction, caller),
};

export const languages: Command = {
  name: "languages",
  definitions: [{ name: "languages", description: "The languages I can run", ...EVERYWHERE }],
  controls: [
    {
      name: "languages",
      // A list in the channel stays as it is for everyone else, so its further pages are private.
      async handle(context, { argument, caller, interaction }): Promise<Answer> {
        const list = listLanguages(await loadVocabulary(context, caller.guildId), Number(argument));
        return show(list, interaction.message?.flags.has(MessageFlags.Ephemeral) ? "update" : "private");
      },
    },
  ],
  handle: (context, { caller }) => helpOn(context, "languages", caller),
  use: (context, _interaction, caller) => helpOn(context, "languages", caller),
};

async function helpOn(
  context: ChatContext,
  asked: string | null | undefined,
  caller: Caller,
  interaction?: BaseInteraction,
): Promise<PlainAnswer> {
  const name = asked?.trim() ?? "";
  // People ask about a command as they would type it.
  const bareName = name.replace(/^\.?\/(?=\w)/, "").toLowerCase();
  const vocabulary = await loadVocabulary(context, caller.guildId);
  if (bareName === languages.name) return plain(listLanguages(vocabulary));
  const [language, topic] = [vocabulary.named(name), findTopic(bareName)];
  if (language !== undefined && !isOwnId(language.id)) return plain(cheatSheet(language, context.limits));
  const stored = language && (await findStoredLanguage(context.db, caller.guildId, name));
  if (stored !== undefined) return plain(await loadSheet(context, stored));
  if (topic !== undefined) return plain(renderTopic(topic, context));
  const draft = overview(context, caller, interaction, vocabulary);
  const isCovered = ["", "help", "run", "example", "forget"].includes(bareName);
  return plain(isCovered ? draft : { ...draft, heading: [markdown`${describeUnknown(name, vocabulary)}\n`] });
}

function describeUnknown(name: string, { own }: Vocabulary): string {
  const topicNames = TOPICS.map((topic) => topic.name);
  const names = [...topicNames, ...namesIn({ all: [...own, ...LANGUAGES] })];
  const advice = didYouMean(name, names) ?? `The topics are ${topicNames.join(", ")}.`;
  return `There is no language or topic called ${quote(name)}. ${advice}`;
}
