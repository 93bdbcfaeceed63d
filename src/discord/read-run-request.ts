import { describeUnknownLanguage, findLanguage, LANGUAGE_IDS } from "../interpreters/registry.js";
import type { RunRequest } from "../runs/start.js";
import { FENCE } from "./markdown.js";

/** Tags that people add for colour. Any other first line is code, whatever Discord's client makes of it. */
const HIGHLIGHTERS = new Set(
  `ansi asm bash basic c c# c++ cpp cs csharp css diff fix go haskell hs html ini java javascript js json
  lisp lua markdown md perl php plain plaintext py python rb rs ruby rust scss sh shell sql text ts txt
  typescript x86asm xml yaml yml`.split(/\s+/),
);

export interface Unreadable {
  readonly problem: string;
}

interface Block {
  readonly before: string;
  readonly tag: string;
  readonly body: string;
  readonly after: string;
}

/** Reads what follows `run` in a message: a language, a code block, and perhaps input. */
export function readRunRequest(text: string): RunRequest | Unreadable {
  const block = readBlock(text);
  if (block === undefined && text.includes(FENCE)) {
    return { problem: "The code block is not closed: end it with three backticks." };
  }
  if (block === undefined)
    return { problem: "There is no code block: put the program between two sets of three backticks." };
  const word = /[^\s`]+/.exec(block.before)?.[0];
  const language = findLanguage(word ?? "") ?? findLanguage(block.tag);
  if (language !== undefined) return { language, source: block.body, input: readInput(block.after) };
  if (word !== undefined) return { problem: describeUnknownLanguage(word) };
  return { problem: `Which language is this? Name one after the command: ${LANGUAGE_IDS}.` };
}

function readBlock(text: string): Block | undefined {
  const open = text.indexOf(FENCE);
  const start = open + FENCE.length;
  let close = open < 0 ? -1 : text.indexOf(FENCE, start);
  if (close < 0) return undefined;
  // Code may end in a backtick of its own.
  while (text[close + FENCE.length] === "`") close++;

  const inside = text.slice(start, close);
  const firstLine = /^.*\r?\n/.exec(inside)?.[0] ?? "";
  const name = firstLine.trim().toLowerCase();
  // The line break after a bare fence belongs to the fence. No other is removed: blank lines matter in LAIN.
  const isTag =
    !/^[ \t]+\S/.test(firstLine) &&
    (name === "" || HIGHLIGHTERS.has(name) || findLanguage(name) !== undefined);
  return {
    before: text.slice(0, open),
    tag: isTag ? name : "",
    body: isTag ? inside.slice(firstLine.length) : inside,
    after: text.slice(close + FENCE.length),
  };
}

function readInput(after: string): string | undefined {
  if (after.trim() === "") return undefined;
  const block = readBlock(after);
  if (block !== undefined) return block.body;
  // Discord trims a message's last line break, so it is put back: a reply is a whole line too.
  return after.replace(/^[ \t]*(?:\r?\n)?/, "").replace(/(?<!\n)$/, "\n");
}
