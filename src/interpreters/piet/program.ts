import type { Meter } from "../host/meter.js";
import { Fault, syntaxFault } from "../kit/diagnostic.js";
import { bytesOfSource } from "../kit/source-bytes.js";
import { counted } from "../kit/text.js";
import { findBlocks } from "./blocks.js";
import { splitSource } from "./codel-size.js";
import { codelsOf } from "./codels.js";
import { Moves } from "./moves.js";
import { Canvas, type Doubt } from "./picture/canvas.js";
import { openPicture } from "./picture/open.js";

/** A few hundred bytes can hold a picture of any size. One of this size takes about half a second to load. */
export const MAX_PIXELS = 2048 * 2048;
/** A codel has its colour and the number of its block. */
export const CODEL_BYTES = 5;
/** A block has its size, and an exit and a move for each heading. */
export const BLOCK_BYTES = 108;
/** The source of a text language costs no memory, and neither does a picture that is as cheap to hold. */
export const FREE_BYTES = 256 * 1024;
/** A thread keeps recent programs, so that a run's next slice decodes nothing. A larger run stays in its thread anyway. */
const MAX_KEPT_BYTES = 4 * 2 ** 20;
const MAX_KEPT_PROGRAMS = 16;

export interface Program {
  readonly moves: Moves;
  readonly doubt: Doubt | undefined;
  /** The memory that decoding takes for a while, and the memory that the program holds from then on. */
  readonly decodingBytes: number;
  readonly heldBytes: number;
}

/** The programs by their sources, with the most recently used last. */
const kept = new Map<string, Program>();

/** The meter sees the same sizes whether or not the program was kept, so keeping it changes no result. */
export function loadProgram(source: string, meter: Meter): Program {
  const program = kept.get(source) ?? decode(source, meter);
  checkFits(program.decodingBytes, meter);
  checkFits(program.heldBytes, meter);
  meter.allocate(Math.max(0, program.heldBytes - FREE_BYTES));
  keep(source, program);
  return program;
}

function decode(source: string, meter: Meter): Program {
  const { picture, codelPixels } = splitSource(source);
  const file = openPicture(bytesOfSource(picture));
  const { width, height } = file;
  if (width === 0 || height === 0)
    throw syntaxFault("This picture has no pixels.", undefined, "Save the picture again.");
  if (width * height > MAX_PIXELS)
    throw tooLarge(
      `This picture is ${width} by ${height}, and the limit is ${counted(MAX_PIXELS, "pixel")}.`,
    );
  const decodingBytes = file.decodingBytes + width * height;
  checkFits(decodingBytes, meter);
  const canvas = new Canvas(width, height);
  file.paint(canvas);
  const codels = codelsOf(canvas, codelPixels);
  checkFits(CODEL_BYTES * codels.colours.length, meter);
  const blocks = findBlocks(codels);
  const heldBytes = CODEL_BYTES * codels.colours.length + BLOCK_BYTES * (blocks.count - 1);
  checkFits(heldBytes, meter);
  return { moves: new Moves(codels, blocks), doubt: canvas.doubt, decodingBytes, heldBytes };
}

function checkFits(bytes: number, meter: Meter): void {
  if (bytes - FREE_BYTES > meter.maxMemoryBytes)
    throw tooLarge("This picture needs more memory than a program may use.");
  meter.checkFits(bytes - FREE_BYTES);
}

function tooLarge(message: string): Fault {
  return new Fault("memory_limit", message, {
    hint: "Save it with smaller codels: one pixel each is enough.",
  });
}

function keep(source: string, program: Program): void {
  const weigh = (key: string, { heldBytes }: Program): number => 2 * key.length + heldBytes;
  if (weigh(source, program) > MAX_KEPT_BYTES) return;
  kept.delete(source);
  kept.set(source, program);
  let bytes = [...kept].reduce((sum, entry) => sum + weigh(...entry), 0);
  for (const entry of kept) {
    if (bytes <= MAX_KEPT_BYTES && kept.size <= MAX_KEPT_PROGRAMS) return;
    bytes -= weigh(...entry);
    kept.delete(entry[0]);
  }
}
