import { ComponentType } from "discord.js";
import type { Caller } from "../caller.js";
import { button } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { codeBlock, type Markdown, markdown, mention } from "../discord/markdown.js";
import { characterCount, counted } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage } from "../interpreters/registry.js";
import { type Limits, stepLimit } from "../settings/limits.js";
import type { PlainAnswer } from "./answer.js";
import { plain } from "./answer.js";
import type { ChatContext } from "./command.js";
import { type Command, EVERYWHERE } from "./command.js";
import { namesOf } from "./languages.js";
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
        helpOn(context, interaction.isStringSelectMenu() ? interaction.values[0] : argument, caller),
    },
  ],
  handle: async (context, { text, caller }) => helpOn(context, /\S+/.exec(text)?.[0], caller),
  use: async (context, interaction, caller) =>
    helpOn(
      context,
      interaction.isChatInputCommand() ? interaction.options.getString("language") : "",
      caller,
    ),
  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

function helpOn(context: ChatContext, name: string | null | undefined, caller: Caller): PlainAnswer {
  const language = findLanguage(name?.trim() ?? "");
  if (language !== undefined) return plain(cheatSheet(language, context.limits));
  const draft = plain(overview(context, caller));
  return name ? { ...draft, heading: [markdown`${describeUnknownLanguage(name)}\n`] } : draft;
}

function overview({ canReadMessages }: ChatContext, { botId, guildId }: Caller): Draft {
  const canRead = canReadMessages || guildId === null;
  const command = canRead ? markdown`./run` : markdown`${mention("@", botId)} run`;
  const input = canRead
    ? markdown`**When it asks for input**, reply to its prompt, or press **Input** for an empty line or exact bytes.`
    : markdown`**When it asks for input**, press **Input**. I may not read messages here unless they mention me.`;
  return {
    lines: [
      markdown`**Run a program** with \`/run\`, which opens a form, or in a message like this:`,
      markdown`> ${command} lain`,
      ...EXAMPLE.map((line) => markdown`> ${line}`),
      markdown`A file or inline code works too, and so does **Apps → Run code** on any message. Edit your message and the answer follows.`,
      input,
      markdown`To give all the input at once, put it after the code block.`,
      markdown``,
      markdown`\`/example\` a program to try · \`/languages\` all that I run · \`/debug\` step forwards and backwards`,
      markdown`\`/challenge\` golf with your server · \`/settings\` for its managers · \`/forget\` delete your data`,
    ],
    moreRows: [
      [
        {
          type: ComponentType.StringSelect,
          custom_id: "help",
          placeholder: "A cheat sheet",
          options: languageChoices(),
        },
      ],
    ],
  };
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

/** Aligning on a rare long entry would push every meaning off a phone's screen. */
const MAX_ALIGNED_SYNTAX_LENGTH = 18;

function commandTable(commands: Language["cheatSheet"]["commands"]): Markdown {
  const lengths = commands.map(([syntax]) => characterCount(syntax));
  const width = Math.max(0, ...lengths.filter((length) => length <= MAX_ALIGNED_SYNTAX_LENGTH));
  return codeBlock(commands.map(([syntax, meaning]) => `${syntax.padEnd(width)}  ${meaning}`).join("\n"));
}
