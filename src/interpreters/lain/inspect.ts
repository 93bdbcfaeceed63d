import { characterStart } from "../kit/text.js";
import { type Listing, panelAround, shorten, showValue, type View } from "../kit/view.js";
import type { Cell } from "./parse.js";
import type { Program } from "./program.js";

/** No display shows more than this around a position. */
const CONTEXT_LINES = 32;
const MAX_LINE_UNITS = 512;

export function inspect(program: Program, line: number, assigned: readonly Cell[], lastOrder: number): View {
  const rewritten = program.rewrittenLines();
  const lastRewritten = rewritten.findIndex(([index]) => index === program.lastRewritten);
  const variables = panelAround("Variables", "rows", assigned, lastOrder, ({ name, value = "" }, order) => ({
    key: String(order),
    label: shorten(name),
    value: showValue(value),
  }));
  const rewrites = panelAround("Rewritten lines", "rows", rewritten, lastRewritten, ([index, text]) => ({
    key: String(index),
    label: String(index),
    value: showValue(text),
  }));
  return {
    listing: listAround(program.lines, line),
    firstLineLabel: 0,
    panels: rewritten.length > 0 ? [variables, rewrites] : [variables],
  };
}

function listAround(lines: readonly string[], line: number): Listing {
  const start = Math.max(0, line - CONTEXT_LINES);
  const shown = lines.slice(start, line + CONTEXT_LINES);
  return {
    firstLine: start + 1,
    lines: shown.map((text) => text.slice(0, characterStart(text, MAX_LINE_UNITS))),
  };
}
