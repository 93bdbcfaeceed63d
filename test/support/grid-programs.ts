import fc from "fast-check";

const one = fc.constantFrom;
const several = (item, minLength, maxLength, separator = "") =>
  fc.array(item, { minLength, maxLength, size: "max" }).map((items) => items.join(separator));

function hexagony() {
  const cell = one(...`!!!;;0159Az😀()~+-*{}{}"'=^&,?..$_|/\\<>[]# \n`, "999999999", "{=*", ")!");
  return several(fc.oneof({ weight: 20, arbitrary: cell }, one(..."@:%")), 3, 50).map((code) => `7!${code}`);
}

function labyrinth() {
  const cell = one(..."!!.\\_0159()`~+-*&|$::;{}=#,?\"'<>^v    é", ":*", "#!");
  const row = several(fc.oneof({ weight: 40, arbitrary: cell }, one(..."@/%")), 1, 9);
  return several(row, 1, 6, "\n").map((code) => `7:!${code}`);
}

export const GRID_PROGRAMS = { hexagony: hexagony(), labyrinth: labyrinth() };
