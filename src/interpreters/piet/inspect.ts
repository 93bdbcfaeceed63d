import { type Location, locateInLine } from "../kit/diagnostic.js";
import { MAX_VIA_POINTS, type Plane, type Point } from "../kit/plane.js";
import { LISTING_COLUMNS, LISTING_LINES, type Listing, type Panel } from "../kit/view.js";
import { DX, DY, HEADING_COUNT } from "./blocks.js";
import type { Codels } from "./codels.js";
import { BLACK, LETTERS, nameOf, OP_NAMES, RGB } from "./colours.js";
import type { Moves, Stance } from "./moves.js";
import type { Preview } from "./previews.js";

const DIRECTIONS = ["right", "down", "left", "up"];

function pointOf({ width }: Codels, codel: number): Point {
  return { x: codel % width, y: Math.floor(codel / width) };
}

/** Spells the part of a row that starts at `left`. */
function spellRow({ width, colours }: Codels, y: number, left: number): string {
  const row = colours.subarray(y * width + left, y * width + Math.min(width, left + LISTING_COLUMNS));
  return Array.from(row, (colour) => LETTERS[colour]).join("");
}

/** Gives the start of a window of this length, with `focus` as near to its middle as the edges allow. */
function windowStart(focus: number, windowLength: number, length: number): number {
  return Math.max(0, Math.min(focus - (windowLength >> 1), length - windowLength));
}

/** Lines and columns count codels. */
export function locateCodel(codels: Codels, codel: number): Location {
  const { x, y } = pointOf(codels, codel);
  const left = windowStart(x, LISTING_COLUMNS, codels.width);
  const location = locateInLine(spellRow(codels, y, left), y + 1, { start: x - left, end: x - left + 1 });
  return { ...location, column: x + 1, remark: `a ${nameOf(codels.colours[codel] ?? BLACK)} codel` };
}

export function listCodels(codels: Codels, codel: number): Listing {
  const { x, y } = pointOf(codels, codel);
  const left = windowStart(x, LISTING_COLUMNS, codels.width);
  const top = windowStart(y, LISTING_LINES, codels.height);
  const length = Math.min(LISTING_LINES, codels.height);
  const lines = Array.from({ length }, (_, offset) => spellRow(codels, top + offset, left));
  return { firstLine: top + 1, firstColumn: left + 1, lines };
}

/** Shows what a person cannot tell from the colours at a glance: the two pointers, the block's size and the command. */
export function pointerPanels(moves: Moves, stance: Stance, codel: number, { op }: Preview): Panel[] {
  const { codels, shapes } = moves;
  const heading = stance % HEADING_COUNT;
  const size = shapes.sizes[Math.floor(stance / HEADING_COUNT)] ?? 0;
  const colour = nameOf(codels.colours[codel] ?? BLACK);
  const pointers = [
    { key: "DP", label: "DP", value: DIRECTIONS[heading >> 1] ?? "" },
    { key: "CC", label: "CC", value: heading % 2 === 0 ? "left" : "right" },
  ];
  const block = [
    { key: "block", label: "block", value: size === 0 ? colour : `${size} ${colour}` },
    { key: "command", label: "command", value: op === undefined ? "end" : (OP_NAMES[op] ?? "") },
  ];
  return [
    { title: "Next", layout: "rows", cells: block },
    { title: "Pointer", layout: "rows", cells: pointers },
    { title: "Codel size", layout: "strip", cells: [{ key: "size", value: String(codels.sidePixels) }] },
  ];
}

export function planeOf(codels: Codels, stance: Stance, codel: number, { corners }: Preview): Plane {
  const { width, height, colours } = codels;
  const start = corners[0] === codel ? 1 : 0;
  const via = corners.slice(start, start + MAX_VIA_POINTS).map((corner) => pointOf(codels, corner));
  const direction = (stance % HEADING_COUNT) >> 1;
  return {
    shape: "square",
    area: { left: 0, top: 0, width, height },
    markers: [{ ...pointOf(codels, codel), dx: DX[direction] ?? 0, dy: DY[direction] ?? 0, via }],
    tileAt: (x, y) =>
      x >= 0 && x < width && y >= 0 && y < height
        ? { colour: RGB[colours[y * width + x] ?? BLACK] ?? 0 }
        : undefined,
  };
}
