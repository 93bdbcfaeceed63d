import { syntaxFault } from "../kit/diagnostic.js";
import { counted } from "../kit/text.js";
import type { Canvas } from "./picture/canvas.js";

/** A program's squares of colour, row by row. A codel is known by its index in `colours`. */
export interface Codels {
  readonly width: number;
  readonly height: number;
  readonly colours: Uint8Array;
  /** The length of a codel's side in the picture. */
  readonly sidePixels: number;
}

/** A codel has the colour of its top left pixel. */
export function codelsOf(canvas: Canvas, sidePixels: number = findSidePixels(canvas)): Codels {
  const [width, height] = [canvas.width / sidePixels, canvas.height / sidePixels];
  if (!Number.isInteger(width) || !Number.isInteger(height)) {
    const message = `Codels of ${counted(sidePixels, "pixel")} do not fit a picture of ${canvas.width} by ${canvas.height}.`;
    const hint = `The codel size must divide both sides. If none is given, it is taken to be ${findSidePixels(canvas)}.`;
    throw syntaxFault(message, undefined, hint);
  }
  if (sidePixels === 1) return { width, height, colours: canvas.colours, sidePixels };
  const colours = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      colours[y * width + x] = canvas.colours[(y * canvas.width + x) * sidePixels] ?? 0;
  }
  return { width, height, colours, sidePixels };
}

/** Gives the greatest common divisor of all the runs of one colour, across and down. */
function findSidePixels({ width, height, colours }: Canvas): number {
  let side = commonDivisor(width, height);
  for (let y = 0, index = 0; y < height && side > 1; y++) {
    for (let x = 0; x < width; x++, index++) {
      if (x > 0 && colours[index] !== colours[index - 1]) side = commonDivisor(x, side);
      if (y > 0 && colours[index] !== colours[index - width]) side = commonDivisor(y, side);
    }
  }
  return side;
}

function commonDivisor(first: number, second: number): number {
  let [larger, smaller] = [first, second];
  while (smaller > 0) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}
