// How large the tiles of a program are drawn, and which of them are in view.
import type { Area, Plane, Point } from "../interpreters/kit/plane.js";

/** A stage this wide holds Befunge-93's 80 columns, and can still be read on a phone. */
export const STAGE_WIDTH = 640;
/** Chat shrinks a tall picture, so a stage is taller than the first height only if its tiles would be small. */
const WANTED_STAGE_HEIGHT = 300;
const MAX_STAGE_HEIGHT = 480;
const ROW_PER_HEXAGON_WIDTH = Math.sqrt(3) / 2;
/** The tiles of a wide program are up to this much taller than wide, as letters are. */
const MAX_TILE_STRETCH = 1.75;
const MIN_STRETCHED_HEIGHT = 26;

/** A hexagon always holds a character. */
export type TileKind = "colour" | "character" | "hexagon";

/** Widths in pixels. A program that does not fit at `min` is seen through a window, whose tiles are `windowed` wide. */
const TILE_WIDTHS: Readonly<Record<TileKind, { min: number; windowed: number; max: number }>> = {
  colour: { min: 3, windowed: 8, max: 64 },
  character: { min: 8, windowed: 16, max: 56 },
  hexagon: { min: 16, windowed: 28, max: 88 },
};

/** A layout is stored as JSON. Its areas count columns as they are seen, which `columnOf` gives. */
export interface Layout {
  readonly kind: TileKind;
  /** All that may come into view. */
  readonly whole: Area;
  readonly columns: number;
  readonly rows: number;
  readonly tileWidth: number;
  /** This is the distance between rows, so hexagons are taller. */
  readonly tileHeight: number;
}

/** Each row of hexagons is half a tile further right, so a column can end in a half. */
export function columnOf(kind: TileKind, { x, y }: Point): number {
  return kind === "hexagon" ? x + y / 2 : x;
}

export function kindOf(plane: Plane): TileKind {
  if (plane.shape === "hexagon") return "hexagon";
  const { left, top } = plane.area;
  return "colour" in (plane.tileAt(left, top) ?? {}) ? "colour" : "character";
}

/** Gives the program's area in columns as they are seen. Of a hexagon's rows, the middle one is the widest. */
export function seenArea(kind: TileKind, { left, top, width, height }: Area): Area {
  const middle = { x: left, y: top + (height - 1) / 2 };
  return { left: columnOf(kind, middle), top, width: Math.max(1, width), height: Math.max(1, height) };
}

export function areaOf(kind: TileKind, point: Point): Area {
  return { left: columnOf(kind, point), top: point.y, width: 1, height: 1 };
}

export function union(first: Area, second: Area): Area {
  const [left, top] = [Math.min(first.left, second.left), Math.min(first.top, second.top)];
  const right = Math.max(first.left + first.width, second.left + second.width);
  const bottom = Math.max(first.top + first.height, second.top + second.height);
  return { left, top, width: right - left, height: bottom - top };
}

/** Gives the largest tiles with which the whole area fits the stage, or else a window on the area. */
export function layOut(kind: TileKind, whole: Area): Layout {
  const { min, windowed, max } = TILE_WIDTHS[kind];
  const layoutAt = (tileWidth: number): Layout => {
    const tileHeight = tileHeightOf(kind, tileWidth);
    const columns = Math.min(whole.width, Math.floor(STAGE_WIDTH / tileWidth));
    const rows = Math.min(whole.height, Math.floor(MAX_STAGE_HEIGHT / tileHeight));
    return { kind, whole, columns, rows, tileWidth, tileHeight };
  };
  // Half of a tile must be whole pixels, except where nothing is drawn in its middle.
  for (let tileWidth = max; tileWidth >= min; tileWidth -= kind === "colour" ? 1 : 2) {
    const layout = layoutAt(tileWidth);
    if (isWhole(layout) && (tileWidth <= windowed || stageHeightOf(layout) <= WANTED_STAGE_HEIGHT))
      return layout;
  }
  return layoutAt(windowed);
}

function tileHeightOf(kind: TileKind, tileWidth: number): number {
  if (kind === "colour") return tileWidth;
  if (kind === "hexagon") return Math.round(tileWidth * ROW_PER_HEXAGON_WIDTH);
  const stretched = 2 * Math.round((tileWidth * MAX_TILE_STRETCH) / 2);
  return Math.max(tileWidth, Math.min(MIN_STRETCHED_HEIGHT, stretched));
}

export function isWhole({ whole, columns, rows }: Layout): boolean {
  return columns === whole.width && rows === whole.height;
}

/** The points of the first and the last row of hexagons stick out by this many pixels. */
export function overhangOf({ kind, tileHeight }: Layout): number {
  return kind === "hexagon" ? Math.ceil(tileHeight / 6) : 0;
}

export function stageHeightOf(layout: Layout): number {
  return layout.rows * layout.tileHeight + 2 * overhangOf(layout);
}

/** Keeps a window where it is while a point is well inside it, and otherwise centres it on the point. */
export function windowOn(layout: Layout, point: Point | undefined, before?: Area): Area {
  const { kind, whole, columns, rows } = layout;
  const follow = (
    wanted: number,
    start: number | undefined,
    size: number,
    first: number,
    all: number,
  ): number => {
    const margin = Math.floor(size / 8);
    const isInside = start !== undefined && wanted >= start + margin && wanted < start + size - margin;
    if (isInside) return start;
    return first + Math.max(0, Math.min(Math.floor(wanted - first - size / 2), all - size));
  };
  if (point === undefined) return before ?? { ...whole, width: columns, height: rows };
  return {
    left: follow(columnOf(kind, point), before?.left, columns, whole.left, whole.width),
    top: follow(point.y, before?.top, rows, whole.top, whole.height),
    width: columns,
    height: rows,
  };
}
