import fc from "fast-check";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { CLASSIC_PROGRAMS } from "./classic-programs.js";
import { examplesOf } from "./examples.js";
import { GOLF_PROGRAMS } from "./golf-programs.js";
import { GRID_PROGRAMS } from "./grid-programs.js";
import { LAMBDA_PROGRAMS } from "./lambda-programs.js";
import { MALBOLGE_PROGRAMS } from "./malbolge-programs.js";
import { PIET_PROGRAMS, paintingOf, repainted } from "./piet-pictures.js";
import { PROSE_PROGRAMS } from "./prose-programs.js";

const one = fc.constantFrom;
const words = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(" "));
const upTo = (max) => fc.integer({ min: 0, max }).map(String);
const several = (item, maxLength, separator) =>
  fc.array(item, { minLength: 1, maxLength, size: "max" }).map((items) => items.join(separator));

function lain() {
  const number = fc.oneof(one("a", "b", "#", "-3", "9007199254740991"), upTo(9));
  const text = fc.oneof(number, one("t", '"é😀"', '"007"'));
  const code = one('"a = a + 1;"', '":x;"', '"goto 3;"', '"t;"', '"fresh = #;"', "t", "a");
  const line = fc.oneof(
    words(one("a", "b"), "=", number, one("+", "-", "min", "max"), number, ";"),
    words("t =", text, "+", text, ";"),
    words("goto", fc.oneof(upTo(14), one('"x"', '"y"', "t")), ";"),
    words("line", fc.integer({ min: 3, max: 5 }).map(String), code, ";"),
    one("t;", "x=1;", "text", "", ":x;", ":y", "line # t;", "line # a;"),
  );
  return several(line, 12, "\n").map((body) => `a = 1;\nb = 2;\nt = "t";\n?\n?\n?\n${body}\n?\ngoto 3;`);
}

function aeav() {
  const block = (variables) => {
    const variable = one(...variables);
    const number = fc.oneof(variable, one("1-6", "len t", "9007199254740991"), upTo(4));
    const sum = fc.oneof(
      number,
      words(number, one("add", "sub", "mul"), number),
      words(number, one("div 3", "mod 5")),
    );
    const text = fc.oneof(sum, one("t", "rev t", '"[a]é😀"', "_input_"));
    const condition = words("if", text, one("=", "<", ">", "!", "&"), text);
    const simple = fc.oneof(
      words(variable, "=", sum),
      words("t =", one("", "$$"), text),
      words("out", text),
      words("f", sum, sum),
      words("g", sum),
      condition,
    );
    const opener = fc.oneof(
      upTo(3).map((count) => [`loop ${count}`, ";loop"]),
      fc.constant(["loopi", ";loopi"]),
    );
    const looped = (body) =>
      fc.tuple(opener, body).map(([[open, close], inside]) => `${open} ${inside} ${close}`);
    return several(
      fc.oneof(simple, simple, looped(several(fc.oneof(simple, looped(simple)), 4, " "))),
      6,
      "\n",
    );
  };
  return words(
    'a = 1 b = 2 t = "t" new g (p) h (p) 5 out (p) ;g new h (p) (q) out (q) ;h new f (p) (q) out (q)',
    block(["(p)", "(q)", "a"]),
    ";f",
    block(["a", "b"]),
  );
}

function lnlang() {
  const line = upTo(6);
  const call = fc.oneof(
    one("nop()", "read()", "read()", "input()", "debug(233)", "call(0)"),
    words(one("get", "get", "print", "assert"), line).map((pair) => `${pair.replace(" ", "(")})`),
    fc.tuple(one("eq", "lt", "gt"), line, line).map(([name, a, b]) => `${name}(${a}, ${b})`),
  );
  const calls = several(
    fc.tuple(one("", "!", "~"), call).map((parts) => parts.join("")),
    4,
    " ",
  );
  const lines = fc.array(fc.tuple(fc.option(line, { freq: 2 }), calls), { minLength: 2, maxLength: 8 });
  return lines.map((all) =>
    [
      "0 !nop() assert(2) ~call(1)",
      ...all.map(([number, body], index) => `${number ?? index + 1} ${body}`),
    ].join("\n"),
  );
}

/** A language's examples, each whole or with a part repeated or cut out. It needs no grammar. */
export function mutatedExamples(language) {
  const sources = examplesOf(language).map(({ source }) => source);
  // A picture whose bytes are changed no longer decodes, so its codels are painted over instead.
  if (language.id === "piet") return repainted(one(...sources.map(paintingOf)), 2);
  return fc
    .tuple(one(...sources), fc.nat(), fc.nat(12), one(0, 1, 2, 30))
    .map(([source, at, length, copies]) => {
      const start = at % source.length;
      const mutated =
        source.slice(0, start) +
        source.slice(start, start + length).repeat(copies) +
        source.slice(start + length);
      return mutated || source;
    });
}

/** Programs from a grammar, which mostly run for a while. A language need not have one. */
export const GENERATED_PROGRAMS = {
  lain: lain(),
  aeav: aeav(),
  lnlang: lnlang(),
  piet: PIET_PROGRAMS,
  ...CLASSIC_PROGRAMS,
  ...GOLF_PROGRAMS,
  ...GRID_PROGRAMS,
  ...PROSE_PROGRAMS,
  ...LAMBDA_PROGRAMS,
  malbolge: MALBOLGE_PROGRAMS,
};

/** Random programs for every language, by id. */
export const PROGRAMS = Object.fromEntries(
  LANGUAGES.map((language) => [language.id, GENERATED_PROGRAMS[language.id] ?? mutatedExamples(language)]),
);

export const INPUTS = fc
  .array(fc.oneof(upTo(99), upTo(9), one("-5", "99999999999999999999", "é😀", "")), {
    maxLength: 12,
    size: "max",
  })
  .chain((lines) => one("\n", "\r\n").map((ending) => lines.join(ending)));
