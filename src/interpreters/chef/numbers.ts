/** Acme::Chef is written in Perl, which prints this many digits of a number that is not an integer. */
const SIGNIFICANT_DIGITS = 15;
/** Perl's integers have 64 bits. */
const MIN_INTEGER = -(2 ** 63);
const INTEGERS_END = 2 ** 64;
/** As in C's `%g`, a smaller number is written with an exponent. */
const MIN_PLAIN_EXPONENT = -4;
const LEADING_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/i;

export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "Inf");
  if (Number.isInteger(value) && value >= MIN_INTEGER && value < INTEGERS_END) return String(BigInt(value));
  const rounded = value.toExponential(SIGNIFICANT_DIGITS - 1);
  const [digits, exponent] = rounded.split("e").map(Number) as [number, number];
  if (exponent >= MIN_PLAIN_EXPONENT && exponent < SIGNIFICANT_DIGITS) return String(Number(rounded));
  return `${digits}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** Returns the number that a line of input starts with, if it starts with one. */
export function leadingNumber(line: string): number | undefined {
  const spelling = LEADING_NUMBER.exec(line.trimStart())?.[0];
  return spelling === undefined ? undefined : Number(spelling);
}
