import { parse } from "discord-markdown-parser";
import { html, type TemplateResult } from "lit";
import { BOT } from "../stand-in/ids.js";

type Node = ReturnType<typeof parse>[number];
type View = TemplateResult | string;

const MINUTE_MS = 60_000;
const relativeTime = new Intl.RelativeTimeFormat("en");

/** Discord's Markdown as elements. Text only ever lands in text nodes. */
export function markdownView(content: string): View[] {
  return nodesView(parse(content));
}

function nodesView(nodes: readonly Node[]): View[] {
  // A block ends its own line, so the line break after it would show as a gap.
  return nodes
    .filter((node, index) => !(node.type === "br" && nodes[index - 1]?.type === "codeBlock"))
    .map(nodeView);
}

function nodeView(node: Node): View {
  const inner: View[] | string = Array.isArray(node.content)
    ? nodesView(node.content)
    : String(node.content ?? "");
  switch (node.type) {
    case "codeBlock":
      return html`<pre><code>${inner}</code></pre>`;
    case "inlineCode":
      return html`<code>${inner}</code>`;
    case "strong":
    case "heading":
      return html`<strong>${inner}</strong>`;
    case "em":
      return html`<em>${inner}</em>`;
    case "underline":
      return html`<u>${inner}</u>`;
    case "strikethrough":
      return html`<s>${inner}</s>`;
    case "subtext":
      return html`<small>${inner}</small>`;
    case "blockQuote":
      return html`<blockquote>${inner}</blockquote>`;
    case "br":
    case "newline":
      return html`<br />`;
    case "timestamp":
      return html`<time>${relativeTime.format(Math.round((1000 * node.timestamp - Date.now()) / MINUTE_MS), "minute")}</time>`;
    case "everyone":
    case "here":
      return html`<discord-mention>${node.type}</discord-mention>`;
    case "user":
    case "role":
    case "channel":
      return html`<discord-mention>${node.id === BOT.id ? BOT.name : "unknown"}</discord-mention>`;
    default:
      return html`${node.content === undefined ? String(node.name ?? "") : inner}`;
  }
}
