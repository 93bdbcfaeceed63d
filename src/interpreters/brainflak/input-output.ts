import type { Host } from "../host/host.js";
import { runtimeFault } from "../kit/diagnostic.js";
import { keyboardHint } from "../kit/hints.js";
import { floorModulo, type Int, parseInteger, spellsInteger } from "../kit/integers.js";
import type { NumberStack } from "../kit/number-stack.js";
import { isCharacter, quote } from "../kit/text.js";
import { showValue } from "../kit/view.js";
import type { Flags } from "./flags.js";

/** The reference writes a value's low 32 bits as a character. */
const CHARACTER_MODULUS = 2 ** 32;

/** Call this once input has ended. */
export function pushInput(stack: NumberStack, flags: Flags, { input }: Host): void {
  const text = input.readRestAsText();
  if (flags.input === "characters") for (const character of text) stack.push(character.codePointAt(0) ?? 0);
  else for (const [word] of text.matchAll(/\S+/g)) stack.push(integerIn(word));
  if (!flags.isReversed) stack.reverse();
}

function integerIn(word: string): Int {
  if (spellsInteger(word)) return parseInteger(word);
  const hint =
    keyboardHint(word) ?? "Part integers with spaces. To read text, make the first line #-a or #-c.";
  throw runtimeFault(`The input has ${quote(word)}, which is not an integer.`, undefined, hint);
}

export function writeStack(stack: NumberStack, flags: Flags, { output }: Host): void {
  if (flags.output === "none") return;
  for (let index = 0; index < stack.length; index++) {
    const value = flags.isReversed ? stack.at(index) : stack.peek(index);
    if (flags.output === "numbers") output.write(`${value}\n`);
    else output.writeCharacter(characterOf(value));
  }
  if (flags.output === "characters") output.write("\n");
}

function characterOf(value: Int): number {
  const code = Number(floorModulo(value, CHARACTER_MODULUS));
  if (isCharacter(code)) return code;
  throw runtimeFault(`The stack ends up holding ${showValue(value)}, and no character has that code.`);
}
