import type { ChatContext } from "../discord/chat-context.js";
import { type Draft, MAX_CONTENT_LENGTH } from "../discord/draft.js";
import { inlineCode, joinMarkdown, type Markdown, markdown } from "../discord/markdown.js";
import { counted } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { LANGUAGES } from "../interpreters/registry.js";
import { stepLimit } from "../settings/limits.js";
import { type Command, EVERYWHERE } from "./command.js";

const FOOTER = markdown`\`/help\` with a language is its cheat sheet.`;

const slashDescription = "The languages I can run";

export const languages: Command = {
  name: "languages",
  slashDescription,
  definitions: [{ name: "languages", description: slashDescription, ...EVERYWHERE }],
  handle: list,
  use: list,
};

export function namesOf({ id, aliases }: Language): Markdown {
  return joinMarkdown([id, ...aliases].map(inlineCode), " ");
}

async function list({ limits }: ChatContext): Promise<Draft> {
  const describe = (language: Language, summary: string): Markdown =>
    markdown`**${language.name}** by ${language.author}. ${summary}\n-# ${namesOf(language)} · up to ${counted(stepLimit(limits, language), "step")}`;
  const full = LANGUAGES.map((language) => describe(language, language.summary));
  const fits = joinMarkdown([...full, markdown`-# ${FOOTER}`], "\n").text.length <= MAX_CONTENT_LENGTH;
  return { lines: fits ? full : LANGUAGES.map((language) => describe(language, "")), footer: FOOTER };
}
