import { bigintBytes } from "../kit/integers.js";
import { type Piece, spellPieces } from "../kit/spell.js";
import { type Cell, type Panel, shorten, showValue, stackPanel, type View } from "../kit/view.js";
import { type Frame, type Frames, Sequel } from "./frames.js";
import { escapeOf, literalFor } from "./spelling.js";
import type { Stack } from "./stack.js";
import { isSequence, Kind, type Sequence, type Value } from "./values.js";
import type { Variables } from "./variables.js";

/** A preview has no room for more items of a sequence than this. */
const PREVIEW_ITEMS = 40;
const SHOWN_VARIABLES = 64;
const SHOWN_MARKS = 8;
const SHOWN_FRAMES = 4;

const SEQUEL_NAMES: Readonly<Record<Sequel, string>> = {
  [Sequel.Return]: "block",
  [Sequel.Finish]: "program",
  [Sequel.Repeat]: "repeat",
  [Sequel.Each]: "each",
  [Sequel.Map]: "map",
  [Sequel.Filter]: "filter",
  [Sequel.Find]: "find",
  [Sequel.Sort]: "sort",
  [Sequel.If]: "if",
  [Sequel.Do]: "do",
  [Sequel.WhileTest]: "while",
  [Sequel.WhileBody]: "while",
  [Sequel.UntilTest]: "until",
  [Sequel.UntilBody]: "until",
  [Sequel.UnfoldTest]: "unfold",
  [Sequel.UnfoldBody]: "unfold",
};

export function inspect(stack: Stack, variables: Variables, frames: Frames): View {
  const marks = stack.marks(SHOWN_MARKS);
  const values = stackPanel("Stack", stack.size, (index) => preview(stack.at(index)), "rows");
  const open: Cell[] = marks.map((mark, index) => ({ key: String(index), value: String(mark) }));
  const named = variables.assigned.slice(-SHOWN_VARIABLES).map((slot) => {
    const label = shorten(showBytes(variables.nameOf(slot).slice(0, PREVIEW_ITEMS))).replace(" ", "␣");
    return { key: String(slot), label, value: preview(variables.values[slot] ?? 0) };
  });
  const omittedBefore = variables.assigned.length - named.length;
  const panels: Panel[] = [
    { title: "Variables", layout: "rows", cells: named, omittedBefore },
    { title: "Open [ at heights", layout: "strip", cells: open },
    runningPanel(frames),
  ];
  return { panels: [values, ...panels.filter(({ cells }) => cells.length > 0)] };
}

/** Shows the innermost loops, and what is left of code that the source does not show. */
function runningPanel({ outer, current }: Frames): Panel {
  // The outermost frame is the program itself.
  const frames = [...outer.slice(-SHOWN_FRAMES), current].slice(1);
  const omittedBefore = outer.length - frames.length;
  const cells = frames.map((frame, index) => ({
    key: String(omittedBefore + index),
    label: SEQUEL_NAMES[frame.sequel],
    value: describeFrame(frame),
  }));
  return { title: "Running", layout: "rows", cells, omittedBefore };
}

function describeFrame({ sequel, code, position, block, first, second, turn }: Frame): string {
  if (sequel === Sequel.Repeat) return `${turn} more`;
  if (sequel >= Sequel.Each && sequel <= Sequel.Sort && isSequence(first))
    return `${turn + 1} of ${first.length}${isSequence(second) ? `: ${preview(second)}` : ""}`;
  if (code.isInSource) return preview(block);
  const start = code.starts[position] ?? 0;
  return `next: ${shorten(showBytes(code.text.slice(start, start + PREVIEW_ITEMS)))}`;
}

function preview(value: Value): string {
  return isSequence(value) ? spellPieces(value, piecesOf) : showValue(value);
}

function piecesOf(sequence: Sequence): Piece<Sequence>[] {
  const length = Math.min(sequence.length, PREVIEW_ITEMS);
  if (sequence.kind !== Kind.Array) return [showBytes(literalFor(sequence, length))];
  const items = Array.from({ length }, (_, index) => sequence.at(index));
  // Spelling a huge integer is slow, and it would not fit.
  const firstHuge = items.findIndex((item) => typeof item === "bigint" && bigintBytes(item) > PREVIEW_ITEMS);
  const shown = firstHuge < 0 ? items : items.slice(0, firstHuge);
  const pieces = shown.flatMap((item) => [" ", isSequence(item) ? item : String(item)]);
  if (firstHuge >= 0) pieces.push(" ", "…");
  return ["[", ...pieces.slice(1), "]"];
}

function showBytes(text: string): string {
  return text.replace(/[^ -~]/g, (character) => escapeOf(character.charCodeAt(0)));
}
