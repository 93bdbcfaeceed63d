// The worst that a person can send within the default limits. It is all made before the clock starts.
import { randomBytes, randomInt } from "node:crypto";
import { encode } from "fast-png";
import { GREEDY_IN_WASI, IN_JAVASCRIPT, IN_PYTHON } from "../engines/interpreters.js";

const KIB = 2 ** 10;
const SOURCE_BYTES = 255 * KIB;

const pick = (choices, count) =>
  Array.from({ length: count }, () => choices[randomInt(choices.length)]).join("");
const ideographs = (count) =>
  Array.from({ length: count }, () => String.fromCodePoint(0x4e00 + randomInt(20_000))).join("");

/** Text that PostgreSQL cannot compress. */
const noise = (bytes) => randomBytes(bytes).toString("base64").slice(0, bytes);

/** Twelve doublings make 28 MiB, and each one fewer makes half as much. */
function hoard(doublings) {
  const half = ideographs(1800);
  return `t = "${half}${[...half].reverse().join("")}" loop ${doublings} t = "[t][t]" ;loop`;
}

/** A picture of as many pixels as Piet allows, in squares of 16 by 16 that the pointer wanders over. */
function largestPicture() {
  const side = 2048;
  const palette = [
    [255, 0, 0],
    [255, 255, 0],
    [0, 255, 0],
    [0, 0, 255],
    [0, 0, 0],
  ];
  const squares = Array.from({ length: (side / 16) ** 2 }, (_, index) =>
    index === 0 ? 0 : randomInt(palette.length),
  );
  const data = Uint8Array.from(
    { length: side ** 2 },
    (_, at) => squares[(side / 16) * Math.floor(at / side / 16) + ((at % side) >> 4)],
  );
  return encode({ width: side, height: side, channels: 1, depth: 8, palette, data }, { zlib: { level: 9 } });
}

const SPIN = "n = 0 loopi n = n + 1 ;loopi";
const ECHO = "loopi line = _input_ out 1 ;loopi";
const whitespace = (letters) =>
  letters.replace(/./g, (letter) => ({ S: " ", T: "\t", L: "\n" })[letter] ?? "");

/** Each is `[language, source]`. They fill their 32 MiB, or hold most of it and go on computing. */
export const GREEDY = [
  ["brainfuck", "+[>+]"],
  ["whitespace", whitespace("LSSTL LSTTL")],
  ["aeav", `${hoard(12)} ${SPIN}`],
  ["befunge93", "1"],
  ["false", "[1][1]#"],
  ["fish", "1"],
  ["lain", `x = "${ideographs(1800)}";\nx = x + x;\ngoto 1;`],
  ["lnlang", "1 call(1)"],
  ["slashes", `/a/a${"b".repeat(100)}/a`],
  ["underload", "(:::^):^"],
  // This one stores to one new address after another.
  ["whitespace", whitespace("SSSTL LSSTL SLS SLS TTS SSSTL TSSS LSLTL")],
  ["fish", "0["],
  ["false", "[f;!1]f: f;!"],
  ["golfscript", "1{..}do"],
  ["golfscript", "[1]{[.]1}do"],
  ["lolcode", "HAI\nHOW IZ I f\nI IZ f MKAY\nIF U SAY SO\nI IZ f MKAY\nKTHXBYE"],
  ["befunge98", "t"],
  ["befunge98", "1+:::p"],
  ["hexagony", "){}"],
  ["labyrinth", ":"],
  ["brainflak", "(()){(())}"],
  ["blc", "00 01 00011010 00 0101101010"],
  ["unlambda", "```sii``s`ki``sii"],
  [
    "chef",
    "Soup.\n\nIngredients.\n1 g salt\n\nMethod.\nStew the salt. Put salt into the mixing bowl. Stew until stewed.",
  ],
  [
    "shakespeare",
    "Memory.\nRomeo, a man.\nJuliet, a woman.\nAct I: All.\nScene I: They meet.\n[Enter Romeo and Juliet]\nScene II: They stay.\nRomeo: Remember me. Let us return to scene II.",
  ],
  // The rest are as large as a machine can be and still be stored, or have steps that cannot pause.
  ["aeav", `${hoard(7)} ${SPIN}`],
  ["aeav", `${hoard(3)} ${SPIN}`],
  ["aeav", `${hoard(11)} loopi u = "[t]a" if u = t out 1 ;loopi`],
  ["aeav", "a = 7 pow 180000 loopi b = a mul a ;loopi"],
];

/** Sources of the greatest size, and output up to its limit. */
export const BULKY = [
  ["deadfish", pick("iiddso", SOURCE_BYTES)],
  ["brainfuck", `+[${pick(["+>", "-<", "[-]", "[>]", "><"], SOURCE_BYTES / 3)}+]`],
  ["aeav", `out "${noise(SOURCE_BYTES - 100).replace(/\W/g, "_")}"`],
  ["aeav", `${Array.from({ length: 18_000 }, (_, n) => `v${n} = ${n % 99}`).join(" ")} ${SPIN}`],
  ["fish", Array.from({ length: 500 }, () => pick("123456789~", 500)).join("\n")],
  ["whitespace", whitespace(`LSSTL ${"SSSTL SLL ".repeat(30_000)} LSLTL`)],
  ["lnlang", Array.from({ length: 18_000 }, (_, n) => `${n + 1} !nop()`).join("\n")],
  ["lain", `${"a = 1;\n".repeat(35_000)}goto 0;`],
  ["piet", largestPicture()],
  [
    "lolcode",
    `HAI\nI HAS A x ITZ 0\nIM IN YR l\n${"x R SUM OF x AN 1\n".repeat(14_000)}IM OUTTA YR l\nKTHXBYE`,
  ],
  ["golfscript", `{${"1 2+;".repeat(50_000)}1}do`],
  ["unlambda", `${"`i".repeat(130_000)}i`],
];

/** They wait for replies, with 28 MiB, with 900 KiB and with next to nothing. */
export const TALKATIVE = [12, 7, 0].map((doublings) => ["aeav", `${hoard(doublings)} ${ECHO}`]);

/** Each is `[interpreter, source]`. They hold most of their 32 MiB or ask for more, and then wait or go on computing. */
export const ON_ENGINES = [
  ...["hoard 28\necho", "hoard 99", "echo", "hoard 28\nspin"].flatMap((source) => [
    [IN_PYTHON, source],
    [IN_JAVASCRIPT, source],
  ]),
  [GREEDY_IN_WASI, "spin"],
];

export const LARGE_INPUT = noise(1000 * KIB);
