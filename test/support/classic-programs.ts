import fc from "fast-check";

const one = fc.constantFrom;
const several = (item, maxLength, minLength = 1) =>
  fc.array(item, { minLength, maxLength, size: "max" }).map((items) => items.join(""));
const between = (open, body, close) => body.map((inside) => open + inside + close);

/** Turns the letters S, T and L into Whitespace, and drops everything else. */
export const whitespaceFrom = (letters) =>
  letters
    .replace(/[^STL]/g, "")
    .replaceAll("S", " ")
    .replaceAll("T", "\t")
    .replaceAll("L", "\n");

export function brainfuck() {
  const simple = one(
    ..."+++--><<>..,",
    "+++++",
    ">>>",
    "[-]",
    "[->+<]",
    "[+++<<-->+>]",
    "[>]",
    "[<<]",
    "[-->+<]",
    "é\n",
  );
  const nested = (inner) =>
    several(fc.oneof(simple, simple, between("[", inner, "]"), between("[->", inner, "<]")), 6, 0);
  return between("+++.", nested(nested(nested(several(simple, 5)))), ".");
}

function befunge93() {
  const cell = one(...'0123456789+-*/%!`::\\$..,,&~gp#"  ', ":*:*", "1.", ..."><^v_|?@");
  const row = several(cell, 24, 8);
  return between("1.", several(between("", row, "\n"), 4), "");
}

function whitespace() {
  const number = one("SL", "STL", "STSL", "TTTL", "STSSSSSTL", `S${"T".repeat(60)}L`);
  const label = one("SL", "TL", "SSL");
  const push = between("SS", number, "");
  const instruction = fc.oneof(
    push,
    between("", push, "TLST"),
    one(
      "SLS",
      "SLT",
      "SLL",
      "TSSS",
      "TSST",
      "SLS TSSL",
      "SSSTTL TSTS",
      "SSSTTL TSTT",
      "STSSTL",
      "STLSTL",
      "SLS TLST",
    ),
    one("SSSTL SLT TTS", "SSSTL TTT", "SSSL TLTS", "SSSL TLTT", "SSSTTTSTSSTL TLSS", "LSTTTL"),
    fc.tuple(one("LSS", "LSS", "SLS LTS", "SLS LTT"), label).map((parts) => parts.join("")),
  );
  const start = "SSSTSL SSSTL TTS SSSTL SLS SLS SLS SLS LSSL";
  const ending = one("LLL", "LSLL").map((last) => `LSSSL LSSTL LSSSSL ${last} LSSTTL SSSTL LTL`);
  return fc
    .tuple(several(instruction, 25, 5), ending)
    .map(([body, end]) => whitespaceFrom(start + body + end));
}

function fish() {
  const cell = fc.oneof(
    one(..."0123456789abcdefl:i", ":n", "1n", ":*:*:*", "3,", "7%", "'é'o"),
    one(..."+-*=()~$@}{r&?! ", "2[", "]", "55p", "55g", "01-1g", "1n"),
    one(..."0123456789abcdefl", ..."><^v/\\|_#x;", "00."),
  );
  return between("12345n", several(between("", several(cell, 20, 6), "\n"), 3), "");
}

function underload() {
  const simple = one(":", ":", "~", "*", "a", "!", ":S", "(é😀)S", "()", " ", ":*", ":^", "a^");
  const nested = (inner) => several(fc.oneof(simple, between("(", inner, ")"), between("(", inner, ")^")), 6);
  const body = nested(nested(several(simple, 3)));
  return between(
    "(())(:)(~)((x)S)",
    fc.oneof(body, between("((a)S(:)~", body, "):^"), between("(", body, "(.)S):*:*^")),
    "",
  );
}

function falseLanguage() {
  const simple = one(
    "1 ",
    "7 ",
    "'é",
    "$",
    "$.",
    "$$*",
    "3+",
    "2/",
    "_",
    "~",
    "\\",
    "@",
    "1ø",
    "$a:",
    "a;",
    "^",
    "$,",
    '"hi"',
    "%",
    "=",
    "f;!",
  );
  const nested = (inner) =>
    several(
      fc.oneof(
        simple,
        simple,
        between("[", inner, "]!"),
        between("$[", inner, "]?"),
        between("3i:[i;1-$i:][", inner, "]#"),
      ),
      6,
    );
  const body = nested(nested(several(simple, 4)));
  // The ending drops values down to a marker, since a program must leave the stack empty.
  return between("1a:[a;.]f:99999 1 2 3 4 5 ", body, "[99999=~][]#");
}

function deadfish() {
  return several(one("i", "i", "d", "s", "o", "ii", " ", "\n"), 200);
}

function slashes() {
  const text = (maxLength, minLength) =>
    several(one("a", "a", "b", "b", "c", "é", "😀", "\n", "\\/", "\\\\"), maxLength, minLength);
  const substitution = fc
    .tuple(text(2, 1), text(3, 0))
    .map(([pattern, replacement]) => `/${pattern}/${replacement}/`);
  return several(fc.oneof(text(12, 1), substitution), 12);
}

export const CLASSIC_PROGRAMS = {
  brainfuck: brainfuck(),
  befunge93: befunge93(),
  whitespace: whitespace(),
  fish: fish(),
  underload: underload(),
  false: falseLanguage(),
  deadfish: deadfish(),
  slashes: slashes(),
};
