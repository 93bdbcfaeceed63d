import type { APIStringSelectComponent } from "discord.js";
import { button, selectRows } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import {
  codeBlock,
  inlineCode,
  joinMarkdown,
  Markdown,
  markdown,
  separateBackticks,
} from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { type CheatSheet, FAMILIES, type Language } from "../../interpreters/machine.js";
import { inListOrder, LANGUAGES } from "../../interpreters/registry.js";
import { type Limits, stepLimit } from "../../settings/limits.js";
import { languageChoices } from "../programs/language-option.js";

/** Gives each language one short line, under its family. Its summary is in the menu, and the rest on its sheet. */
export function listLanguages(): Draft {
  const describe = ({ id, name, author }: Language): Markdown =>
    markdown`- **${name}** by ${author} · ${inlineCode(id)}`;
  return {
    lines: FAMILIES.flatMap((family) => [
      markdown`### ${family}`,
      ...inListOrder(LANGUAGES)
        .filter((each) => each.family === family)
        .map(describe),
    ]),
    footer: markdown`Name one after a command, as in \`./run lain\`.`,
    moreRows: cheatSheetMenu(),
  };
}

export function cheatSheetMenu(): APIStringSelectComponent[][] {
  return selectRows("help", "A cheat sheet", languageChoices());
}

/** The commands are a list and not a table, because a table's columns wrap into a jumble on a phone. */
export function cheatSheet(language: Language, limits: Limits): Draft {
  const { id, name, author, summary, cheatSheet: sheet } = language;
  return {
    lines: [
      markdown`**${name}** by ${author}. ${summary}`,
      ...sheet.commands.map(([syntax, meaning]) => markdown`- ${showSyntax(syntax)} ${meaning}`),
      ...showSample(sheet),
      markdown`**Steps.** ${sheet.step}`,
      markdown`**End of input.** ${sheet.endOfInput}`,
    ],
    footer: markdown`${namesOf(language)} · ${language.extensions.join(" ")} · up to ${counted(stepLimit(limits, language), "step")}`,
    buttons: [button("Show an example", `example:${id}`), button("Write code", `run-form:${id}`)],
  };
}

/** Two spaces part the forms in one entry. A backtick is a command in some languages, so it must be the real one. */
function showSyntax(syntax: string): Markdown {
  const forms = syntax
    .split(/ {2,}/)
    .map((form) =>
      form.includes("`") ? Markdown.trusted(`\`\` ${separateBackticks(form)} \`\``) : inlineCode(form),
    );
  return joinMarkdown(forms, " ");
}

function showSample({ sample }: CheatSheet): Markdown[] {
  if (sample === undefined) return [];
  const onOneLine = (text: string): Markdown => inlineCode(text.trim());
  const lead = sample.input === undefined ? markdown`This` : markdown`Given ${onOneLine(sample.input)}, this`;
  return [
    markdown`${lead} prints ${onOneLine(sample.output)}:`,
    codeBlock((sample.shown ?? sample.source).trimEnd()),
  ];
}

export function namesOf({ id, aliases }: Language): Markdown {
  return joinMarkdown([id, ...aliases].map(inlineCode), " ");
}
