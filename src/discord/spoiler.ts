import type { RawFile } from "discord.js";
import { SPOILER_PREFIX } from "./attachments.js";
import { Markdown, ZERO_WIDTH_SPACE } from "./markdown.js";
import { type Extent, type OutputBlock, showOutput } from "./output-block.js";

const BARS = "||";
/** Small print, a heading and a quote work only if their sign starts the line. */
const LINE_SIGN = /^(?:-# |#{1,3} |> )?/;

/** Hides a part of a message if it quotes a person or a program. The bot's own wording stays readable. */
export function hideQuotes(part: Markdown): Markdown {
  return part.quoted.trim() === "" ? part : hide(part);
}

export function hideOutput(output: Buffer, room: number, extent: Extent): OutputBlock {
  const hasBars = output.includes(BARS);
  const safe = hasBars ? Buffer.from(separateBars(output.toString())) : output;
  const { block, isExact } = showOutput(safe, room - 2 * BARS.length, extent);
  return { block: hide(block), isExact: isExact && !hasBars };
}

export function hideFile<File extends RawFile>(file: File): File {
  return { ...file, name: SPOILER_PREFIX + file.name };
}

function hide({ text, quoted }: Markdown): Markdown {
  const [sign = ""] = LINE_SIGN.exec(text) ?? [];
  const inside = separateBars(text.slice(sign.length));
  const gap = inside.endsWith("|") ? ZERO_WIDTH_SPACE : "";
  return Markdown.trusted(sign + BARS + inside + gap + BARS, quoted);
}

/** Two bars end a spoiler even inside a code block, where nothing can be escaped. */
function separateBars(text: string): string {
  return text.replace(/\|(?=\|)/g, `|${ZERO_WIDTH_SPACE}`);
}
