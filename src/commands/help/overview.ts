import type { BaseInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { selectRows } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, mention } from "../../discord/markdown.js";
import type { Vocabulary } from "../../languages/vocabulary.js";
import { aboutLine, commandMention, missingBotLine } from "../about.js";
import { type ChatContext, canReadMessagesIn } from "../command.js";
import { cheatSheetMenu } from "./languages.js";
import { topicChoices } from "./topics.js";

// The fences are escaped, not put in a code block, so that the example can be copied and sent as it is.
const EXAMPLE = ["```", "What is your name?", "name;", 'hi = "Hi, " + name;', "line 4 hi;", "?", "```"];

export function overview(
  context: ChatContext,
  caller: Caller,
  interaction: BaseInteraction | undefined,
  vocabulary: Vocabulary,
): Draft {
  const slash = (path: string): Markdown => commandMention(context, path);
  const missingBot = interaction && missingBotLine(context, interaction);
  return {
    lines: [
      ...(caller.isDetached ? runningByForm(context, missingBot) : runningInChat(context, caller)),
      markdown``,
      markdown`${slash("example")} a program to try`,
      markdown`${slash("languages")} all that I run`,
      markdown`${slash("debug")} step back and forth`,
      markdown`${slash("play")} a saved program`,
      markdown`${slash("challenge list")} golf together`,
      markdown`${slash("settings show")} for managers`,
      markdown`${slash("forget")} delete your data`,
    ],
    footer: aboutLine(context),
    moreRows: [...cheatSheetMenu(vocabulary), ...selectRows("help:topic", "More about…", topicChoices())],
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
