import { html, type TemplateResult } from "lit";

const ESCAPE = "\u001b";
const STYLE_SEQUENCE = new RegExp(`${ESCAPE}\\[([\\d;]*)m`, "g");

interface Style {
  readonly bold?: string;
  readonly underline?: string;
  readonly colour?: string;
  readonly background?: string;
}

export function codeBlockView(code: string, language: string): TemplateResult {
  const parts = language === "ansi" ? ansiView(code) : language === "diff" ? diffView(code) : code;
  return html`<pre><code>${parts}</code></pre>`;
}

export function withoutColours(code: string): string {
  return code.replace(STYLE_SEQUENCE, "");
}

function ansiView(code: string): TemplateResult[] {
  let style: Style = {};
  // Splitting on a pattern with a group gives text and codes in turn.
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
