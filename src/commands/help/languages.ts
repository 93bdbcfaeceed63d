import type { APIStringSelectComponent } from "discord.js";
import { button, selectRows } from "../../discord/components.js";
import { type Draft, MAX_CONTENT_LENGTH } from "../../discord/draft.js";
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
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import { type Limits, stepLimit } from "../../settings/limits.js";
import { inSelects, languageChoices } from "../programs/language-option.js";

/** The rest of a message is for a page's footer. */
const MAX_PAGE_LENGTH = MAX_CONTENT_LENGTH - 100;

/** Gives each language one short line, under its family. Its summary is in the menu, and the rest on its sheet. */
export function listLanguages(vocabulary: Vocabulary = BUILT_IN, wantedPage = 1): Draft {
  const { own, all } = vocabulary;
  const builtIn = FAMILIES.flatMap((family) => [
    markdown`### ${family}`,
    ...all
      .filter((each) => each.family === family)
      .map(({ id, name, author }) => markdown`- **${name}** by ${author} · ${inlineCode(id)}`),
  ]);
  const ownLines = own.map(({ name, author }) => markdown`- ${inlineCode(name)} by ${author}`);
  const pages = inPages([
    ...(own.length > 0 ? [[markdown`### This server's own`], ...ownLines.map((line) => [line])] : []),
    builtIn,
  ]);
  const page = pages[wantedPage - 1] === undefined ? 1 : wantedPage;
  const place = pages.length > 1 ? markdown`Page ${page} of ${pages.length} · ` : markdown``;
  return {
    lines: pages[page - 1] ?? [],
    footer: markdown`${place}Name one after a command, as in \`./run lain\`.`,
    buttons:
      pages.length > 1
        ? [button(page < pages.length ? "Next page" : "First page", `languages:${page + 1}`)]
        : [],
    moreRows: cheatSheetMenu(vocabulary),
  };
}

/** A group of lines is never split, so the built-in languages stay on one page. */
function inPages(groups: readonly (readonly Markdown[])[]): Markdown[][] {
  const pages: Markdown[][] = [];
  for (const group of groups) {
    const last = pages.at(-1);
    if (last && joinMarkdown([...last, ...group], "\n").text.length <= MAX_PAGE_LENGTH) last.push(...group);
    else pages.push([...group]);
  }
  return pages;
}

export function cheatSheetMenu({ all }: Vocabulary): APIStringSelectComponent[][] {
  const [first = [], own = []] = inSelects(all);
  return [
    ...selectRows("help", "A cheat sheet", languageChoices(undefined, first)),
    ...selectRows("help:own", "One of this server's languages", languageChoices(undefined, own)),
  ];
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
