import { showControls } from "../text/describe.js";

export const ZERO_WIDTH_SPACE = "\u200b";
export const FENCE = "```";
/** A code block adds this many characters to its text. */
export const CODE_BLOCK_OVERHEAD: number = 2 * (FENCE.length + 1);

/** Holds text that is ready for Discord. A plain string becomes `Markdown` only by being escaped. */
export class Markdown {
  private constructor(
    readonly text: string,
    /** The strings that were put into the text, as they were before escaping. A server's filter reads only these. */
    readonly quoted: string,
  ) {}

  /** Skips the escaping. Any part of `text` that a user or a program wrote must be safe, and be given as `quoted`. */
  static trusted(text: string, quoted = ""): Markdown {
    return new Markdown(text, quoted);
  }
}

/** Tags a template whose literal parts are Markdown. Each string in it is escaped, so it shows as plain text. */
export function markdown(
  literals: TemplateStringsArray,
  ...values: readonly (string | number | Markdown)[]
): Markdown {
  const parts = values.map(toMarkdown);
  const text = literals.map((literal, index) => literal + (parts[index]?.text ?? "")).join("");
  const quotes = parts.map(({ quoted }, index) => (index > 0 && literals[index] ? ` ${quoted}` : quoted));
  return Markdown.trusted(text, quotes.join(""));
}

function toMarkdown(value: string | number | Markdown): Markdown {
  if (value instanceof Markdown) return value;
  return Markdown.trusted(escapeText(String(value)), typeof value === "number" ? "" : String(value));
}

/** Shows a user's short text on one line. Inline code has no escapes, so backticks become look-alikes. */
export function inlineCode(text: string): Markdown {
  const shown = showControls(text.replaceAll("\n", " ")).replaceAll("`", "ˋ");
  return Markdown.trusted(`\`${shown || " "}\``, text);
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
  const join = (field: "text" | "quoted"): string => parts.map((part) => part[field]).join(separator);
  return Markdown.trusted(join("text"), join("quoted"));
}

export function codeBlock(text: string): Markdown {
  // Without the first line break, Discord would take the first line for a language tag.
  return Markdown.trusted(`${FENCE}\n${forCodeBlock(text)}\n${FENCE}`, text);
}

export function forCodeBlock(text: string): string {
  // Discord drops the line breaks that start a block, unless something comes before them.
  const guard = text.startsWith("\n") ? ZERO_WIDTH_SPACE : "";
  return guard + separateBackticks(showControls(text));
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
