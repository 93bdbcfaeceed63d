import { type Location, locateInLine, locateInSource, type Span } from "../kit/diagnostic.js";
import { bytesOfSource } from "../kit/source-bytes.js";
import { LISTING_LINES, type Listing } from "../kit/view.js";

/** No closed term starts with a digit's byte, or with a byte-order mark of UTF-8 or UTF-16, so those are text. */
const TEXT_START = /^(?:[01\ufeff]|\udcff\udcfe|\udcfe\udcff|$)/;
/** A packed source is shown as bits, and this many fit a phone. */
const BITS_PER_LINE = 24;

export function isPacked(source: string): boolean {
  return !TEXT_START.test(source);
}

/** A source as bits, each at an offset. In text that is the index of its digit, and otherwise it counts bits. */
export interface Bits {
  readonly isPacked: boolean;
  readonly endOffset: number;
  /** Gives 0 or 1, or the character that stands there in a text. */
  at(offset: number): number | string;
  /** Gives the input that the source holds from this offset on. */
  inputFrom(offset: number): Uint8Array;
  locate(span: Span): Location;
  /** Spells out a source that cannot be shown as it is. */
  listAround?(offset: number): Listing;
}

export function bitsOf(source: string): Bits {
  return isPacked(source) ? packedBits(bytesOfSource(source)) : textBits(source);
}

function textBits(source: string): Bits {
  return {
    isPacked: false,
    endOffset: source.length,
    at: (offset) => (source[offset] === "0" ? 0 : source[offset] === "1" ? 1 : source.charAt(offset)),
    inputFrom: (offset) => bytesOfSource(source.slice(offset).replace(/\s/g, "")),
    locate: (span) => locateInSource(source, span),
  };
}

function packedBits(bytes: Uint8Array): Bits {
  const lineBytes = BITS_PER_LINE / 8;
  const lineCount = Math.ceil(bytes.length / lineBytes);
  const rowOf = (offset: number): number => Math.min(Math.floor(offset / BITS_PER_LINE), lineCount - 1);
  const spell = (row: number): string =>
    Array.from(bytes.subarray(row * lineBytes, (row + 1) * lineBytes), (byte) =>
      byte.toString(2).padStart(8, "0"),
    ).join("");
  return {
    isPacked: true,
    endOffset: 8 * bytes.length,
    at: (offset) => ((bytes[offset >> 3] ?? 0) >> (7 - (offset & 7))) & 1,
    inputFrom: (offset) => bytes.subarray(Math.ceil(offset / 8)),
    locate({ start, end }) {
      const row = rowOf(start);
      const span = { start: start - row * BITS_PER_LINE, end: end - row * BITS_PER_LINE };
      const remark = `byte ${Math.min((start >> 3) + 1, bytes.length)}`;
      return { ...locateInLine(spell(row), row + 1, span), remark };
    },
    listAround(offset) {
      const first = Math.max(0, Math.min(rowOf(offset) - (LISTING_LINES >> 1), lineCount - LISTING_LINES));
      const lines = Array.from({ length: Math.min(LISTING_LINES, lineCount) }, (_, row) =>
        spell(first + row),
      );
      return { firstLine: first + 1, lines };
    },
  };
}
