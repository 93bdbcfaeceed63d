import { ApplicationCommandOptionType, type BaseInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { markdown } from "../../discord/markdown.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { quote } from "../../interpreters/kit/text.js";
import { findLanguage, LANGUAGES } from "../../interpreters/registry.js";
import { type PlainAnswer, plain } from "../answer.js";
import { type ChatContext, type Command, EVERYWHERE } from "../command.js";
import { languageOption, suggestLanguages } from "../programs/language-option.js";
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
  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

export const languages: Command = {
  name: "languages",
  definitions: [{ name: "languages", description: "The languages I can run", ...EVERYWHERE }],
  handle: async () => plain(listLanguages()),
  use: async () => plain(listLanguages()),
};

function helpOn(
  context: ChatContext,
  asked: string | null | undefined,
  caller: Caller,
  interaction?: BaseInteraction,
): PlainAnswer {
  const name = asked?.trim() ?? "";
  // People ask about a command as they would type it.
  const bareName = name.replace(/^\.?\/(?=\w)/, "").toLowerCase();
  const [language, topic] = [findLanguage(name), findTopic(bareName)];
  if (language !== undefined) return plain(cheatSheet(language, context.limits));
  if (topic !== undefined) return plain(renderTopic(topic, context));
  if (bareName === languages.name) return plain(listLanguages());
  const draft = overview(context, caller, interaction);
  const isCovered = ["", "help", "run", "example", "forget"].includes(bareName);
  return plain(isCovered ? draft : { ...draft, heading: [markdown`${describeUnknown(name)}\n`] });
}

function describeUnknown(name: string): string {
  const topicNames = TOPICS.map((topic) => topic.name);
  const names = [...topicNames, ...LANGUAGES.flatMap(({ id, aliases }) => [id, ...aliases])];
  const advice = didYouMean(name, names) ?? `The topics are ${topicNames.join(", ")}.`;
  return `There is no language or topic called ${quote(name)}. ${advice}`;
}
