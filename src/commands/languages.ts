import { MAX_CONTENT_LENGTH } from "../discord/draft.js";
import { inlineCode, joinMarkdown, type Markdown, markdown } from "../discord/markdown.js";
import { counted } from "../interpreters/kit/text.js";
import type { Language } from "../interpreters/machine.js";
import { LANGUAGES } from "../interpreters/registry.js";
import { stepLimit } from "../settings/limits.js";
import type { PlainAnswer } from "./answer.js";
import type { ChatContext } from "./command.js";
import { type Command, EVERYWHERE } from "./command.js";

const FOOTER = markdown`\`/help\` with a language is its cheat sheet.`;

export const languages: Command = {
  name: "languages",
  definitions: [{ name: "languages", description: "The languages I can run", ...EVERYWHERE }],
  handle: list,
  use: list,
};

export function namesOf({ id, aliases }: Language): Markdown {
  return joinMarkdown([id, ...aliases].map(inlineCode), " ");
}

async function list({ limits }: ChatContext): Promise<PlainAnswer> {
  const describe = (language: Language, summary: string): Markdown =>
    markdown`**${language.name}** by ${language.author}. ${summary}\n-# ${namesOf(language)} · up to ${counted(stepLimit(limits, language), "step")}`;
  const full = LANGUAGES.map((language) => describe(language, language.summary));
  const fits = joinMarkdown([...full, markdown`-# ${FOOTER}`], "\n").text.length <= MAX_CONTENT_LENGTH;
  return {
    kind: "plain",
    lines: fits ? full : LANGUAGES.map((language) => describe(language, "")),
    footer: FOOTER,
  };
}
