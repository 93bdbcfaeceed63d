import { runtimeFault } from "../kit/diagnostic.js";
import { fromBigint, type Int, parseInteger, spellsInteger } from "../kit/integers.js";
import { quote } from "../kit/text.js";

const HEX_OR_OCTAL = /^(-?)(0x[0-9a-f]+|0o[0-7]+)$/i;

/** Parses a line of input as an integer, in any base that the reference interpreter reads. */
export function readNumber(line: string): Int {
  const text = line.trim().replace(/^-\s+/, "-");
  if (spellsInteger(text)) return parseInteger(text);
  const [, sign, digits] = HEX_OR_OCTAL.exec(text) ?? [];
  if (digits === undefined) throw runtimeFault(`Expected an integer as input, but got ${quote(line)}.`);
  return fromBigint(sign === "-" ? -BigInt(digits) : BigInt(digits));
}
