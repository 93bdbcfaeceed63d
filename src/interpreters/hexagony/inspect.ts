import type { Location } from "../kit/diagnostic.js";
import { listGrid, rowText, type ShowCell, showCharacter } from "../kit/grid-view.js";
import { characterTiles, type Plane } from "../kit/plane.js";
import type { Listing, Panel } from "../kit/view.js";
import { DX, DY, HEADING_NAMES } from "./headings.js";
import type { Hexagon, Pointer } from "./hexagon.js";

/** An error shows a hexagon of up to side 7 whole, which fits a phone, and this much of a larger one. */
const EXCERPT_RADIUS = 6;

const tileOf = characterTiles(
  { flow: "$_|/\\<>[]#@", operation: `()+-*:%~{}"'=^&`, io: ",?;!", inert: "." },
  "value",
);

/** Text shows the hexagon with a space between cells, whatever the source's layout. Columns count from 0 here. */
function columnOf({ radius }: Hexagon, x: number, y: number): number {
  return 2 * (x + radius) + y;
}

function textOf(hexagon: Hexagon): ShowCell {
  return (column, row) => {
    const y = Number(row) - hexagon.radius;
    const x = (Number(column) - y) / 2 - hexagon.radius;
    return Number.isInteger(x) && hexagon.contains(x, y) ? showCharacter(hexagon.at(x, y)) : " ";
  };
}

export function listHexagon(hexagon: Hexagon, { x, y }: Pointer): Listing {
  return listGrid(textOf(hexagon), columnOf(hexagon, x, y), y + hexagon.radius, 2 * hexagon.radius);
}

/** The excerpt is a hexagon too. Angle quotes, which are no commands, enclose the cell above the caret. */
export function locateInHexagon(hexagon: Hexagon, { x, y }: Pointer): Location {
  const { radius } = hexagon;
  const show = textOf(hexagon);
  const [column, row] = [columnOf(hexagon, x, y), y + radius];
  const shownRadius = Math.min(radius, EXCERPT_RADIUS);
  const firstRow = clamp(row - shownRadius, 2 * (radius - shownRadius));
  const firstColumn = clamp(column - 2 * shownRadius, 4 * (radius - shownRadius)) - 1;
  const showMarked: ShowCell = (across, down) => {
    if (down === row && across === column - 1) return "‹";
    return down === row && across === column + 1 ? "›" : show(across, down);
  };
  const lines = Array.from({ length: 2 * shownRadius + 1 }, (_, offset) =>
    rowText(showMarked, firstRow + offset, firstColumn, 4 * shownRadius + 3).trimEnd(),
  );
  const excerpt = [...lines, `${" ".repeat(column - firstColumn)}^`].join("\n");
  return { line: row + 1, column: column + 1, excerpt, remark: "of the hexagon" };
}

export function pointersPanel(pointers: readonly Pointer[], activeIndex: number): Panel {
  const heading = pointers[activeIndex]?.heading ?? 0;
  const cells = [{ key: "active", value: `number ${activeIndex}, heading ${HEADING_NAMES[heading]}` }];
  return { title: "Pointer", layout: "strip", cells };
}

export function planeOf(hexagon: Hexagon, pointers: readonly Pointer[]): Plane {
  const { radius } = hexagon;
  return {
    shape: "hexagon",
    area: { left: 0 - radius, top: 0 - radius, width: 2 * radius + 1, height: 2 * radius + 1 },
    markers: pointers.map(({ x, y, heading }) => ({ x, y, dx: DX[heading], dy: DY[heading] })),
    tileAt: (x, y) => (hexagon.contains(x, y) ? tileOf(hexagon.at(x, y)) : undefined),
  };
}

function clamp(value: number, max: number): number {
  return Math.max(0, Math.min(value, max));
}
