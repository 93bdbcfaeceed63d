import { type Frame, GifReader } from "omggif";
import { type Canvas, damaged, type PictureFile, unlessDamaged } from "./canvas.js";

const RGBA_BYTES = 4;
/** The library holds each pixel as an index and as a colour. */
const BYTES_PER_PIXEL = 1 + RGBA_BYTES;
const MAX_CODE_BITS = 12;
const MAX_CODES = 2 ** MAX_CODE_BITS;
/** Some encoders write a little more than the frame, which other decoders forgive. */
const MAX_SPARE_PIXELS = MAX_CODES;
/** An interlaced frame stores its rows in four passes. */
const INTERLACED_PASSES = [
  { top: 0, dy: 8 },
  { top: 4, dy: 8 },
  { top: 2, dy: 4 },
  { top: 1, dy: 2 },
];

/** The picture is the first frame, whatever size the file gives for its screen. */
export class GifFile implements PictureFile {
  readonly width: number;
  readonly height: number;
  readonly decodingBytes: number;
  private readonly reader: GifReader;
  private readonly frame: Frame;

  constructor(private readonly bytes: Uint8Array) {
    this.reader = unlessDamaged("GIF", () => new GifReader(bytes));
    if (this.reader.numFrames() === 0) throw damaged("GIF", "it has no frame");
    this.frame = this.reader.frameInfo(0);
    if (this.frame.palette_offset === null) throw damaged("GIF", "it has no palette");
    this.width = this.frame.width;
    this.height = this.frame.height;
    this.decodingBytes = BYTES_PER_PIXEL * this.width * this.height;
  }

  paint(canvas: Canvas): void {
    const { width, height, frame } = this;
    const passes = frame.interlaced ? INTERLACED_PASSES : [{ top: 0, dy: 1 }];
    const transparentRgb = this.transparentRgb();
    const pixels = this.decodePixels();
    let offset = 0;
    for (const { top, dy } of passes) {
      for (let y = top; y < height; y += dy) {
        for (let x = 0; x < width; x++, offset += RGBA_BYTES) {
          const isTransparent = pixels[offset + 3] === 0;
          canvas.put(x, y, isTransparent ? transparentRgb : rgbAt(pixels, offset), isTransparent);
        }
      }
    }
  }

  private transparentRgb(): number {
    const { palette_offset: paletteOffset, transparent_index: index } = this.frame;
    return rgbAt(this.bytes, (paletteOffset ?? 0) + 3 * (index ?? 0));
  }

  /**
   * Gives the pixels in their stored order. The library misplaces the rows of a short interlaced frame, and of one
   * that is wider than its screen, so it is told that the frame is one long row.
   */
  private decodePixels(): Uint8Array {
    const wantedCount = this.width * this.height;
    const count = countPixels(this.bytes, this.frame.data_offset, wantedCount + MAX_SPARE_PIXELS);
    if (count < wantedCount) throw damaged("GIF", "some of its pixels are missing");
    Object.assign(this.frame, { x: 0, y: 0, width: count, height: 1, interlaced: false });
    const pixels = new Uint8Array(RGBA_BYTES * count);
    this.reader.decodeAndBlitFrameRGBA(0, pixels);
    return pixels;
  }
}

function rgbAt(bytes: Uint8Array, offset: number): number {
  return ((bytes[offset] ?? 0) << 16) | ((bytes[offset + 1] ?? 0) << 8) | (bytes[offset + 2] ?? 0);
}

/**
 * Counts the pixels in a frame's LZW codes without inflating them. The library trusts its input: a code that is used
 * before it is defined can make it loop for ever, and a wrong count makes it write to the console.
 */
function countPixels(bytes: Uint8Array, start: number, maxCount: number): number {
  const pixelBits = bytes[start] ?? 0;
  if (pixelBits < 1 || pixelBits > 8) throw damaged("GIF", "its pixels cannot be unpacked");
  const clear = 1 << pixelBits;
  const readCode = codeReader(bytes, start + 1);
  const lengths = new Uint16Array(MAX_CODES).fill(1, 0, clear);
  let [count, codeCount, codeBits, lastLength] = [0, clear + 2, pixelBits + 1, 0];
  for (;;) {
    const code = readCode(codeBits);
    if (code === undefined || code === clear + 1) return count;
    if (code === clear) {
      [codeCount, codeBits, lastLength] = [clear + 2, pixelBits + 1, 0];
      continue;
    }
    if (lastLength > 0 && codeCount < MAX_CODES) {
      lengths[codeCount++] = lastLength + 1;
      if (codeCount >= 1 << codeBits && codeBits < MAX_CODE_BITS) codeBits++;
    }
    if (code >= codeCount) throw damaged("GIF", "its pixels cannot be unpacked");
    lastLength = lengths[code] ?? 0;
    count += lastLength;
    if (count > maxCount) throw damaged("GIF", "it holds more pixels than its header says");
  }
}

/** The codes are packed low bit first, in blocks that each start with their length. An empty block ends them. */
function codeReader(bytes: Uint8Array, start: number): (bitCount: number) => number | undefined {
  let [position, blockEnd, bits, heldCount] = [start, start, 0, 0];
  return (bitCount) => {
    for (; heldCount < bitCount; heldCount += 8) {
      if (position === blockEnd) {
        if (!bytes[position]) return undefined;
        blockEnd += 1 + (bytes[position++] ?? 0);
      }
      bits |= (bytes[position++] ?? 0) << heldCount;
    }
    const code = bits & ((1 << bitCount) - 1);
    bits >>= bitCount;
    heldCount -= bitCount;
    return code;
  };
}
