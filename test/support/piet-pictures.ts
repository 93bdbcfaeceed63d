// Paints Piet programs. A painting is a list of rows, with one of `LETTERS` for each codel.
import { crc32, deflateSync } from "node:zlib";
import fc from "fast-check";
import { GifWriter } from "omggif";
import { Meter } from "../../src/interpreters/host/meter.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { LETTERS, OP_NAMES, opBetween, RGB, WHITE } from "../../src/interpreters/piet/colours.js";
import { loadProgram } from "../../src/interpreters/piet/program.js";

const CHANNELS = { grey: [0], rgb: [0, 1, 2], indexed: [0], greyAlpha: [0, 3], rgba: [0, 1, 2, 3] };
const COLOUR_TYPES = { grey: 0, rgb: 2, indexed: 3, greyAlpha: 4, rgba: 6 };
const ADAM7 = ["0088", "4088", "0448", "2044", "0224", "1022", "0112"];

/** Gives the rows of pixels as 0xRRGGBB. `colours` can give other letters their colours. */
function pixelsOf(rows, { side = 1, colours = {} }) {
  const repeated = (items) => items.flatMap((item) => Array(side).fill(item));
  return repeated(
    rows.map((row) => repeated([...row].map((letter) => colours[letter] ?? RGB[LETTERS.indexOf(letter)]))),
  );
}

const bytesOfRgb = (rgb) => [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

export function pngChunk(type, data = []) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([uint32(body.length - 4), body, uint32(crc32(body))]);
}

export function pngOfChunks({ width, height, kind = "rgb", depth = 8, isInterlaced = false }, chunks) {
  const header = [...uint32(width), ...uint32(height), depth, COLOUR_TYPES[kind], 0, 0, Number(isInterlaced)];
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return sourceOfBytes(Buffer.concat([signature, pngChunk("IHDR", header), ...chunks, pngChunk("IEND")]));
}

/** This encoder shares nothing with the decoder, and can write every kind of PNG. `clear` is a transparent colour. */
export function png(rows, options = {}) {
  const { kind = "rgb", depth = 8, isInterlaced = false, clear, chunks = [] } = options;
  const pixels = pixelsOf(rows, options);
  const palette = [...new Set(pixels.flat())];
  const samplesOf = (rgb) => {
    if (kind === "indexed") return [palette.indexOf(rgb)];
    const levels = [...bytesOfRgb(rgb), rgb === clear ? 0 : 255];
    return CHANNELS[kind].map((channel) => (levels[channel] * (2 ** depth - 1)) / 255);
  };
  const filtered = (line) => {
    const bits = line.flatMap(samplesOf).map((sample) => sample.toString(2).padStart(depth, "0"));
    return [
      0,
      ...bits
        .join("")
        .match(/.{1,8}/g)
        .map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)),
    ];
  };
  const data = (isInterlaced ? ADAM7 : ["0011"]).flatMap(([left, top, dx, dy]) =>
    pixels
      .filter((_, y) => y % dy === Number(top))
      .map((line) => line.filter((_, x) => x % dx === Number(left)))
      .filter((line) => line.length > 0)
      .flatMap(filtered),
  );
  const extras = kind === "indexed" ? [pngChunk("PLTE", palette.flatMap(bytesOfRgb))] : [];
  if (clear !== undefined && !CHANNELS[kind].includes(3)) {
    const key = samplesOf(clear).flatMap((sample) => [sample >> 8, sample & 255]);
    extras.push(pngChunk("tRNS", kind === "indexed" ? palette.map((rgb) => (rgb === clear ? 0 : 255)) : key));
  }
  const size = { width: pixels[0].length, height: pixels.length };
  return pngOfChunks({ ...options, ...size }, [
    ...extras,
    ...chunks,
    pngChunk("IDAT", deflateSync(Buffer.from(data))),
  ]);
}

/** `edit` may change the bytes, and is told where the frame's descriptor starts. */
export function gif(rows, options = {}) {
  const { isInterlaced = false, isLocal = false, clear, edit } = options;
  const pixels = pixelsOf(rows, options);
  const [width, height] = [pixels[0].length, pixels.length];
  const palette = [...RGB, ...Array(32 - RGB.length).fill(0)];
  const passOf = (y) => (isInterlaced ? [0, 3, 2, 3, 1, 3, 2, 3][y % 8] : 0);
  const stored = [0, 1, 2, 3].flatMap((pass) => pixels.filter((_, y) => passOf(y) === pass));
  const indexes = stored.flat().map((rgb) => RGB.indexOf(rgb));
  const bytes = [];
  const writer = new GifWriter(bytes, width, height, { palette: isLocal ? palette.toReversed() : palette });
  const descriptor = bytes.length + (clear === undefined ? 0 : 8);
  const transparent = clear === undefined ? undefined : RGB.indexOf(clear);
  writer.addFrame(0, 0, width, height, indexes, { transparent, ...(isLocal && { palette }) });
  writer.addFrame(0, 0, 1, 1, [0]);
  writer.end();
  if (isInterlaced) bytes[descriptor + 9] |= 0x40;
  edit?.(bytes, descriptor);
  return sourceOfBytes(Uint8Array.from(bytes));
}

/** Paints commands from left to right. A number is a push of that number. */
function strip(commands) {
  let [row, colour] = ["", 0];
  for (const command of commands.split(" ")) {
    const op = OP_NAMES.indexOf(Number(command) ? "push" : command);
    if (op < 0) throw new Error(`There is no command ${command}.`);
    row += LETTERS[colour].repeat(Number(command) || 1);
    const from = colour;
    colour = Array.from({ length: WHITE }, (_, to) => opBetween(from, to)).indexOf(op);
  }
  return row + LETTERS[colour];
}

/** Paints commands that run once, with a last block that cannot be left. */
export function line(commands) {
  const row = strip(commands);
  return [row, row.at(-1).repeat(2).padStart(row.length, "#")];
}

export function paintingOf(source) {
  const { width, height, colours } = loadProgram(source, new Meter(2 ** 25)).moves.codels;
  const letters = Array.from(colours, (colour) => LETTERS[colour]).join("");
  return Array.from({ length: height }, (_, y) => letters.slice(y * width, (y + 1) * width));
}

const one = fc.constantFrom;
const DAB = fc.tuple(fc.nat(), fc.nat(), one(1, 1, 2, 4), one(1, 1, 2, 4), one(...LETTERS, ".", ".", "#"));
const ENCODER = fc.tuple(one(png, gif), one("rgb", "indexed", "rgba"), fc.boolean(), one(1, 1, 2)).map(
  ([encode, kind, isInterlaced, side]) =>
    (rows) =>
      encode(rows, { kind, isInterlaced, side }),
);

function withDab(rows, [x, y, width, height, letter]) {
  const [left, top] = [x % rows[0].length, y % rows.length];
  const dabbed = (row) =>
    (row.slice(0, left) + letter.repeat(width) + row.slice(left + width)).slice(0, row.length);
  return rows.map((row, index) => (index >= top && index < top + height ? dabbed(row) : row));
}

/** Files of the paintings, each with up to `maxDabs` rectangles painted over it. */
export function repainted(paintings, maxDabs) {
  return fc
    .tuple(paintings, fc.array(DAB, { maxLength: maxDabs }), ENCODER)
    .map(([rows, dabs, encode]) => encode(dabs.reduce(withDab, rows)));
}

const COMMANDS = fc
  .array(one(...OP_NAMES.slice(1), "2", "3", "7", "9 5 multiply", "duplicate out(number)", "3 2 roll"), {
    minLength: 8,
    maxLength: 30,
    size: "max",
  })
  .map((commands) => commands.join(" "));

/** A row that has no trap at its end sends the pointer round the white below it, for ever. */
const ENDLESS = COMMANDS.map(strip).map((row) => [row, ".".repeat(row.length), ".".repeat(row.length)]);

export const PIET_PROGRAMS = repainted(fc.oneof(COMMANDS.map(line), ENDLESS, ENDLESS), 3);
