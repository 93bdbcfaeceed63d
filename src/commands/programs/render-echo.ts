import type { RawFile } from "discord.js";
import type { Draft } from "../../discord/draft.js";
import { codeBlock, forCodeBlock, inlineCode, type Markdown, markdown } from "../../discord/markdown.js";
import { hasRawBytes, sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { characterStart } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { type Echo, MAX_SHOWN_INPUT_LENGTH } from "../../runs/replies.js";
import { spellEscapes } from "../../text/escapes.js";

/** The output is what people came for, so a longer source is attached instead. */
const MAX_SHOWN_SOURCE_LENGTH = 400;
const MAX_SHOWN_SOURCE_LINES = 12;

/** Shows the source or the input that someone sent privately, such as in a form, above the run's reply. */
export function renderEcho(
  echo: Echo | undefined,
  language: Language | undefined,
  hasOutput: boolean,
): Pick<Draft, "heading" | "files"> {
  if (echo === undefined) return {};
  if (echo.of === "input") {
    const text = spellEscapes(echo.bytes);
    const shown = text.slice(0, characterStart(text, MAX_SHOWN_INPUT_LENGTH));
    if (text === "") return {};
    return { heading: [markdown`-# Input: ${inlineCode(shown === text ? text : `${shown}…`)}`] };
  }
  const source = sourceOfBytes(echo.bytes).replace(/\n$/, "");
  const isShown =
    source.length <= MAX_SHOWN_SOURCE_LENGTH &&
    source.split("\n").length <= MAX_SHOWN_SOURCE_LINES &&
    source.trim() !== "" &&
    survivesCodeBlock(source, language);
  if (isShown)
    return {
      heading: [markdown`-# Program`, codeBlock(source), ...(hasOutput ? [markdown`-# Output`] : [])],
    };
  return echo.bytes.length === 0 ? {} : { files: [sourceFile("program", echo.bytes, language)] };
}

/** Gives undefined for a source that is too long to show, or that would not be the same program in a code block. */
export function blockOfSource(
  source: string,
  language: Language | undefined,
  longest: { readonly length: number; readonly lineCount: number },
): Markdown | undefined {
  const text = source.replace(/\n$/, "");
  const isShown =
    text.length <= longest.length &&
    text.split("\n").length <= longest.lineCount &&
    // A code block would drop or change blank code, tabs, and blank lines at either end.
    !/^\s*$|^\n|\n$|\t/.test(text) &&
    survivesCodeBlock(text, language);
  return isShown ? codeBlock(text) : undefined;
}

/** Whether a program that is copied out of a code block is still the same program. If not, it is sent as a file. */
export function survivesCodeBlock(source: string, language: Language | undefined): boolean {
  return (
    forCodeBlock(source) === source && canBeTyped(source, language) && language?.typedSourceHint === undefined
  );
}

/** Whether a source is text, which a message or a form can hold. */
export function canBeTyped(source: string, language: Language | undefined): boolean {
  return !hasRawBytes(source) && !source.includes("\0") && !language?.isBinary?.(source);
}

export function sourceFile(stem: string, data: Uint8Array, language: Language | undefined): RawFile {
  const extension = language?.extensionFor?.(sourceOfBytes(data)) ?? language?.extensions[0] ?? ".txt";
  return { name: `${stem}${extension}`, data: Buffer.from(data) };
}
