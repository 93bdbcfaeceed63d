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

function befunge98() {
  const cell = fc.oneof(
    one(..."0123456789abcdef..,:\\$+-*/%!`", "1.", "1.", "ff*:*:*:*", "01-"),
    one(
      ..."><^v[]r_|w?#jxk;\"'sgpn{}u&~tyz@  é",
      "2k",
      "1{",
      '"AMOR"4(',
      '"HTRO"4(',
      '"CFER"4(',
      ..."XMRDP)",
    ),
  );
  return several(several(cell, 4, 20), 1, 4, "\n").map((code) => `1.${code}`);
}

export const GRID_PROGRAMS = { hexagony: hexagony(), labyrinth: labyrinth(), befunge98: befunge98() };
