import { type DecodedPng, decode } from "fast-png";
import { Unzlib, zlibSync } from "fflate";
import { type Canvas, damaged, type PictureFile, unlessDamaged } from "./canvas.js";

const SIGNATURE_BYTES = 8;
/** A chunk has its length and its type before its data, and a checksum after. */
const CHUNK_HEAD_BYTES = 8;
const CHECKSUM_BYTES = 4;
const HEADER_BYTES = 13;
const END_CHUNK = [0, 0, 0, 0, 0x49, 0x45, 0x4e, 0x44, 0xae, 0x42, 0x60, 0x82];
/** Deflate packs at most 1,032 bytes into one, so a piece of this size inflates to a quarter of a MiB or less. */
const INFLATED_PIECE_BYTES = 256;
/** Some encoders write a little more than the rows, which other decoders forgive. */
const MAX_SPARE_BYTES = 2 ** 16;
/** The library holds the rows in pieces, then whole, and then unfiltered. */
const COPIES_OF_ROWS = 3;

const GREY = 0;
const INDEXED = 3;
/** The channels and the bit depths of each colour type. */
const COLOUR_TYPES: Readonly<Record<number, { channels: number; depths: readonly number[] }>> = {
  [GREY]: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

/** A pass holds the pixels from (left, top) on, at steps of (dx, dy). */
type Pass = readonly [left: number, top: number, dx: number, dy: number];
const WHOLE: Pass = [0, 0, 1, 1];
const ADAM7: readonly Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Chunk {
  readonly type: string;
  readonly whole: Uint8Array;
  readonly data: Uint8Array;
}

/**
 * The library inflates whatever it is given, without a bound. It therefore gets only the header and the pixels, and
 * only after those have been seen to inflate to the size that the header promises.
 */
export class PngFile implements PictureFile {
  readonly width: number;
  readonly height: number;
  readonly decodingBytes: number;
  private readonly signature: Uint8Array;
  private readonly header: Chunk;
  private readonly pixelChunks: readonly Chunk[];
  private readonly palette: Uint8Array | undefined;
  private readonly transparency: Uint8Array | undefined;
  private readonly depth: number;
  private readonly colourType: number;
  private readonly channels: number;
  private readonly isInterlaced: boolean;
  private readonly rowsBytes: number;

  constructor(bytes: Uint8Array) {
    const [header, ...chunks] = readChunks(bytes);
    if (header?.type !== "IHDR" || header.data.length !== HEADER_BYTES)
      throw damaged("PNG", "it has no header");
    this.signature = bytes.subarray(0, SIGNATURE_BYTES);
    this.header = header;
    this.pixelChunks = chunks.filter(({ type }) => type === "IDAT");
    this.palette = chunks.find(({ type }) => type === "PLTE")?.data;
    this.transparency = chunks.find(({ type }) => type === "tRNS")?.data;
    const fields = viewOf(header.data);
    this.width = fields.getUint32(0);
    this.height = fields.getUint32(4);
    this.depth = fields.getUint8(8);
    this.colourType = fields.getUint8(9);
    this.isInterlaced = fields.getUint8(12) !== 0;
    const layout = COLOUR_TYPES[this.colourType];
    if (!layout?.depths.includes(this.depth)) throw damaged("PNG", "its header names no known kind of pixel");
    this.channels = layout.channels;
    const passes = this.isInterlaced ? ADAM7 : [WHOLE];
    this.rowsBytes = passes.reduce((sum, pass) => sum + this.measure(pass).bytes, 0);
    this.decodingBytes = COPIES_OF_ROWS * this.rowsBytes;
  }

  paint(canvas: Canvas): void {
    if (this.isInterlaced && this.depth < 8) this.paintByPasses(canvas);
    else {
      this.inflate(() => undefined);
      const chunks = [this.header, ...this.pixelChunks].map(({ whole }) => whole);
      this.paintPass(canvas, this.decode(chunks, true), WHOLE);
    }
  }

  /** The library misreads interlaced pixels that are smaller than a byte, so it gets each pass as a plain picture. */
  private paintByPasses(canvas: Canvas): void {
    const pieces: Uint8Array[] = [];
    this.inflate((piece) => pieces.push(piece));
    let rows = join(pieces);
    for (const pass of ADAM7) {
      const { width, height, bytes } = this.measure(pass);
      if (bytes === 0) continue;
      const header = this.header.data.slice();
      viewOf(header).setUint32(0, width);
      viewOf(header).setUint32(4, height);
      viewOf(header).setUint8(12, 0);
      const pixels = zlibSync(rows.subarray(0, bytes), { level: 0 });
      this.paintPass(canvas, this.decode([chunkOf("IHDR", header), chunkOf("IDAT", pixels)], false), pass);
      rows = rows.subarray(bytes);
    }
  }

  private measure([left, top, dx, dy]: Pass): { width: number; height: number; bytes: number } {
    const [width, height] = [Math.ceil((this.width - left) / dx), Math.ceil((this.height - top) / dy)];
    // Each row starts with a byte that names its filter.
    const rowBytes = 1 + Math.ceil((width * this.channels * this.depth) / 8);
    return { width, height, bytes: width > 0 && height > 0 ? height * rowBytes : 0 };
  }

  private inflate(take: (piece: Uint8Array) => void): void {
    const packed = join(this.pixelChunks.map(({ data }) => data));
    let inflatedBytes = 0;
    const inflater = new Unzlib((piece) => {
      inflatedBytes += piece.length;
      take(piece);
    });
    for (let start = 0; start < packed.length; start += INFLATED_PIECE_BYTES) {
      unlessDamaged("PNG", () => inflater.push(packed.subarray(start, start + INFLATED_PIECE_BYTES)));
      if (inflatedBytes > this.rowsBytes + MAX_SPARE_BYTES)
        throw damaged("PNG", "it holds more pixels than its header says");
    }
    if (inflatedBytes < this.rowsBytes) throw damaged("PNG", "some of its pixels are missing");
  }

  private decode(chunks: readonly Uint8Array[], checkCrc: boolean): DecodedPng {
    const file = join([this.signature, ...chunks, Uint8Array.from(END_CHUNK)]);
    return unlessDamaged("PNG", () => decode(file, { checkCrc }));
  }

  private paintPass(canvas: Canvas, { width, height, data }: DecodedPng, [left, top, dx, dy]: Pass): void {
    const { depth, channels } = this;
    const rowLength = data.length / height;
    const sampleAt = (row: number, index: number): number => {
      if (depth >= 8) return data[row + index] ?? 0;
      const bit = index * depth;
      return ((data[row + (bit >> 3)] ?? 0) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
    };
    const toByte = (sample: number): number =>
      depth === 16 ? sample >> 8 : (sample * 255) / ((1 << depth) - 1);
    const [toGreen, toBlue] = channels >= 3 ? [1, 2] : [0, 0];
    const [keyRed, keyGreen, keyBlue] = [0, toGreen, toBlue].map((channel) =>
      this.transparentSample(channel),
    );
    const hasAlpha = channels % 2 === 0;
    for (let y = 0, row = 0; y < height; y++, row += rowLength) {
      for (let x = 0, first = 0; x < width; x++, first += channels) {
        const red = sampleAt(row, first);
        if (this.colourType === INDEXED) {
          canvas.put(left + x * dx, top + y * dy, this.paletteRgb(red), this.transparency?.[red] === 0);
          continue;
        }
        const green = sampleAt(row, first + toGreen);
        const blue = sampleAt(row, first + toBlue);
        const isTransparent = hasAlpha
          ? sampleAt(row, first + channels - 1) === 0
          : red === keyRed && green === keyGreen && blue === keyBlue;
        const rgb = (toByte(red) << 16) | (toByte(green) << 8) | toByte(blue);
        canvas.put(left + x * dx, top + y * dy, rgb, isTransparent);
      }
    }
  }

  private paletteRgb(index: number): number {
    const { palette } = this;
    if (palette === undefined || 3 * index + 2 >= palette.length)
      throw damaged("PNG", "a pixel's colour is not in its palette");
    return (
      ((palette[3 * index] ?? 0) << 16) | ((palette[3 * index + 1] ?? 0) << 8) | (palette[3 * index + 2] ?? 0)
    );
  }

  /** A picture with no alpha channel may name one colour as transparent. Without that, this gives -1. */
  private transparentSample(channel: number): number {
    const { transparency } = this;
    return transparency?.length === 2 * this.channels ? viewOf(transparency).getUint16(2 * channel) : -1;
  }
}

function readChunks(bytes: Uint8Array): Chunk[] {
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  for (let start = SIGNATURE_BYTES; start + CHUNK_HEAD_BYTES <= bytes.length; ) {
    const type = String.fromCharCode(...bytes.subarray(start + 4, start + CHUNK_HEAD_BYTES));
    if (type === "IEND") break;
    const end = start + CHUNK_HEAD_BYTES + view.getUint32(start) + CHECKSUM_BYTES;
    if (end > bytes.length) throw damaged("PNG", "it is cut short");
    const whole = bytes.subarray(start, end);
    chunks.push({ type, whole, data: whole.subarray(CHUNK_HEAD_BYTES, -CHECKSUM_BYTES) });
    start = end;
  }
  return chunks;
}

/** The checksum is left at 0. */
function chunkOf(type: string, data: Uint8Array): Uint8Array {
  const chunk = new Uint8Array(CHUNK_HEAD_BYTES + data.length + CHECKSUM_BYTES);
  viewOf(chunk).setUint32(0, data.length);
  chunk.set(new TextEncoder().encode(type), 4);
  chunk.set(data, CHUNK_HEAD_BYTES);
  return chunk;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function join(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let length = 0;
  for (const part of parts) {
    joined.set(part, length);
    length += part.length;
  }
  return joined;
}
