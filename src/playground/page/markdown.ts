import "@skyra/discord-components-core/discord-mention.js";
import { parse } from "discord-markdown-parser";
import { html, type TemplateResult } from "lit";
import { codeBlockView, withoutColours } from "./code-block.js";
import { formatTime } from "./time.js";

type Node = ReturnType<typeof parse>[number];
type View = TemplateResult | string;
/** Of users, roles and channels, by id. */
export type Names = ReadonlyMap<string, string>;

const LINE_ENDERS = ["br", "newline", "heading", "subtext", "blockQuote"];

/** Discord's Markdown as elements. Text only ever lands in text nodes. */
export function markdownView(content: string, names: Names): View[] {
  return nodesView(parse(content, "extended"), names);
}

/** The same on one line, with no formatting or small print. */
export function wordsOf(content: string, names: Names): string {
  const textOf = (node: Node): string => {
    if (node.type === "subtext" || node.type === "br") return " ";
    if (node.type === "codeBlock") return ` ${withoutColours(node.content)} `;
    if (node.type === "timestamp") return formatTime(1000 * node.timestamp, node.format);
    if (names.has(node.id)) return `${node.type === "channel" ? "#" : "@"}${names.get(node.id)}`;
    const text = Array.isArray(node.content)
      ? node.content.map(textOf).join("")
      : String(node.content ?? node.name ?? "");
    return LINE_ENDERS.includes(node.type) ? `${text} ` : text;
  };
  return parse(content, "extended").map(textOf).join("").replace(/\s+/g, " ").trim();
}

export function linkView(url: string, label: unknown): TemplateResult {
  return /^https?:\/\//.test(url)
    ? html`<a href=${url} target="_blank" rel="noreferrer">${label}</a>`
    : html`${label}`;
}

function nodesView(nodes: readonly Node[], names: Names): View[] {
  return nodes.map((node, index) => {
    const before = nodes[index - 1]?.type ?? "br";
    // A block ends its own line, so the line break after it would show as a gap.
    if (node.type === "br" && before === "codeBlock") return "";
    // The parser has no lists.
    if (node.type === "text" && LINE_ENDERS.includes(before))
      return String(node.content).replace(/^[-*] /, " •  ");
    return nodeView(node, names);
  });
}

function nodeView(node: Node, names: Names): View {
  const inner: View[] | string = Array.isArray(node.content)
    ? nodesView(node.content, names)
    : String(node.content ?? "");
  switch (node.type) {
    case "codeBlock":
      return codeBlockView(node.content, node.lang);
    case "inlineCode":
      return html`<code>${inner}</code>`;
    case "strong":
      return html`<strong>${inner}</strong>`;
    case "heading":
      return html`<div role="heading" aria-level=${node.level}>${inner}</div>`;
    case "em":
      return html`<em>${inner}</em>`;
    case "underline":
      return html`<u>${inner}</u>`;
    case "strikethrough":
      return html`<s>${inner}</s>`;
    case "spoiler":
      return html`<span class="spoiler" tabindex="0">${inner}</span>`;
    case "subtext":
      return html`<small>${inner}</small>`;
    case "blockQuote":
      return html`<blockquote>${inner}</blockquote>`;
    case "br":
    case "newline":
      return html`<br />`;
    case "link":
    case "url":
    case "autolink":
      return linkView(node.target, inner);
    case "timestamp":
      return html`<time title=${formatTime(1000 * node.timestamp, "F")}>${formatTime(1000 * node.timestamp, node.format)}</time>`;
    case "everyone":
    case "here":
      return html`<discord-mention>${node.type}</discord-mention>`;
    case "user":
    case "role":
    case "channel": {
      const name = names.get(node.id)?.replace(/^@/, "") ?? "unknown";
      return html`<discord-mention type=${node.type === "channel" ? "channel" : "user"}>${name}</discord-mention>`;
    }
    case "slashCommand":
      return html`<discord-mention type="slash">${node.fullName}</discord-mention>`;
    default:
      return html`${node.content === undefined ? String(node.name ?? "") : inner}`;
  }
}
