import { type Fault, syntaxFaultAtByte } from "../kit/diagnostic.js";
import { bytesOfSource, indexOfByte } from "../kit/source-bytes.js";
import { quote } from "../kit/text.js";
import {
  CELL_COUNT,
  CHARACTER_COUNT,
  characterFor,
  crazy,
  getTables,
  INSTRUCTIONS,
  isPrintable,
} from "./words.js";

/** The rest of memory is made from the last two cells, so a program needs that many. */
const MIN_CELLS = 2;
/** Each trit of the filling repeats after 2 or 3 cells, once the first few are past, so whole words do after 6. */
const FILL_PERIOD = 6;
/** Instructions that are written as the same letter at every address, which is a notation and not the language. */
const NORMALISED = /^[ji*p</vo\s]+$/;

const TOO_LONG = "The program is longer than memory's 59,049 cells.";
const OTHER_DIALECTS = "Programs for Malbolge20 and Malbolge Unshackled do not run here.";

export interface Program {
  readonly source: string;
  /** All of memory, before the first step. */
  readonly cells: Uint16Array;
  /** The offset in the source of each cell that the source filled. */
  readonly byteOffsets: Int32Array;
}

export function parse(source: string): Program {
  const bytes = bytesOfSource(source);
  const codes = new Set<number>(Object.values(INSTRUCTIONS));
  const cells = new Uint16Array(CELL_COUNT);
  const byteOffsets = new Int32Array(Math.min(bytes.length, CELL_COUNT));
  let length = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    const byte = bytes[offset] ?? 0;
    if (byte === 0x20 || (byte >= 0x09 && byte <= 0x0d)) continue;
    if (length === CELL_COUNT) throw syntaxFaultAtByte(source, offset, TOO_LONG, OTHER_DIALECTS);
    if (isPrintable(byte) && !codes.has((byte + length) % CHARACTER_COUNT))
      throw notAnInstruction(source, offset, length);
    byteOffsets[length] = offset;
    cells[length++] = byte;
  }
  if (length < MIN_CELLS)
    throw syntaxFaultAtByte(
      source,
      0,
      "A program needs at least two characters.",
      "The shortest is QP, which only halts.",
    );
  fill(cells, length);
  return { source, cells, byteOffsets: byteOffsets.subarray(0, length) };
}

/** Each cell after the program is the crazy operation of the two before it. */
function fill(cells: Uint16Array, start: number): void {
  const halves = getTables().crazyHalves;
  const computedEnd = Math.min(start + 2 * FILL_PERIOD, CELL_COUNT);
  for (let address = start; address < computedEnd; address++)
    cells[address] = crazy(halves, cells[address - 1] ?? 0, cells[address - 2] ?? 0);
  const from = computedEnd - FILL_PERIOD;
  for (let end = computedEnd; end < CELL_COUNT; end += end - from) cells.copyWithin(end, from, end);
}

function notAnInstruction(source: string, offset: number, address: number): Fault {
  const index = indexOfByte(source, offset);
  const message = `${quote(source.charAt(index))} is not an instruction at address ${address}.`;
  return syntaxFaultAtByte(source, offset, message, adviceAt(source, index, address));
}

function adviceAt(source: string, index: number, address: number): string {
  const foreign = /[^\p{ASCII}]/u.exec(source.slice(0, index))?.[0];
  if (foreign !== undefined) {
    const code = (foreign.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return `An earlier ${quote(foreign)} (U+${code}) is not ASCII, and each of its bytes fills a cell.`;
  }
  if (NORMALISED.test(source)) return "This looks like normalised Malbolge, which must be converted first.";
  const choices = Object.entries(INSTRUCTIONS).map(
    ([name, code]) => `${characterFor(code, address)} (${name})`,
  );
  return `Here you can write ${choices.join(", ")}. One lost or added character changes all that follow.`;
}
