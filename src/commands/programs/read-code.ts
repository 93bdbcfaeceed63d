import { FENCE } from "../../discord/markdown.js";
import { findLanguage } from "../../interpreters/registry.js";

/**
 * People add these tags to a code block for colour. A first line that is neither one of them nor a language's name is
 * code, even if Discord's client shows it as a tag.
 */
const HIGHLIGHTERS = new Set(
  `ansi asm bash basic c c# c++ cpp cs csharp css diff fix go haskell hs html ini java javascript js json
  lisp lua markdown md perl php plain plaintext py python rb rs ruby rust scss sh shell sql text ts txt
  typescript x86asm xml yaml yml`.split(/\s+/),
);

export interface Code {
  readonly before: string;
  readonly tag: string;
  readonly body: string;
  readonly after: string;
}

export function isTag(name: string): boolean {
  return HIGHLIGHTERS.has(name.toLowerCase()) || findLanguage(name) !== undefined;
}

/** Reads the first code block. If the text has no fence at all, it reads the first inline code. */
export function readCode(text: string): Code | undefined {
  return text.includes(FENCE) ? readBlock(text) : readInline(text);
}

export function readBlock(text: string): Code | undefined {
  const open = text.indexOf(FENCE);
  const start = open + FENCE.length;
  let close = open < 0 ? -1 : text.indexOf(FENCE, start);
  if (close < 0) return undefined;
  // Code may end in a backtick of its own.
  while (text[close + FENCE.length] === "`") close++;

  const inside = text.slice(start, close);
  const firstLine = /^.*\r?\n/.exec(inside)?.[0] ?? "";
  const name = firstLine.trim().toLowerCase();
  // The line break after a bare fence belongs to the fence. Every other one stays, as blank lines matter in LAIN.
  const hasTag = !/^[ \t]+\S/.test(firstLine) && (name === "" || isTag(name));
  return {
    before: text.slice(0, open),
    tag: hasTag ? name : "",
    body: hasTag ? inside.slice(firstLine.length) : inside,
    after: text.slice(close + FENCE.length),
  };
}

/** Removes the fences that people also paste into a form or a file, where none are needed. */
export function withoutFences(text: string): string {
  const block = text.startsWith(FENCE) ? readBlock(text) : undefined;
  return block?.after.trim() === "" ? block.body : text;
}

/** Inline code between double backticks may contain a single backtick. */
function readInline(text: string): Code | undefined {
  const match = /``(.+?)``|`([^`]+)`/s.exec(text);
  if (match === null) return undefined;
  const after = text.slice(match.index + match[0].length);
  return { before: text.slice(0, match.index), tag: "", body: match[1] ?? match[2] ?? "", after };
}

/** Reads the input that follows a program: the contents of a code block, or else the text itself. */
export function readInput(after: string): string | undefined {
  if (after.trim() === "") return undefined;
  const block = readBlock(after);
  if (block !== undefined) return block.body;
  // Discord trims a message's last line break. It is put back, so that this input is whole lines, as a reply is.
  return after.replace(/^[ \t]*(?:\r?\n)?/, "").replace(/(?<!\n)$/, "\n");
}
