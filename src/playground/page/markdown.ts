import "@skyra/discord-components-core/discord-mention.js";
import { html, type TemplateResult } from "lit";
import { type Node, parseMarkdown } from "./parse-markdown.js";
import { formatTime } from "./time.js";

const BULLET = /^[-*] /;
const LINE_BREAKS = ["br", "newline"];
const LINE_ENDERS = [...LINE_BREAKS, "heading", "subtext", "blockQuote"];
const ESCAPE = "\u001b";
const STYLE_SEQUENCE = new RegExp(`${ESCAPE}\\[([\\d;]*)m`, "g");

type View = TemplateResult | string;
/** Maps the ids of users, roles and channels to their names. */
export type Names = ReadonlyMap<string, string>;

/** Turns Discord's Markdown into elements. A message's text only ever goes into text nodes, never into HTML. */
export function markdownView(content: string, names: Names): View[] {
  return nodesView(parseMarkdown(content), names);
}

/** Turns Discord's Markdown into one line of text, with no formatting or small print. */
export function plainTextOf(content: string, names: Names): string {
  const textOf = (node: Node): string => {
    if (node.type === "subtext" || node.type === "br") return " ";
    if (node.type === "spoiler") return " (spoiler) ";
    if (node.type === "codeBlock") return ` ${withoutColours(node.content)} `;
    if (node.type === "timestamp") return formatTime(1000 * node.timestamp, node.format);
    if (names.has(node.id)) return `${node.type === "channel" ? "#" : "@"}${names.get(node.id)}`;
    const text = Array.isArray(node.content)
      ? node.content.map(textOf).join("")
      : String(node.content ?? node.name ?? "");
    return LINE_ENDERS.includes(node.type) ? `${text} ` : text;
  };
  return parseMarkdown(content).map(textOf).join("").replace(/\s+/g, " ").trim();
}

export function linkView(url: string, label: unknown): TemplateResult {
  return /^https?:\/\//.test(url)
    ? html`<a href=${url} target="_blank" rel="noreferrer">${label}</a>`
    : html`${label}`;
}

function nodesView(nodes: readonly Node[], names: Names): View[] {
  const views: View[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const [node, before] = [nodes[index], nodes[index - 1]?.type ?? "br"];
    // A block ends its own line, so the line break after it would show as a gap.
    if (node === undefined || (node.type === "br" && before === "codeBlock")) continue;
    if (node.type !== "text" || !LINE_ENDERS.includes(before) || !BULLET.test(node.content)) {
      views.push(nodeView(node, names));
      continue;
    }
    // The parser does not know lists, so an item is gathered here, up to the end of its line.
    const item: View[] = [String(node.content).replace(BULLET, "")];
    for (let next = nodes[++index]; next && !LINE_ENDERS.includes(next.type); next = nodes[++index])
      item.push(nodeView(next, names));
    if (!LINE_BREAKS.includes(nodes[index]?.type ?? "br")) index--;
    views.push(html`<div role="listitem">${item}</div>`);
  }
  return views;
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
      return html`<discord-mention type="slash" data-command=${node.fullName}>${node.fullName}</discord-mention>`;
    default:
      return html`${node.content === undefined ? String(node.name ?? "") : inner}`;
  }
}

interface Style {
  readonly bold?: string;
  readonly underline?: string;
  readonly colour?: string;
  readonly background?: string;
}

function codeBlockView(code: string, language: string): TemplateResult {
  const parts = language === "ansi" ? ansiView(code) : language === "diff" ? diffView(code) : code;
  return html`<pre><code>${parts}</code></pre>`;
}

function withoutColours(code: string): string {
  return code.replace(STYLE_SEQUENCE, "");
}

function ansiView(code: string): TemplateResult[] {
  let style: Style = {};
  // Splitting on a pattern with a group gives text at even indexes and codes at odd ones.
  return code.split(STYLE_SEQUENCE).flatMap((part, index) => {
    if (index % 2 === 0) return html`<span class=${Object.values(style).join(" ")}>${part}</span>`;
    style = part.split(";").map(Number).reduce(withCode, style);
    return [];
  });
}

/** Discord knows these codes and no others. */
function withCode(style: Style, code: number): Style {
  const name = `ansi-${code}`;
  if (code === 0) return {};
  if (code === 1) return { ...style, bold: name };
  if (code === 4) return { ...style, underline: name };
  if (code >= 30 && code <= 37) return { ...style, colour: name };
  return code >= 40 && code <= 47 ? { ...style, background: name } : style;
}

function diffView(code: string): TemplateResult[] {
  const kindOf = (line: string): string =>
    line.startsWith("+") ? "added" : line.startsWith("-") ? "removed" : "";
  return code.split(/(?<=\n)/).map((line) => html`<span class=${kindOf(line)}>${line}</span>`);
}
