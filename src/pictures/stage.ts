// Draws a scene of any language: its tiles, the pointer's trail, and the pointers.
import type { Marker, Point, Tile } from "../interpreters/kit/plane.js";
import type { Canvas } from "./canvas.js";
import { ADVANCE_PER_SIZE } from "./font.js";
import { columnOf, overhangOf, stageHeightOf } from "./layout.js";
import { COLOURS, mix, ROLE_COLOURS } from "./palette.js";
import type { Scene } from "./scene.js";
import { arrowhead, disc, hexagon, type Polygon, roundedBox, stroke } from "./shapes.js";

/** The room around a stage, in pixels. A pointer's arrow at the edge reaches into it. */
export const MARGIN = 16;
/** How much of the pointer's colour the latest tile of the trail has. Older tiles have less. */
const MAX_TRAIL_TINT = 0.42;
/** With few shades, few tiles change from one frame to the next, which keeps a GIF small. */
const TRAIL_SHADES = 4;
/** A pointer on a tiny codel is still drawn with this radius, in pixels. */
const MIN_POINTER_RADIUS = 10;
/** A line is drawn in pieces of up to this many pixels, since the mask of a long slanted one is as large as the stage. */
const MAX_PIECE_LENGTH = 40;
const BLACK = 0x000000;

/** Names a tile, for a set of tiles. */
export function keyOf({ x, y }: Point): string {
  return `${x},${y}`;
}

/** Draws the stage across the top of a canvas. `visited` holds the keys of the tiles that the pointer has been on. */
export function drawStage(canvas: Canvas, scene: Scene, visited: ReadonlySet<string> = new Set()): void {
  const stage = new Stage(canvas, scene);
  if (scene.layout.kind === "colour") stage.drawColours();
  else stage.drawCharacters(visited);
}

/** Gives a point of a trail its shade, from 1 for the oldest points to `TRAIL_SHADES` for the latest. */
function shadeOf(index: number, count: number): number {
  return Math.ceil((TRAIL_SHADES * (index + 1)) / count);
}

function piecesOf(from: Point, to: Point): [start: Point, step: Point][] {
  const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / MAX_PIECE_LENGTH);
  const along = (part: number): Point => ({
    x: Math.round(from.x + (to.x - from.x) * part),
    y: Math.round(from.y + (to.y - from.y) * part),
  });
  return Array.from({ length: count }, (_, piece) => {
    const [start, end] = [along(piece / count), along((piece + 1) / count)];
    return [start, { x: end.x - start.x, y: end.y - start.y }];
  });
}

class Stage {
  private readonly left: number;
  private readonly pointerColour: number;

  constructor(
    private readonly canvas: Canvas,
    private readonly scene: Scene,
  ) {
    this.left = Math.floor((canvas.width - scene.layout.columns * scene.layout.tileWidth) / 2);
    this.pointerColour = scene.hasFailed ? COLOURS.failed : COLOURS.pointer;
  }

  /** Any colour may lie under the trail and the pointer, so both have a black edge. */
  drawColours(): void {
    const { canvas, scene } = this;
    const { layout, trail, markers } = scene;
    const { tileWidth: size } = layout;
    // The frame shows where black tiles end and the page begins.
    const [width, height] = [layout.columns * size + 4, stageHeightOf(layout) + 4];
    canvas.fill({ left: this.left - 2, top: MARGIN - 2, width, height }, ROLE_COLOURS.wall);
    for (const [row, { tiles }] of scene.rows.entries())
      for (const [column, tile] of tiles.entries()) {
        const area = { left: this.left + column * size, top: MARGIN + row * size, width: size, height: size };
        canvas.fill(area, tile !== undefined && "colour" in tile ? tile.colour : COLOURS.page);
      }
    const radius = Math.max(MIN_POINTER_RADIUS, Math.round(size * 0.36));
    const way = [...trail, ...markers.slice(0, 1)];
    const thicknessAt = (shade: number): number => Math.ceil((radius * 0.55 * shade) / TRAIL_SHADES);
    this.drawLine(way, BLACK, (shade) => thicknessAt(shade) + 3);
    this.drawLine(way, COLOURS.pointer, thicknessAt);
    for (const marker of markers.filter((each) => this.isInView(each))) {
      const at = this.centreOf(marker);
      canvas.draw("rim", () => [disc(radius + 2)], at, BLACK);
      canvas.draw("disc", () => [disc(radius)], at, this.pointerColour);
      const angle = this.angleOf(marker);
      const arrow = (): Polygon[] => [arrowhead(angle, -radius * 0.4, radius * 1.15, radius * 0.55)];
      canvas.draw(`arrow ${angle}`, arrow, at, BLACK);
    }
  }

  drawCharacters(visited: ReadonlySet<string>): void {
    const { canvas, scene } = this;
    const { tileWidth, tileHeight, kind } = scene.layout;
    const [active, ...resting] = scene.markers;
    const grounds = new Map<string, number>(
      scene.trail.map((point, index) => [
        keyOf(point),
        mix(
          COLOURS.visited,
          COLOURS.pointer,
          (MAX_TRAIL_TINT * shadeOf(index, scene.trail.length)) / TRAIL_SHADES,
        ),
      ]),
    );
    if (active !== undefined) grounds.set(keyOf(active), this.pointerColour);
    const gap = Math.ceil(tileWidth / 16);
    const outline = (): Polygon[] => [
      kind === "hexagon"
        ? hexagon(tileWidth - gap)
        : roundedBox(tileWidth - gap, tileHeight - gap, tileWidth / 7),
    ];
    const fontSize = Math.floor(Math.min(tileHeight * 0.72, (tileWidth - gap) / ADVANCE_PER_SIZE));
    this.forEachTile((tile, point) => {
      if (!("character" in tile)) return;
      const [key, at] = [keyOf(point), this.centreOf(point)];
      const plain = tile.role === "wall" ? undefined : visited.has(key) ? COLOURS.visited : COLOURS.tile;
      const ground = grounds.get(key) ?? plain;
      if (ground !== undefined) canvas.draw("tile", outline, at, ground);
      canvas.write(
        tile.character,
        fontSize,
        at,
        ground === this.pointerColour ? COLOURS.page : ROLE_COLOURS[tile.role],
      );
    });
    for (const marker of resting) this.drawArrow(marker, "resting");
    if (active !== undefined) this.drawArrow(active, "active");
  }

  private forEachTile(visit: (tile: Tile, point: Point) => void): void {
    for (const { x, y, tiles } of this.scene.rows)
      for (const [column, tile] of tiles.entries()) if (tile !== undefined) visit(tile, { x: x + column, y });
  }

  /** The active arrow sticks out of its tile, and a resting one lies just inside the edge. Neither hides a character. */
  private drawArrow(marker: Marker, state: "active" | "resting"): void {
    if (!this.isInView(marker) || (marker.dx === 0 && marker.dy === 0)) return;
    const { tileWidth, tileHeight, kind } = this.scene.layout;
    const angle = this.angleOf(marker);
    // A slanted arrow has further to go to the edge of a square tile.
    const across = Math.min(tileWidth / Math.abs(Math.cos(angle)), tileHeight / Math.abs(Math.sin(angle)));
    const edge = (kind === "hexagon" ? tileWidth : across) * 0.45;
    const length = Math.min(MARGIN, Math.max(5, tileWidth * (state === "active" ? 0.28 : 0.16)));
    const arrow = (): Polygon[] => [
      arrowhead(angle, state === "active" ? edge : edge - length, length, length * 0.8),
    ];
    const colour = state === "active" ? this.pointerColour : COLOURS.quiet;
    this.canvas.draw(`${state} arrow ${angle}`, arrow, this.centreOf(marker), colour);
  }

  private drawLine(points: readonly Point[], colour: number, thicknessAt: (shade: number) => number): void {
    for (const [index, end] of points.slice(1).entries()) {
      const start = points[index] ?? end;
      if (!this.isInView(start) && !this.isInView(end)) continue;
      const [from, to] = [this.centreOf(this.keptInView(start)), this.centreOf(this.keptInView(end))];
      const thickness = thicknessAt(shadeOf(index, points.length - 1));
      for (const [at, step] of piecesOf(from, to))
        this.canvas.draw(`line ${keyOf(step)} ${thickness}`, () => [stroke(step, thickness)], at, colour);
    }
  }

  private keptInView({ x, y }: Point): Point {
    const { left, top, width, height } = this.scene.window;
    return {
      x: Math.max(left, Math.min(x, left + width - 1)),
      y: Math.max(top, Math.min(y, top + height - 1)),
    };
  }

  private isInView(point: Point): boolean {
    const { layout, window } = this.scene;
    const [column, row] = [columnOf(layout.kind, point) - window.left, point.y - window.top];
    return column >= 0 && column <= window.width - 1 && row >= 0 && row < window.height;
  }

  private centreOf(point: Point): Point {
    const { layout, window } = this.scene;
    return {
      x: this.left + Math.floor((columnOf(layout.kind, point) - window.left + 0.5) * layout.tileWidth),
      y: MARGIN + overhangOf(layout) + Math.floor((point.y - window.top + 0.5) * layout.tileHeight),
    };
  }

  private angleOf({ dx, dy }: Marker): number {
    const { kind, tileWidth, tileHeight } = this.scene.layout;
    return Math.atan2(dy * tileHeight, columnOf(kind, { x: dx, y: dy }) * tileWidth);
  }
}
