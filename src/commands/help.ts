import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { Command } from "./command.js";

// The fences are escaped, not put in a code block, so that the example can be copied and sent as it is.
const EXAMPLE = [
  "./run lain",
  "```",
  "What is your name?",
  "name;",
  'hi = "Hi, " + name;',
  "line 4 hi;",
  "?",
  "```",
];

export const help: Command = {
  name: "help",
  slashDescription: "How to run a program and answer its prompts",

  async handle(): Promise<Draft> {
    return {
      lines: [
        markdown`**Run a program** with \`/run\`, \`./run\` or a mention of me and \`run\`, then a language and a code block:`,
        ...EXAMPLE.map((line) => markdown`> ${line}`),
        markdown`**When it asks for input**, reply to its prompt. Straight after a prompt, just typing works too.`,
        markdown`**End input** tells the program there is no more, and **Stop** ends the run.`,
        markdown`**To give all the input at once**, put it after the code block.`,
      ],
      footer: markdown`\`/languages\` lists what I can run.`,
    };
  },
};
