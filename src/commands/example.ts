import { ButtonStyle } from "discord.js";
import { button } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { FENCE, Markdown, markdown } from "../discord/markdown.js";
import { examplesOf } from "../examples.js";
import { bytesOfSource } from "../interpreters/kit/source-bytes.js";
import type { Language } from "../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage, LANGUAGE_IDS } from "../interpreters/registry.js";
import { startRun } from "../runs/start.js";
import { type Answer, say, show } from "./answer.js";
import { type Command, EVERYWHERE } from "./command.js";
import { languageOption, suggestLanguages } from "./programs/language-option.js";
import { survivesCodeBlock } from "./programs/render-echo.js";
import { answerStart } from "./programs/start.js";
import { splitFirstWord } from "./read-command.js";

/** A longer example would not fit in a message, so it is attached. */
const MAX_SHOWN_EXAMPLE_LENGTH = 1700;
const RETIRED = say`That example is gone. \`/example\` shows the current ones.`;

export const example: Command = {
  name: "example",
  definitions: [
    {
      name: "example",
      description: "Post a program to try",
      options: [languageOption("The language", true)],
      ...EVERYWHERE,
    },
  ],
  controls: [
    {
      name: "example",
      async handle(_context, { argument }): Promise<Answer> {
        const [id = "", name] = argument.split(":");
        const language = findLanguage(id);
        if (language === undefined) return RETIRED;
        return show(renderExample(language, name), name === undefined ? "private" : "update");
      },
    },
    {
      name: "run-example",
      whenSlow: "public",
      async handle(context, { argument, caller }): Promise<Answer> {
        const [id = "", name] = argument.split(":");
        const language = findLanguage(id);
        const chosen = language && examplesOf(language).find((each) => each.name === name);
        if (language === undefined || chosen === undefined) return RETIRED;
        const request = { language, source: chosen.source, input: undefined, isFromFile: true };
        return answerStart(await startRun(context, request, caller, { slot: caller.slot }), context.limits);
      },
    },
  ],
  handle: async (_context, call) => answerFor(splitFirstWord(call).word),
  use: async (_context, interaction) =>
    answerFor(interaction.isChatInputCommand() ? interaction.options.getString("language", true).trim() : ""),
  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

function answerFor(name: string): Answer {
  const language = findLanguage(name);
  if (language !== undefined) return show(renderExample(language, undefined), "public");
  return say`${name === "" ? `Name a language: ${LANGUAGE_IDS}.` : describeUnknownLanguage(name)}`;
}

function renderExample(language: Language, name: string | undefined): Draft {
  const examples = examplesOf(language);
  const namedIndex = examples.findIndex((each) => each.name === name);
  const index = Math.max(0, namedIndex);
  const [shown, next] = [examples[index], examples[(index + 1) % examples.length]];
  if (shown === undefined || next === undefined) return RETIRED;
  const { source } = shown;
  const isBlock = source.length <= MAX_SHOWN_EXAMPLE_LENGTH && survivesCodeBlock(source, language);
  return {
    lines: [
      markdown`**${language.name}**: ${shown.title}`,
      // The block has a language tag, so that a reply or the message's menu can run it again.
      ...(isBlock ? [Markdown.trusted(`${FENCE}${language.id}\n${source}${FENCE}`)] : []),
    ],
    files: isBlock ? [] : [{ name: shown.fileName, data: Buffer.from(bytesOfSource(source)) }],
    footer: markdown`Example ${index + 1} of ${examples.length}`,
    buttons: [
      button("Run", `run-example:${language.id}:${shown.name}`, ButtonStyle.Primary),
      ...(next === shown ? [] : [button("Next example", `example:${language.id}:${next.name}`)]),
      button("Cheat sheet", `help:${language.id}`),
    ],
  };
}
