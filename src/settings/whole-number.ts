import { UserError } from "../errors.js";
import { quote } from "../interpreters/kit/text.js";

/** Reads the value of a setting or a flag. `name` is used only in the error. */
export function readWholeNumber(
  name: string,
  text: string | undefined,
  min: number,
  max: number,
): number | undefined {
  if (text === undefined) return undefined;
  const value = /^\d+(?:_\d+)*$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw new UserError(`${name} must be a whole number from ${min} to ${max}, not ${quote(text)}.`);
}
