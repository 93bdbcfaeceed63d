import { catchFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { BlcMachine } from "./machine.js";
import { parse } from "./parse.js";
import { bitsOf } from "./source.js";

/** Digits after white space are a packed program, which is seldom what was meant. */
const INDENTED_DIGITS = /^\s+[01][01\s]{3,}$/;

export const load: Language["load"] = (source, host) => {
  const bits = bitsOf(source);
  if (INDENTED_DIGITS.test(source)) {
    host.warn(() => ({
      message: "This source starts with white space, so it was read as packed bytes and not as bits.",
      hint: "To run the bits, make 0 the very first character.",
    }));
  }
  return catchFault(
    () => new BlcMachine(parse(bits), host),
    (span = { start: 0, end: 1 }) => bits.locate(span),
  );
};
