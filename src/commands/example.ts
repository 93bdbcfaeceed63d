import { ButtonStyle } from "discord.js";
import type { Caller } from "../caller.js";
import { button } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { FENCE, Markdown, markdown } from "../discord/markdown.js";
import { type Example, examplesOf } from "../examples.js";
import { bytesOfSource, sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import type { Language } from "../interpreters/machine.js";
import { isOwnId } from "../interpreters/own/id.js";
import { findStoredLanguage } from "../languages/languages.js";
import { loadVocabulary } from "../languages/server-vocabulary.js";
import { listWords, wordFor } from "../languages/vocabulary.js";
import { startRun } from "../runs/start.js";
import { type Answer, say, show } from "./answer.js";
import { type ChatContext, type Command, EVERYWHERE } from "./command.js";
import { languageOption, suggestFor } from "./programs/language-option.js";
import { renderEcho, survivesCodeBlock } from "./programs/render-echo.js";
import { answerStart } from "./programs/start.js";
import { splitFirstWord } from "./read-command.js";

/** A longer example would not fit in a message, so it is attached. */
const MAX_SHOWN_EXAMPLE_LENGTH = 1700;
/** An own example shares its message with its author's name and its input. */
const MAX_SHOWN_OWN_EXAMPLE_LENGTH = 1500;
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
      async handle(context, { argument, caller }): Promise<Answer> {
        const [word = "", name] = argument.split(":");
        const found = await findExamples(context, caller, word);
        return found ? show(renderExample(found, name), name === undefined ? "private" : "update") : RETIRED;
      },
    },
    {
      name: "run-example",
      whenSlow: "public",
      async handle(context, { argument, caller }): Promise<Answer> {
        const [word = "", name] = argument.split(":");
        const found = await findExamples(context, caller, word);
        const chosen = found?.examples.find((each) => each.name === name);
        if (found === undefined || chosen === undefined) return RETIRED;
        const request = {
          language: found.language,
          source: chosen.source,
          input: found.input,
          isFromFile: true,
        };
        return answerStart(await startRun(context, request, caller, { slot: caller.slot }), context.limits);
      },
    },
  ],
  handle: (context, call) => answerFor(context, call.caller, splitFirstWord(call).word),
  use: (context, interaction, caller) =>
    answerFor(
      context,
      caller,
      interaction.isChatInputCommand() ? interaction.options.getString("language", true).trim() : "",
    ),
  suggest: (context, interaction, caller) => suggestFor(context, interaction, caller),
};

interface Examples {
  readonly language: Language;
  readonly examples: readonly Example[];
  /** An own language's example may come with all of its input. */
  readonly input?: Buffer | undefined;
}

async function findExamples(
  context: ChatContext,
  { guildId }: Caller,
  word: string,
): Promise<Examples | undefined> {
  const language = (await loadVocabulary(context, guildId)).named(word);
  if (language === undefined) return undefined;
  if (!isOwnId(language.id)) return { language, examples: examplesOf(language) };
  const stored = await findStoredLanguage(context.db, guildId, word);
  if (!stored?.example) return { language, examples: [] };
  const fileName = `example${language.extensions[0] ?? ".txt"}`;
  const only = {
    name: "example",
    title: "an example",
    fileName,
    source: sourceOfBytes(stored.example),
  };
  return { language, examples: [only], input: stored.example_input ?? undefined };
}

async function answerFor(context: ChatContext, caller: Caller, name: string): Promise<Answer> {
  const found = await findExamples(context, caller, name);
  if (found?.examples.length === 0)
    return say`${found.language.name} has no example yet. Its author can give it one with \`/language update\`.`;
  if (found !== undefined) return show(renderExample(found, undefined), "public");
  const vocabulary = await loadVocabulary(context, caller.guildId);
  return say`${name === "" ? `Name a language: ${listWords(vocabulary)}.` : vocabulary.describeUnknown(name)}`;
}

function renderExample({ language, examples, input }: Examples, name: string | undefined): Draft {
  const namedIndex = examples.findIndex((each) => each.name === name);
  const index = Math.max(0, namedIndex);
  const [shown, next] = [examples[index], examples[(index + 1) % examples.length]];
  if (shown === undefined || next === undefined) return RETIRED;
  const [{ source }, word, isOwn] = [shown, wordFor(language), isOwnId(language.id)];
  const isBlock =
    source.length <= (isOwn ? MAX_SHOWN_OWN_EXAMPLE_LENGTH : MAX_SHOWN_EXAMPLE_LENGTH) &&
    survivesCodeBlock(source, language) &&
    !source.endsWith("`");
  return {
    lines: [
      markdown`**${language.name}**: ${shown.title}`,
      // The block has a language tag, so that a reply or the message's menu can run it again.
      ...(isBlock ? [Markdown.trusted(`${FENCE}${word}\n${source}${FENCE}`, isOwn ? source : "")] : []),
      ...(renderEcho(input && { of: "input", bytes: input }, language, false).heading ?? []),
    ],
    files: isBlock ? [] : [{ name: shown.fileName, data: Buffer.from(bytesOfSource(source)) }],
    footer: isOwn ? markdown`By ${language.author}` : markdown`Example ${index + 1} of ${examples.length}`,
    buttons: [
      button("Run", `run-example:${word}:${shown.name}`, ButtonStyle.Primary),
      ...(next === shown ? [] : [button("Next example", `example:${word}:${next.name}`)]),
      button("Cheat sheet", `help:${word}`),
    ],
    quotesOthers: isOwn,
  };
}
