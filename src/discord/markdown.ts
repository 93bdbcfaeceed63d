import { showControls } from "../text/describe.js";

const ZERO_WIDTH_SPACE = "\u200b";
export const FENCE = "```";
/** A code block adds this many characters to its text. */
export const CODE_BLOCK_OVERHEAD: number = 2 * (FENCE.length + 1);

/** Holds text that is ready for Discord. A plain string becomes `Markdown` only by being escaped. */
export class Markdown {
  private constructor(readonly text: string) {}

  /** Skips the escaping. Use it only for the bot's own text, never for a user's or a program's. */
  static trusted(text: string): Markdown {
    return new Markdown(text);
  }
}

/** Tags a template whose literal parts are Markdown. Each string in it is escaped, so it shows as plain text. */
export function markdown(
  literals: TemplateStringsArray,
  ...values: readonly (string | number | Markdown)[]
): Markdown {
  const texts = values.map((value) => (value instanceof Markdown ? value.text : escapeText(String(value))));
  return Markdown.trusted(literals.map((literal, index) => literal + (texts[index] ?? "")).join(""));
}

/** Shows a user's short text on one line. Inline code has no escapes, so backticks become look-alikes. */
export function inlineCode(text: string): Markdown {
  return Markdown.trusted(`\`${showControls(text.replaceAll("\n", " ")).replaceAll("`", "ˋ") || " "}\``);
}

/** Each reader sees the time in their own zone. Style `R` reads "in 3 minutes", and `f` is a date and a time. */
export function timestamp(date: Date, style: "R" | "f"): Markdown {
  return Markdown.trusted(`<t:${Math.ceil(date.getTime() / 1000)}:${style}>`);
}

/** Shows a person's, a role's or a channel's name. It pings nobody, because `toPayload` allows no mentions. */
export function mention(sigil: "@" | "@&" | "#", id: string): Markdown {
  return Markdown.trusted(`<${sigil}${id.replace(/\D/g, "")}>`);
}

export function joinMarkdown(parts: readonly Markdown[], separator: string): Markdown {
  return Markdown.trusted(parts.map(({ text }) => text).join(separator));
}

export function codeBlock(text: string): Markdown {
  // Without the first line break, Discord would take the first line for a language tag.
  return Markdown.trusted(`${FENCE}\n${forCodeBlock(text)}\n${FENCE}`);
}

export function forCodeBlock(text: string): string {
  return separateBackticks(showControls(text));
}

/** Nothing can be escaped in a code block, so runs of backticks are broken up instead. */
export function separateBackticks(text: string): string {
  return text.replace(/`(?=`)/g, `\`${ZERO_WIDTH_SPACE}`);
}

/** Writes 1500 as "1,500". */
export function groupDigits(value: number): string {
  return value.toLocaleString("en-US");
}

function escapeText(text: string): string {
  return showControls(text.replaceAll("\n", " ")).replace(/[\\*_~`|<[@]|:(?=\S)|(?<=^\s*)[-#>]/g, "\\$&");
}
