// QuickJS has no Intl. These are the few things that interpreters use it for, always in American English.

const DEFAULT_FRACTION_DIGITS = 3;
/** A flag, or a character with its marks, its skin tone and whatever is joined to it. */
const GRAPHEME = /\r\n|\p{RI}\p{RI}|.(?:\p{M}|\p{EMod}|[\u{E0020}-\u{E007F}]|\u200D\p{ExtPict}?)*/gsu;

function formatNumber(value: number | bigint, options: Intl.NumberFormatOptions = {}): string {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  const least = options.minimumFractionDigits ?? 0;
  const most = options.maximumFractionDigits ?? Math.max(least, DEFAULT_FRACTION_DIGITS);
  const isWhole = typeof value === "bigint" || Number.isInteger(value);
  const exactDigits = /^-?\d+\.(\d+)$/.exec(String(value))?.[1]?.length ?? Infinity;
  const text = isWhole ? String(BigInt(value)) : exactDigits <= most ? String(value) : value.toFixed(most);
  const [whole = "", fraction = ""] = text.split(".");
  const digits = fraction.replace(/0+$/, "").padEnd(least, "0");
  const grouped = options.useGrouping === false ? whole : whole.replace(/\B(?=(?:\d{3})+$)/g, ",");
  return digits === "" ? grouped : `${grouped}.${digits}`;
}

/** Gives the keys that are compared in turn: the letters, then their accents, then their case. */
function sortKeysOf(text: string, { numeric, sensitivity }: Intl.CollatorOptions): string[] {
  const padded = numeric ? text.replace(/\d+/g, (digits) => digits.padStart(32, "0")) : text;
  const accented = padded.normalize("NFD").toLowerCase();
  const letters = accented.replace(/\p{M}/gu, "").replace(/[^\p{L}\p{N}]/gu, "\0$&");
  const cases = padded.replace(/./gsu, (character) => (character === character.toLowerCase() ? "0" : "1"));
  return [letters, accented, cases].slice(0, sensitivity === "base" ? 1 : sensitivity === "accent" ? 2 : 3);
}

function collate(left: unknown, right: unknown, options: Intl.CollatorOptions = {}): number {
  const others = sortKeysOf(String(right), options);
  for (const [level, key] of sortKeysOf(String(left), options).entries()) {
    const other = others[level] ?? "";
    if (key !== other) return key < other ? -1 : 1;
  }
  return 0;
}

class Segmenter {
  constructor(_locale?: unknown, { granularity = "grapheme" }: Intl.SegmenterOptions = {}) {
    if (granularity !== "grapheme") throw new RangeError("Intl.Segmenter can only split graphemes here.");
  }

  segment(input: string): object[] {
    return Array.from(input.matchAll(GRAPHEME), (match) => ({
      segment: match[0],
      index: match.index,
      input,
    }));
  }
}

function NumberFormat(_locale?: unknown, options?: Intl.NumberFormatOptions): object {
  return { format: (value: number | bigint): string => formatNumber(value, options) };
}

function Collator(_locale?: unknown, options?: Intl.CollatorOptions): object {
  return { compare: (left: unknown, right: unknown): number => collate(left, right, options) };
}

function formatThisNumber(
  this: number | bigint,
  _locale?: unknown,
  options?: Intl.NumberFormatOptions,
): string {
  return formatNumber(this.valueOf(), options);
}

function localeCompare(
  this: string,
  other: unknown,
  _locale?: unknown,
  options?: Intl.CollatorOptions,
): number {
  return collate(this, other, options);
}

export function addLocale(): void {
  const method = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  Object.defineProperty(Number.prototype, "toLocaleString", method(formatThisNumber));
  Object.defineProperty(BigInt.prototype, "toLocaleString", method(formatThisNumber));
  Object.defineProperty(String.prototype, "localeCompare", method(localeCompare));
  Object.defineProperty(globalThis, "Intl", method({ Collator, NumberFormat, Segmenter }));
}
