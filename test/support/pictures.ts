import { decode } from "fast-png";
import { GifReader } from "omggif";
import { computeAnimation } from "../../src/animations/compute-animation.js";
import { bytesOfSource } from "../../src/interpreters/kit/source-bytes.js";
import { readLimits } from "../../src/settings/limits.js";

/** Animates a program as a worker does, in slices of `sliceMs`. Without `input`, the program waits for some. */
export function animate(languageId, source, { input, seed = 0, sliceMs = 1e9, limits } = {}) {
  const request = {
    languageId,
    source: bytesOfSource(source),
    seed,
    limits: { ...readLimits({}), maxSteps: 1e9, maxCpuMs: 1e9, ...limits },
    input: Buffer.from(input ?? ""),
    hasInputEnded: input !== undefined,
    cpuMs: 0,
    sliceMs,
  };
  const planned = computeAnimation({ ...request, plan: null, progress: null });
  if (planned.kind !== "planned") return planned;
  const plan = JSON.parse(JSON.stringify(planned.plan));
  const parts = [];
  do {
    const part = computeAnimation({ ...request, plan, progress: parts.at(-1)?.progress ?? null });
    if (part.kind !== "drawn") return part;
    parts.push(part);
  } while (parts.at(-1).description === undefined);
  return {
    plan,
    gif: Buffer.concat(parts.map(({ bytes }) => bytes)),
    description: parts.at(-1).description,
    shownLines: parts.flatMap(({ shownTexts }) => shownTexts),
    sliceCount: parts.length,
  };
}

export const frameCountOf = (gif) => new GifReader(gif).numFrames();

function pictureOf(width, height, colourAtIndex) {
  return {
    width,
    height,
    colourAt: (x, y) => colourAtIndex(y * width + x),
    /** Gives the middle of all pixels of one colour, or undefined if there are none. */
    middleOf(colour, maxY = height) {
      const found = Array.from({ length: width * maxY }, (_, index) => index).filter(
        (index) => colourAtIndex(index) === colour,
      );
      const mean = (part) => found.reduce((sum, index) => sum + part(index), 0) / found.length;
      return found.length === 0
        ? undefined
        : { x: mean((index) => index % width), y: mean((index) => index / width) };
    },
  };
}

/** Decodes a GIF as a viewer shows it at one frame. */
export function gifFrame(gif, frame = frameCountOf(gif) - 1) {
  const reader = new GifReader(gif);
  const rgba = Buffer.alloc(4 * reader.width * reader.height);
  for (let index = 0; index <= frame; index++) reader.decodeAndBlitFrameRGBA(index, rgba);
  return pictureOf(reader.width, reader.height, (index) => rgba.readUIntBE(4 * index, 3));
}

export function pngPicture(png) {
  const { width, height, data, palette } = decode(png);
  const colours = palette.map(([red, green, blue]) => (red << 16) | (green << 8) | blue);
  return pictureOf(width, height, (index) => colours[data[index]]);
}
