import type { Draft } from "../discord/draft.js";
import { Markdown, markdown } from "../discord/markdown.js";
import { LANGUAGES } from "../interpreters/registry.js";
import { counted } from "../interpreters/text.js";
import type { RunContext } from "../runs/context.js";
import type { Command } from "./command.js";

export const languages: Command = {
  name: "languages",
  slashDescription: "The languages I can run",

  async handle({ limits }: RunContext): Promise<Draft> {
    return {
      lines: LANGUAGES.flatMap(({ id, name, aliases, author, summary, defaultMaxSteps }) => {
        const names = Markdown.trusted([id, ...aliases].map((each) => `\`${each}\``).join(" or "));
        const steps = counted(limits.maxSteps ?? defaultMaxSteps, "step");
        return [markdown`**${name}** by ${author}. ${summary}`, markdown`-# ${names} · up to ${steps}`];
      }),
    };
  },
};
