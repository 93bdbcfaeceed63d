import {
  type Area,
  MAX_VIA_POINTS,
  type Marker,
  type Plane,
  type Point,
  type Tile,
} from "../interpreters/kit/plane.js";
import { columnOf, type Layout } from "./layout.js";

/** Hexagony has six pointers. Many more would hide the program. */
const MAX_MARKERS = 8;

/** The tiles that are in view, copied from a plane. A scene's size is bounded by the stage's, whatever the program. */
export interface Scene {
  readonly layout: Layout;
  readonly window: Area;
  readonly rows: readonly SceneRow[];
  readonly markers: readonly Marker[];
  /** Where the pointer has just been, with the latest point last. */
  readonly trail: readonly Point[];
  readonly hasFailed: boolean;
}

/** A row's tiles start at its own point. */
export interface SceneRow extends Point {
  readonly tiles: readonly (Tile | undefined)[];
}

export function sceneOf(plane: Plane, parts: Omit<Scene, "rows" | "markers">): Scene {
  const { layout, window } = parts;
  const rows = Array.from({ length: window.height }, (_, row) => {
    const y = window.top + row;
    const shift = columnOf(layout.kind, { x: 0, y });
    const x = Math.ceil(window.left - shift);
    const length = Math.floor(window.left + window.width - shift) - x;
    return { x, y, tiles: Array.from({ length }, (_, column) => plane.tileAt(x + column, y)) };
  });
  return { ...parts, rows, markers: plane.markers.slice(0, MAX_MARKERS) };
}

/** Lists the points that the next step adds to the trail. */
export function wayFrom({ markers: [marker] }: Plane): Point[] {
  if (marker === undefined) return [];
  return [{ x: marker.x, y: marker.y }, ...(marker.via?.slice(0, MAX_VIA_POINTS) ?? [])];
}

/** Gives the rows as text, which is what a server's filter can read of a picture. */
export function linesOf({ layout, rows }: Scene): string[] {
  if (layout.kind === "colour") return [];
  return rows.map(({ tiles }) =>
    tiles
      .map((tile) => (tile !== undefined && "character" in tile ? tile.character : ""))
      .join("")
      .trim(),
  );
}
