import { type Markdown, markdown } from "../../../discord/markdown.js";
import { type ProseLine, readProse } from "../../../discord/markup/read-prose.js";
import { cutProse, textOfLine, writeProse } from "../../../discord/markup/write-prose.js";

/** The card's own lines start in these ways. */
const CARD_LINE =
  /^[^\p{L}]*?(?:⛳|🥇|🥈|🥉|⚠|(?:Leaders|Winners|Close[sd]|Fewest|Nobody (?:has )?solved|First to solve|Solve it:|Source:)(?!\p{L}))/u;

/** Shows a host's statement with its Markdown. Escaping makes a text longer, so it is cut until it fits. */
export function fitStatement(statement: string, room: number): Markdown {
  const lines = readProse(statement.replaceAll("\r\n", "\n")).map(setApartFromCard);
  let shown = writeProse(lines);
  for (let length = Math.min(statement.length, Math.max(1, room)); shown.text.length > room && length > 0; ) {
    length = Math.floor(0.9 * length);
    shown = markdown`${writeProse(cutProse(lines, length))}… *(more under Details)*`;
  }
  return shown;
}

/** A line that could pass for the bot's, as small print could for the footer, is shown as a quote. */
function setApartFromCard(line: ProseLine): ProseLine {
  const isBlock = line.runs[0]?.kind === "block";
  return !isBlock && (line.size === "small" || CARD_LINE.test(textOfLine(line)))
    ? { ...line, isQuoted: true }
    : line;
}
