import { type Fault, syntaxFault } from "../../kit/diagnostic.js";
import { type Colour, hexOf, nameOf, RGB, WHITE } from "../colours.js";

/** A colour profile or a lossy copy moves a channel by about this much, and nobody picks such a colour on purpose. */
const NEAR_MISS = 16;

/** A picture whose header has been read. None of its pixels has been inflated yet. */
export interface PictureFile {
  readonly width: number;
  readonly height: number;
  /** What `paint` needs beside the canvas. */
  readonly decodingBytes: number;
  paint(canvas: Canvas): void;
}

/** A pixel that does not count as what it looks like. */
export interface Doubt {
  readonly x: number;
  readonly y: number;
  readonly message: string;
  readonly hint: string;
}

/** The Piet colour of each pixel of a picture. */
export class Canvas {
  readonly colours: Uint8Array;
  /** Only the first doubt is kept. */
  doubt: Doubt | undefined;
  private lastRgb = -1;
  private lastColour: Colour = WHITE;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.colours = new Uint8Array(width * height);
  }

  put(x: number, y: number, rgb: number, isTransparent: boolean): void {
    if (rgb !== this.lastRgb) {
      const colour = RGB.indexOf(rgb);
      if (colour < 0) this.doubt ??= doubtOfNearMiss(x, y, rgb);
      this.lastRgb = rgb;
      this.lastColour = colour < 0 ? WHITE : colour;
    }
    if (isTransparent && this.lastColour !== WHITE) this.doubt ??= doubtOfTransparency(x, y, this.lastColour);
    this.colours[y * this.width + x] = this.lastColour;
  }
}

function doubtOfNearMiss(x: number, y: number, rgb: number): Doubt | undefined {
  const meant = (nearestLevel(rgb >> 16) << 16) | (nearestLevel(rgb >> 8) << 8) | nearestLevel(rgb);
  const colour = RGB.indexOf(meant);
  if (colour < 0 || colour === WHITE) return undefined;
  const message = `The colour ${hexOf(rgb)} is not one of Piet's twenty, so it counts as white.`;
  return { x, y, message, hint: `Did you mean ${nameOf(colour)}, which is ${hexOf(meant)}?` };
}

/** Moves the low eight bits to one of the three levels that Piet's colours use, if they are near it. */
function nearestLevel(bits: number): number {
  const channel = bits & 0xff;
  if (channel <= NEAR_MISS) return 0;
  if (channel >= 0xff - NEAR_MISS) return 0xff;
  return Math.abs(channel - 0xc0) <= NEAR_MISS ? 0xc0 : channel;
}

function doubtOfTransparency(x: number, y: number, colour: Colour): Doubt {
  const message = `A transparent pixel counts as the colour that is stored for it, which is ${nameOf(colour)} here.`;
  return { x, y, message, hint: "Paint it white if the pointer should slide through it." };
}

export function damaged(format: string, reason: string): Fault {
  return syntaxFault(`This ${format} is damaged: ${reason}.`, undefined, "Save the picture again.");
}

/** A library throws whatever it likes at a bad file, so any error inside `decode` means that the file is damaged. */
export function unlessDamaged<Result>(format: string, decode: () => Result): Result {
  try {
    return decode();
  } catch {
    throw damaged(format, "it is cut short, or some of its bytes have changed");
  }
}
