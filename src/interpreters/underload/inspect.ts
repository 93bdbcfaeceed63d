import { characterStart } from "../kit/text.js";
import { stackPanel, type View } from "../kit/view.js";
import type { Text, Texts } from "./texts.js";

const STACK_ENTRY_UNITS = 32;
const PROGRAM_UNITS = 64;
/** The start of a text can be nested in a million joins, so a preview gives up after this many pieces. */
const MAX_PIECES = 2048;

/** `pending` is what is left to run. Its last element runs first. */
export function inspect(texts: Texts, stack: readonly Text[], pending: readonly Text[]): View {
  const showEntry = (index: number): string =>
    `(${preview(texts, stack.slice(index, index + 1), STACK_ENTRY_UNITS)})`;
  const left = preview(texts, pending.slice(-PROGRAM_UNITS - 1).reverse(), PROGRAM_UNITS);
  return {
    panels: [
      { title: "Left to run", layout: "rows", cells: left === "" ? [] : [{ key: "program", value: left }] },
      stackPanel("Stack", stack.length, showEntry, "rows"),
    ],
  };
}

function preview(texts: Texts, parts: readonly Text[], maxUnits: number): string {
  let shown = "";
  let pieceCount = 0;
  const wantsMore = (): boolean => shown.length <= maxUnits && pieceCount < MAX_PIECES;
  for (const part of parts) {
    if (!wantsMore()) break;
    texts.spell(part, (piece) => {
      shown += piece.slice(0, maxUnits + 1);
      pieceCount++;
      return wantsMore();
    });
  }
  const text = wantsMore() ? shown : `${shown.slice(0, characterStart(shown, maxUnits))}…`;
  return text.replaceAll("\n", "\\n");
}
