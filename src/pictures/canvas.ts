import type { Area, Point } from "../interpreters/kit/plane.js";
import { outlineOf } from "./font.js";
import { COLOURS, FULL_COVERAGE, Palette } from "./palette.js";
import { type Mask, maskOf, type Polygon } from "./shapes.js";

/** A program can show ever new characters, so only this many masks are kept. */
const MAX_KEPT_MASKS = 2048;

/** A picture with one ink for each pixel. Positions are whole pixels, and what falls outside is cut off. */
export class Canvas {
  readonly palette = new Palette();
  readonly pixels: Uint8Array;
  private readonly masks = new Map<string, Mask>();

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8Array(width * height);
    this.clear();
  }

  clear(): void {
    this.pixels.fill(this.palette.inkOf(COLOURS.page));
  }

  /** The rectangle must lie on the canvas. */
  fill({ left, top, width, height }: Area, colour: number): void {
    const { pixels } = this;
    const ink = this.palette.inkOf(colour);
    for (let y = top; y < top + height; y++)
      for (let index = y * this.width + left, end = index + width; index < end; index++) pixels[index] = ink;
  }

  /** Draws a shape. A later shape with the same `key` must be the same, since its mask is used again. */
  draw(key: string, shape: () => readonly Polygon[], at: Point, colour: number, opacity = 1): void {
    const mask = this.masks.get(key) ?? maskOf(shape());
    if (this.masks.size < MAX_KEPT_MASKS) this.masks.set(key, mask);
    const { pixels, palette } = this;
    const ink = palette.inkOf(colour);
    const [left, top] = [at.x + mask.left, at.y + mask.top];
    const [firstColumn, endColumn] = [Math.max(0, -left), Math.min(mask.width, this.width - left)];
    for (let row = Math.max(0, -top); row < Math.min(mask.height, this.height - top); row++)
      for (let column = firstColumn; column < endColumn; column++) {
        const coverage = Math.round((mask.coverage[row * mask.width + column] ?? 0) * opacity);
        if (coverage === 0) continue;
        const index = (top + row) * this.width + left + column;
        pixels[index] = coverage === FULL_COVERAGE ? ink : palette.blend(pixels[index] ?? 0, ink, coverage);
      }
  }

  /** Draws a character with its middle at a point. */
  write(character: string, size: number, at: Point, colour: number): void {
    if (character === " ") return;
    this.draw(`${size}:${character}`, () => outlineOf(character, size), at, colour);
  }
}
