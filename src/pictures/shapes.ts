// Every shape, letters too, is a list of polygons that becomes a mask. Lengths are in pixels, and y grows downwards.
import type { Point } from "../interpreters/kit/plane.js";
import { FULL_COVERAGE } from "./palette.js";

export type Polygon = readonly Point[];

/** How much of each pixel a shape covers, in the smallest rectangle that holds the shape. */
export interface Mask {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly coverage: Uint8Array;
}

/** Each row of pixels is measured along this many lines. */
const LINES_PER_ROW = 4;
/** A quarter of a circle looks round with this many corners, at the sizes that are drawn. */
const CORNERS_PER_QUARTER = 6;

/** Fills polygons by the non-zero rule, as a font's outlines expect. */
export function maskOf(polygons: readonly Polygon[]): Mask {
  const points = polygons.flat();
  if (points.length === 0) return { left: 0, top: 0, width: 0, height: 0, coverage: new Uint8Array() };
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.floor(Math.min(...xs)), Math.floor(Math.min(...ys))];
  const [width, height] = [Math.ceil(Math.max(...xs)) - left, Math.ceil(Math.max(...ys)) - top];
  const coverage = new Uint8Array(width * height);
  const covered = new Float64Array(width);
  for (let row = 0; row < height; row++) {
    covered.fill(0);
    for (let line = 0; line < LINES_PER_ROW; line++)
      for (const [from, to] of spansAt(polygons, top + row + (line + 0.5) / LINES_PER_ROW))
        for (let x = Math.floor(from); x < to; x++)
          covered[x - left] = (covered[x - left] ?? 0) + Math.min(to, x + 1) - Math.max(from, x);
    for (let column = 0; column < width; column++)
      coverage[row * width + column] = Math.round(((covered[column] ?? 0) * FULL_COVERAGE) / LINES_PER_ROW);
  }
  return { left, top, width, height, coverage };
}

/** Lists the parts of a level line that are inside the polygons. */
function spansAt(polygons: readonly Polygon[], y: number): [from: number, to: number][] {
  const crossings: { readonly x: number; readonly turn: number }[] = [];
  for (const polygon of polygons)
    for (const [index, from] of polygon.entries()) {
      const to = polygon[(index + 1) % polygon.length] ?? from;
      if (from.y <= y === to.y <= y) continue;
      const x = from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y);
      crossings.push({ x, turn: Math.sign(to.y - from.y) });
    }
  crossings.sort((first, second) => first.x - second.x);
  const spans: [number, number][] = [];
  let winding = 0;
  for (const [index, { x, turn }] of crossings.entries()) {
    winding += turn;
    if (winding !== 0) spans.push([x, crossings[index + 1]?.x ?? x]);
  }
  return spans;
}

function onCircle(centre: Point, radius: number, angle: number): Point {
  return { x: centre.x + radius * Math.cos(angle), y: centre.y + radius * Math.sin(angle) };
}

// The shapes below have their centre at the origin.

export function roundedBox(width: number, height: number, radius: number): Polygon {
  return [0, 1, 2, 3].flatMap((quarter) => {
    const x = (quarter === 0 || quarter === 3 ? 1 : -1) * (width / 2 - radius);
    const y = (quarter < 2 ? 1 : -1) * (height / 2 - radius);
    return Array.from({ length: CORNERS_PER_QUARTER }, (_, corner) =>
      onCircle({ x, y }, radius, ((quarter + corner / (CORNERS_PER_QUARTER - 1)) * Math.PI) / 2),
    );
  });
}

export function disc(radius: number): Polygon {
  return roundedBox(2 * radius, 2 * radius, radius);
}

/** The hexagon stands on a corner, so that hexagons fit together in rows. */
export function hexagon(width: number): Polygon {
  return Array.from({ length: 6 }, (_, corner) =>
    onCircle({ x: 0, y: 0 }, width / Math.sqrt(3), ((corner + 0.5) * Math.PI) / 3),
  );
}

/** A triangle that points along `angle`. Its base is `distance` from the origin. */
export function arrowhead(angle: number, distance: number, length: number, halfWidth: number): Polygon {
  const base = onCircle({ x: 0, y: 0 }, distance, angle);
  return [
    onCircle(base, length, angle),
    onCircle(base, halfWidth, angle + Math.PI / 2),
    onCircle(base, halfWidth, angle - Math.PI / 2),
  ];
}

/** A line with round ends, from the origin to a point. */
export function stroke(to: Point, thickness: number): Polygon {
  const angle = Math.atan2(to.y, to.x);
  const cap = (centre: Point, firstAngle: number): Point[] =>
    Array.from({ length: CORNERS_PER_QUARTER }, (_, corner) =>
      onCircle(centre, thickness / 2, firstAngle + (corner * Math.PI) / (CORNERS_PER_QUARTER - 1)),
    );
  return [...cap(to, angle - Math.PI / 2), ...cap({ x: 0, y: 0 }, angle + Math.PI / 2)];
}
