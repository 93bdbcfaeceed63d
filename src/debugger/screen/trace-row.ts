import type { Frame } from "../frame.js";
import { describeRemoved } from "./panel-rows.js";
import { clip, padded, piece, type Row } from "./rows.js";

const PLACE_WIDTH = 8;
const CODE_WIDTH = 24;

/** Shows one step on one line: its number, its place, its code, and what it changed and wrote. */
export function traceRow(before: Frame, after: Frame, stepWidth: number): Row {
  const { position, code, firstColumn, firstLineLabel } = before;
  const place = position === undefined ? "" : `${position.line - 1 + firstLineLabel}:${position.column}`;
  const start = (position?.column ?? 1) - firstColumn;
  const line = Array.from(code.find((each) => each.line === position?.line)?.text ?? "");
  const text = line.slice(start, start + (position?.width ?? 0)).join("");
  return [
    piece(`${String(after.step).padStart(stepWidth)}  ${padded(place, PLACE_WIDTH)} `, "quiet"),
    piece(`${padded(clip(text, CODE_WIDTH), CODE_WIDTH)}  `),
    piece(changesOf(after).join("; "), "changed"),
  ];
}

function changesOf({ panels, output }: Frame): string[] {
  const changes = panels.flatMap((panel) => {
    const cells = panel.cells.filter(({ isChanged }) => isChanged);
    const parts = [
      ...(panel.removed.length > 0 ? [describeRemoved(panel)] : []),
      ...cells.map(({ label, value }) => (label === undefined ? value : `${label} = ${value}`)),
    ];
    return parts.length === 0 ? [] : [`${panel.title}: ${parts.join(", ")}`];
  });
  return output.latest === "" ? changes : [...changes, `Output: ${JSON.stringify(output.latest)}`];
}
