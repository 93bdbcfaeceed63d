import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Point } from "../interpreters/kit/plane.js";
import type { Polygon } from "./shapes.js";

/** Despite its name, this file also has Greek, Cyrillic, arrows and the characters that draw boxes. */
const FONT_FILE = "@fontsource/dejavu-mono/files/dejavu-mono-latin-700-normal.woff";
/** Every character is this wide, as a part of the font's size. */
export const ADVANCE_PER_SIZE = 0.602;
/** The middle of a digit is this far above the baseline, as a part of the font's size. */
const MIDDLE_PER_SIZE = 0.35;
/** A curve is drawn as this many straight lines. */
const LINES_PER_CURVE = 4;

/** The part of opentype.js that is used. Its published types would bring a browser's globals into the whole source. */
interface Font {
  charToGlyph(character: string): {
    getPath(x: number, y: number, size: number): { readonly commands: readonly PathCommand[] };
  };
}

/** A TrueType font has only moves, straight lines and quadratic curves. */
type PathCommand =
  | ({ readonly type: "M" | "L" } & Point)
  | ({ readonly type: "Q"; readonly x1: number; readonly y1: number } & Point)
  | { readonly type: "Z" };

/** The font takes megabytes, so it is loaded for the first character that is drawn. */
let font: Font | undefined;

function loadFont(): Font {
  const require = createRequire(import.meta.url);
  const { parse }: { parse(file: ArrayBuffer, options: { lowMemory: true }): Font } = require("opentype.js");
  return parse(new Uint8Array(readFileSync(require.resolve(FONT_FILE))).buffer, { lowMemory: true });
}

/** Gives a character's outline, with its middle at the origin. A character that the font lacks is a hollow box. */
export function outlineOf(character: string, size: number): Polygon[] {
  font ??= loadFont();
  const path = font
    .charToGlyph(character)
    .getPath((-ADVANCE_PER_SIZE * size) / 2, MIDDLE_PER_SIZE * size, size);
  const polygons: Point[][] = [];
  for (const command of path.commands) {
    if (command.type === "M") polygons.push([]);
    const polygon = polygons.at(-1) ?? [];
    polygon.push(...pointsOf(command, polygon.at(-1)));
  }
  return polygons;
}

function pointsOf(command: PathCommand, from: Point | undefined): Point[] {
  if (command.type === "Z") return [];
  if (command.type !== "Q" || from === undefined) return [command];
  return Array.from({ length: LINES_PER_CURVE }, (_, line) => {
    const part = (line + 1) / LINES_PER_CURVE;
    const between = (start: number, control: number, end: number): number =>
      (1 - part) ** 2 * start + 2 * (1 - part) * part * control + part ** 2 * end;
    return { x: between(from.x, command.x1, command.x), y: between(from.y, command.y1, command.y) };
  });
}
