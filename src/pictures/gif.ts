// A GIF is a header, frames and one last byte, so separate slices can each write a part of it.
import { createRequire } from "node:module";
import type { GifWriter } from "omggif";
import type { Area } from "../interpreters/kit/plane.js";
import type { Canvas } from "./canvas.js";
import { UNCHANGED } from "./palette.js";

/** A GIF's header and palette, or a frame's header, fit in this many bytes. */
const HEADER_BYTES = 1024;
/** Each pixel takes at most one code of 12 bits. */
const MAX_BYTES_PER_PIXEL = 2;
/** A frame with this disposal stays, and the next is drawn over it. */
const KEEP_FRAME = 1;
const LOOP_FOREVER = 0;
const MS_PER_DELAY_UNIT = 10;

/** Encodes what is on a canvas, frame after frame. Each frame holds only the pixels that changed. */
export class GifEncoder {
  readonly header: Uint8Array;
  private readonly buffer: Uint8Array;
  private readonly writer: GifWriter;
  private readonly shown: Uint8Array;

  constructor(private readonly canvas: Canvas) {
    const { width, height, pixels, palette } = canvas;
    const { GifWriter }: typeof import("omggif") = createRequire(import.meta.url)("omggif");
    this.buffer = new Uint8Array(HEADER_BYTES + MAX_BYTES_PER_PIXEL * pixels.length);
    this.writer = new GifWriter(this.buffer, width, height, {
      palette: [...palette.colours],
      loop: LOOP_FOREVER,
    });
    this.header = this.takeWritten();
    this.shown = new Uint8Array(pixels.length).fill(UNCHANGED);
  }

  /** Says that an earlier part of the file ends with what is on the canvas. */
  resume(): void {
    this.shown.set(this.canvas.pixels);
  }

  frame(durationMs: number): Uint8Array {
    const { pixels, width: canvasWidth } = this.canvas;
    const { left, top, width, height } = this.changedArea();
    const changes = new Uint8Array(width * height);
    for (let row = 0; row < height; row++)
      for (let column = 0; column < width; column++) {
        const index = (top + row) * canvasWidth + left + column;
        changes[row * width + column] =
          pixels[index] === this.shown[index] ? UNCHANGED : (pixels[index] ?? 0);
      }
    const options = { delay: durationMs / MS_PER_DELAY_UNIT, disposal: KEEP_FRAME, transparent: UNCHANGED };
    // The library's types ask for an array, but it only reads by index.
    this.writer.addFrame(left, top, width, height, changes as unknown as number[], options);
    this.resume();
    return this.takeWritten();
  }

  end(): Uint8Array {
    this.writer.end();
    return this.takeWritten();
  }

  /** A frame has at least one pixel, even if nothing changed. */
  private changedArea(): Area {
    const { pixels, width, height } = this.canvas;
    let [left, top, right, bottom] = [width, height, 0, 0];
    for (let y = 0; y < height; y++)
      for (let x = 0, index = y * width; x < width; x++, index++) {
        if (pixels[index] === this.shown[index]) continue;
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = y;
      }
    if (top === height) return { left: 0, top: 0, width: 1, height: 1 };
    return { left, top, width: right - left + 1, height: bottom - top + 1 };
  }

  private takeWritten(): Uint8Array {
    const written = this.buffer.slice(0, this.writer.getOutputBufferPosition());
    this.writer.setOutputBufferPosition(0);
    return written;
  }
}
