import type { Draft } from "../../discord/draft.js";
import { codeBlock, forCodeBlock, inlineCode, markdown } from "../../discord/markdown.js";
import { characterStart } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import type { Echo } from "../../runs/replies.js";
import { spellEscapes } from "../../text/escapes.js";

/** The output is what people came for, so a longer source is attached instead. */
const MAX_SHOWN_SOURCE_LENGTH = 400;
const MAX_SHOWN_SOURCE_LINES = 12;
/** About one line. */
const MAX_SHOWN_INPUT_LENGTH = 80;

/** Shows the channel what was given in a form, above the reply to it. */
export function renderEcho(
  echo: Echo | undefined,
  language: Language | undefined,
  hasOutput: boolean,
): Pick<Draft, "heading" | "files"> {
  if (echo === undefined) return {};
  if (echo.of === "input") {
    const text = spellEscapes(echo.bytes);
    const shown = text.slice(0, characterStart(text, MAX_SHOWN_INPUT_LENGTH));
    return text === ""
      ? {}
      : { heading: [markdown`-# Input: ${inlineCode(shown === text ? text : `${shown}…`)}`] };
  }
  const source = echo.bytes.toString().replace(/\n$/, "");
  const isShown =
    source.length <= MAX_SHOWN_SOURCE_LENGTH &&
    source.split("\n").length <= MAX_SHOWN_SOURCE_LINES &&
    source.trim() !== "" &&
    forCodeBlock(source) === source &&
    language?.typedSourceHint === undefined;
  if (isShown)
    return {
      heading: [markdown`-# Program`, codeBlock(source), ...(hasOutput ? [markdown`-# Output`] : [])],
    };
  const name = `program${language?.extensions[0] ?? ".txt"}`;
  return echo.bytes.length === 0 ? {} : { files: [{ name, data: echo.bytes }] };
}
