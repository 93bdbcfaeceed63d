// The debugger's picture of one step.
import { createRequire } from "node:module";
import type { Plane, Point } from "../interpreters/kit/plane.js";
import { Canvas } from "./canvas.js";
import { describePointer, describeStage, type Picture } from "./describe.js";
import { kindOf, layOut, seenArea, stageHeightOf, windowOn } from "./layout.js";
import { channelsOf } from "./palette.js";
import { linesOf, type Scene, sceneOf } from "./scene.js";
import { drawStage, MARGIN } from "./stage.js";

/** A window moves by this many tiles at a time, so that the program mostly stands still from one step to the next. */
const WINDOW_STRIDE = 8;
/** Flat colours pack well even at this quick level. */
const COMPRESSION_LEVEL = 3;

export function stillScene(plane: Plane, trail: readonly Point[], hasFailed: boolean): Scene {
  const kind = kindOf(plane);
  const layout = layOut(kind, seenArea(kind, plane.area));
  const near = (coordinate: number): number => Math.round(coordinate / WINDOW_STRIDE) * WINDOW_STRIDE;
  const pointer = plane.markers[0] ?? trail.at(-1);
  const window = windowOn(layout, pointer && { x: near(pointer.x), y: near(pointer.y) });
  return sceneOf(plane, { layout, window, trail, hasFailed });
}

/** Draws a scene as a PNG file. */
export function drawStill(scene: Scene): Picture {
  const { layout } = scene;
  const canvas = new Canvas(
    layout.columns * layout.tileWidth + 2 * MARGIN,
    stageHeightOf(layout) + 2 * MARGIN,
  );
  drawStage(canvas, scene);
  // The library is loaded for the first picture, so a worker that draws none never holds it.
  const { encode }: typeof import("fast-png") = createRequire(import.meta.url)("fast-png");
  const { width, height, pixels: data } = canvas;
  const palette = canvas.palette.colours.map(channelsOf);
  return {
    bytes: encode({ width, height, data, channels: 1, palette }, { zlib: { level: COMPRESSION_LEVEL } }),
    description: `The program, as ${describeStage(layout)}. ${describePointer(scene)}`,
    shownText: linesOf(scene).join("\n"),
  };
}
