import { showControls } from "../text/describe.js";

const ZERO_WIDTH_SPACE = "\u200b";
export const FENCE = "```";
/** What a code block adds to its text. */
export const CODE_BLOCK_OVERHEAD: number = 2 * (FENCE.length + 1);

/** Text that is ready for Discord. Plain strings become it only by being escaped. */
export class Markdown {
  private constructor(readonly text: string) {}

  /** For text of our own, never for a user's or a program's. */
  static trusted(text: string): Markdown {
    return new Markdown(text);
  }
}

/** A template whose literal parts are Markdown and whose strings stay plain text. */
export function markdown(
  literals: TemplateStringsArray,
  ...values: readonly (string | number | Markdown)[]
): Markdown {
  const texts = values.map((value) => (value instanceof Markdown ? value.text : escapeText(String(value))));
  return Markdown.trusted(literals.map((literal, index) => literal + (texts[index] ?? "")).join(""));
}

/** A short text of a user's, on one line. Nothing can be escaped in it, so its backticks become look-alikes. */
export function inlineCode(text: string): Markdown {
  return Markdown.trusted(`\`${showControls(text.replaceAll("\n", " ")).replaceAll("`", "ˋ") || " "}\``);
}

/** Each reader sees it in their own time zone: `R` as "in 3 minutes", `f` as a date and time. */
export function timestamp(date: Date, style: "R" | "f"): Markdown {
  return Markdown.trusted(`<t:${Math.ceil(date.getTime() / 1000)}:${style}>`);
}

/** Shows a person's, a role's or a channel's name. No message of ours pings. */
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

/** Nothing can be escaped in a code block, so runs of backticks are broken up instead. */
export function forCodeBlock(text: string): string {
  return showControls(text).replace(/`(?=`)/g, `\`${ZERO_WIDTH_SPACE}`);
}

function escapeText(text: string): string {
  return showControls(text.replaceAll("\n", " ")).replace(/[\\*_~`|<[@]|:(?=\S)|(?<=^\s*)[-#>]/g, "\\$&");
}
