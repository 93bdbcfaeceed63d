import type { BaseInteraction } from "discord.js";
import type { Caller } from "../caller.js";
import { button, selectRows } from "../discord/components.js";
import { type Draft, MAX_CONTENT_LENGTH } from "../discord/draft.js";
import {
  codeBlock,
  inlineCode,
  joinMarkdown,
  type Markdown,
  markdown,
  mention,
} from "../discord/markdown.js";
import { characterCount, counted } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage, LANGUAGES } from "../interpreters/registry.js";
import { type Limits, stepLimit } from "../settings/limits.js";
import { aboutLine, commandMention, missingBotLine } from "./about.js";
import { type PlainAnswer, plain } from "./answer.js";
import { type ChatContext, type Command, canReadMessagesIn, EVERYWHERE } from "./command.js";
import { languageChoices, languageOption, suggestLanguages } from "./programs/language-option.js";

// The fences are escaped, not put in a code block, so that the example can be copied and sent as it is.
const EXAMPLE = ["```", "What is your name?", "name;", 'hi = "Hi, " + name;', "line 4 hi;", "?", "```"];

export const help: Command = {
  name: "help",
  definitions: [
    {
      name: "help",
      description: "How to use the bot, or a language's cheat sheet",
      options: [languageOption("Shows this language's cheat sheet")],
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
  handle: async (context, { text, caller }) => helpOn(context, /\S+/.exec(text)?.[0], caller),
  use: async (context, interaction, caller) => {
    const name = interaction.isChatInputCommand() ? interaction.options.getString("language") : "";
    return helpOn(context, name, caller, interaction);
  },
  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

export const languages: Command = {
  name: "languages",
  definitions: [{ name: "languages", description: "The languages I can run", ...EVERYWHERE }],
  handle: listLanguages,
  use: listLanguages,
};

function helpOn(
  context: ChatContext,
  name: string | null | undefined,
  caller: Caller,
  interaction?: BaseInteraction,
): PlainAnswer {
  const language = findLanguage(name?.trim() ?? "");
  if (language !== undefined) return plain(cheatSheet(language, context.limits));
  const draft = plain(overview(context, caller, interaction));
  return name ? { ...draft, heading: [markdown`${describeUnknownLanguage(name)}\n`] } : draft;
}

function overview(context: ChatContext, caller: Caller, interaction: BaseInteraction | undefined): Draft {
  const slash = (path: string): Markdown => commandMention(context, path);
  const missingBot = interaction && missingBotLine(context, interaction);
  return {
    lines: [
      ...(caller.isDetached ? runningByForm(context, missingBot) : runningInChat(context, caller)),
      markdown``,
      markdown`${slash("example")} a program to try · ${slash("languages")} all that I run · ${slash("debug")} step forwards and backwards`,
      markdown`${slash("challenge list")} golf with your server · ${slash("settings show")} for its managers · ${slash("forget")} delete your data`,
    ],
    footer: aboutLine(context),
    moreRows: selectRows("help", "A cheat sheet", languageChoices()),
  };
}

function runningInChat(context: ChatContext, { botId, guildId }: Caller): Markdown[] {
  const canRead = canReadMessagesIn(context, guildId);
  const command = canRead ? markdown`./run` : markdown`${mention("@", botId)} run`;
  const input = canRead
    ? markdown`**When it asks for input**, reply to its prompt, or press **Input** for an empty line or exact bytes.`
    : markdown`**When it asks for input**, press **Input**. I may not read messages here unless they mention me.`;
  return [
    markdown`**Run a program** with ${commandMention(context, "run")}, which opens a form, or in a message like this:`,
    markdown`> ${command} lain`,
    ...EXAMPLE.map((line) => markdown`> ${line}`),
    markdown`A file or inline code works too, and so does **Apps → Run code** on any message. Edit your message and the answer follows.`,
    input,
    markdown`To give all the input at once, put it after the code block.`,
  ];
}

/** Where the bot cannot take part in the chat, help does not teach a typed command that would go unanswered. */
function runningByForm(context: ChatContext, missingBot: Markdown | undefined): Markdown[] {
  return [
    markdown`**Run a program** with ${commandMention(context, "run")}, which opens a form, or with **Apps → Run code** on any message.`,
    markdown`**When it asks for input**, press **Input**.`,
    missingBot ?? markdown`I cannot read or post messages here, so \`./run\` and replies do not work.`,
  ];
}

function cheatSheet(language: Language, limits: Limits): Draft {
  const { id, name, author, summary, cheatSheet: sheet } = language;
  return {
    lines: [
      markdown`**${name}** by ${author}. ${summary}`,
      commandTable(sheet.commands),
      markdown`**Steps.** ${sheet.step}`,
      markdown`**End of input.** ${sheet.endOfInput}`,
    ],
    footer: markdown`${namesOf(language)} · ${language.extensions.join(" ")} · up to ${counted(stepLimit(limits, language), "step")}`,
    buttons: [button("Show an example", `example:${id}`), button("Write code", `run-form:${id}`)],
  };
}

/** A longer entry is not aligned, because a column that wide would push every meaning off a phone's screen. */
const MAX_ALIGNED_SYNTAX_LENGTH = 18;

function commandTable(commands: Language["cheatSheet"]["commands"]): Markdown {
  const lengths = commands.map(([syntax]) => characterCount(syntax));
  const width = Math.max(0, ...lengths.filter((length) => length <= MAX_ALIGNED_SYNTAX_LENGTH));
  return codeBlock(commands.map(([syntax, meaning]) => `${syntax.padEnd(width)}  ${meaning}`).join("\n"));
}

/** Leaves out the languages' summaries if the list would not fit in one message with them. */
async function listLanguages(context: ChatContext): Promise<PlainAnswer> {
  const { limits } = context;
  const footer = markdown`${commandMention(context, "help")} with a language is its cheat sheet.`;
  const describe = (language: Language, summary: string): Markdown =>
    markdown`**${language.name}** by ${language.author}. ${summary}\n-# ${namesOf(language)} · up to ${counted(stepLimit(limits, language), "step")}`;
  const full = LANGUAGES.map((language) => describe(language, language.summary));
  const fits = joinMarkdown([...full, markdown`-# ${footer}`], "\n").text.length <= MAX_CONTENT_LENGTH;
  return plain({ lines: fits ? full : LANGUAGES.map((language) => describe(language, "")), footer });
}

export function namesOf({ id, aliases }: Language): Markdown {
  return joinMarkdown([id, ...aliases].map(inlineCode), " ");
}
