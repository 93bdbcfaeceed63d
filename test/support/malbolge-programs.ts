import fc from "fast-check";
import { characterFor, INSTRUCTIONS } from "../../src/interpreters/malbolge/words.js";

/** Writes instructions, given by name and parted by spaces, as the characters for their addresses. */
export const assemble = (names) =>
  names
    .trim()
    .split(/ +/)
    .map((name, address) => characterFor(INSTRUCTIONS[name], address))
    .join("");

const names = (choices, minLength, maxLength) =>
  fc
    .array(fc.constantFrom(...choices.split(" ")), { minLength, maxLength, size: "max" })
    .map((all) => all.join(" "));

/** The first jump lands at address 98, and leaves D behind among the cells that it passed over. */
export const MALBOLGE_PROGRAMS = fc
  .tuple(
    names(Object.keys(INSTRUCTIONS).join(" "), 98, 98),
    names("write write crazy crazy rotate read nop", 15, 60),
    names("write write crazy rotate read nop nop point jump", 0, 60),
    fc.constantFrom("halt", "halt", "nop"),
  )
  .map((parts) => assemble(`jump ${parts.join(" ")}`));
