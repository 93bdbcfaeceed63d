import { rulesExtended, SimpleMarkdown } from "discord-markdown-parser";

const FENCE = "```";

type Rule = (typeof rulesExtended)[string];
export type Node = ReturnType<ReturnType<typeof SimpleMarkdown.parserFor>>[number];

/** On a fence that is never closed, the library's pattern tries every way to divide the line breaks that follow. */
function onlyIfClosed(rule: Rule): Rule {
  return {
    ...rule,
    match: (source, state, before) =>
      source.startsWith(FENCE) && source.includes(FENCE, FENCE.length + 1)
        ? rule.match(source, state, before)
        : null,
  };
}

const { codeBlock } = rulesExtended;
const parser = SimpleMarkdown.parserFor({
  ...rulesExtended,
  ...(codeBlock && { codeBlock: onlyIfClosed(codeBlock) }),
});

export function parseMarkdown(content: string): Node[] {
  return parser(content, { inline: true });
}
