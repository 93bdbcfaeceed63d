import fc from "fast-check";

// These programs spend their steps on integers, with enough text and values near 2^53 to stop a fast tier anywhere.

const pick = fc.constantFrom;
const often = (weight, arbitrary) => ({ weight, arbitrary });
const spaced = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? pick(part) : part)))
    .map((all) => all.join(" "));
const linesOf = (line, minLength, maxLength) => fc.array(line, { minLength, maxLength, size: "max" });

const SMALL = fc.integer({ min: -3, max: 12 }).map(String);
const LARGE = fc
  .tuple(pick(1n, -1n), pick(26n, 31n, 51n, 52n, 53n, 53n), pick(-2n, -1n, 0n, 1n))
  .map(([sign, bits, offset]) => String(sign * (2n ** bits + offset)));
const INTEGER = fc.oneof(often(6, SMALL), often(1, LARGE));
const NAME = pick("a", "b", "c");

const lainValue = fc.oneof(
  often(12, NAME),
  often(12, INTEGER),
  often(2, pick("#")),
  often(1, pick('"07"', '"7"')),
);
const lainLine = fc.integer({ min: 3, max: 14 }).map(String);
const lainArithmetic = fc.oneof(
  often(5, spaced(NAME, "=", lainValue, pick("+", "-", "min", "max"), lainValue, ";")),
  often(1, spaced(pick("a", "b", "d"), "=", lainValue, ";")),
);
const lainWritten = fc.oneof(
  lainArithmetic.map((text) => text.replaceAll('"', "")),
  pick(":x;", ":y;", ";", "hi", "7", "a b;"),
);
const lainStatement = fc.oneof(
  often(8, lainArithmetic),
  often(
    4,
    spaced(
      "line",
      lainLine,
      lainWritten.map((text) => `"${text}"`),
      ";",
    ),
  ),
  often(2, pick(":x;", ":y;", 'goto "x";', 'goto "y";')),
  often(1, spaced("goto", fc.oneof(NAME, lainLine), ";")),
  often(1, pick("line # a;\n?", 'line a "b = 4;";', 'd = "x";', "c = d;", "goto d;")),
);
const lain = fc
  .tuple(INTEGER, INTEGER, linesOf(lainStatement, 12, 16))
  .map(([a, b, lines]) => [`a = ${a};`, `b = ${b};`, "c = 5;", ...lines, "goto 3;"].join("\n"));

const aeavOperand = fc.oneof(often(15, NAME), often(15, INTEGER), often(1, pick("1-6", '"07"', "len a")));
const aeavOperation = fc.oneof(
  often(6, spaced(pick("add", "sub", "mul"), aeavOperand)),
  often(
    4,
    spaced(
      pick("div", "mod"),
      fc.oneof(
        often(
          9,
          INTEGER.filter((text) => text !== "0"),
        ),
        often(1, NAME),
      ),
    ),
  ),
);
const aeavExpression = fc
  .tuple(aeavOperand, linesOf(aeavOperation, 0, 3))
  .map((parts) => parts.flat().join(" "));
const aeavCondition = spaced("if", aeavExpression, pick("=", "<", ">", "!", "&"), aeavExpression);
const aeavSimple = fc.oneof(
  often(6, spaced(NAME, "=", aeavExpression, pick("add 0", "mod 1000", "mod -9007199254740991", "div 3"))),
  often(3, aeavCondition),
  often(1, pick("out a", 'a = "5"', 'b = "05"', "d = 1", "c = 2 pow 3")),
);
const aeavBlock = (statement) => linesOf(statement, 1, 6).map((lines) => lines.join("\n"));
const aeavStatement = fc.oneof(
  often(4, aeavSimple),
  often(1, spaced("loop", SMALL, aeavBlock(aeavSimple), ";loop")),
  often(1, spaced("f", NAME, aeavExpression)),
);
const aeav = spaced(
  "a =",
  INTEGER,
  "b =",
  INTEGER,
  "c = 5\nloopi\nloopi\n",
  aeavBlock(aeavStatement),
  "\n;loopi\n;loopi\nnew f (b) (a)\n",
  aeavBlock(aeavSimple),
  "\n;f",
);

const lnNumber = fc.integer({ min: 1, max: 9 });
const lnCall = fc
  .tuple(
    pick("", "", "!", "~"),
    pick(..."get get get get nop nop eq lt gt assert assert call print".split(" ")),
    lnNumber,
    lnNumber,
  )
  .map(([modifier, name, a, b]) => {
    const args =
      name === "nop" ? [] : ["eq", "lt", "gt"].includes(name) ? [a, b] : [name === "call" ? 7 + (a % 3) : a];
    return `${modifier}${name}(${args.join(", ")})`;
  });
const lnLine = fc.tuple(fc.option(lnNumber, { freq: 2 }), fc.nat(4), linesOf(lnCall, 0, 4));
const lnlang = linesOf(lnLine, 7, 9).map((lines) => {
  const numbered = lines.map(([number, dice, calls], index) => {
    const isOutOfOrder = dice === 0 && number !== null;
    // The lines that are called mostly make no calls themselves, or nearly every program would recurse.
    const kept = index >= 4 && dice < 4 ? calls.filter((call) => !call.includes("call")) : calls;
    return `${isOutOfOrder ? number : index + 3} ${kept.join(" ")}`;
  });
  return ["1 input()", "2 input()", ...numbered, "2", "2"].join("\n");
});

export const INTEGER_PROGRAMS = { lain, aeav, lnlang };
export const INTEGER_INPUTS = fc
  .tuple(fc.oneof(SMALL, LARGE), INTEGER)
  .map((lines) => `${lines.join("\n")}\n`);
