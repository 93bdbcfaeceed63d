import { readFileSync } from "node:fs";
import { encode } from "fast-png";
import { medians, rounded, runInSlices } from "./measure.js";
import { PROGRAMS } from "./step-limits.js";

/** Room for the larger size of each case. */
const RAISED = { maxMemoryBytes: 2 ** 28, maxOutputBytes: 2 ** 28 };
/** One slice, which leaves out the snapshots: their cost grows with the state, whatever the language does. */
const WHOLE_RUN_MS = 15_000;
const whitespace = (letters) =>
  letters.replace(/./g, (letter) => ({ S: " ", T: "\t", L: "\n" })[letter] ?? "");
const toStepLimit = (source) => (size) => [source, { maxSteps: size, expected: "step_limit" }];
const picture = (width, height, colours) =>
  encode({ width, height, channels: 3, data: Uint8Array.from(colours.flat()) });
const [LIGHT_RED, RED, WHITE] = [
  [255, 192, 192],
  [255, 0, 0],
  [255, 255, 255],
];
/** It pushes, and slides back through the white. */
const PUSHING_PICTURE = picture(2, 2, [LIGHT_RED, RED, WHITE, WHITE]);
const stripes = (pixels) =>
  picture(
    1000,
    pixels / 1000,
    Array.from({ length: pixels }, (_, index) => (index % 2 ? RED : LIGHT_RED)),
  );
const lolcodeLoop = (start, body) => `HAI, ${start}, IM IN YR l UPPIN YR i, ${body}, IM OUTTA YR l, KTHXBYE`;
const play = (speech) =>
  `T. Ajax, a. Puck, b. Act I: A. Scene I: B. [Enter Ajax and Puck] Scene II: C. Ajax: ${speech}`;
const recipe = (method) => `Cake.\n\nIngredients.\n1 egg\n\nMethod.\n${method}`;

/** Programs whose state grows as they run, where a careless step would take longer and longer. */
const CASES = [
  ["underload", "appending", 3e6, toStepLimit("(x)(~(x)*~:^):^")],
  ["underload", "prepending", 3e6, toStepLimit("(x)(~(x)~*~:^):^")],
  ["underload", "quoting and unquoting a growing text", 3e6, toStepLimit("(x)(~aa^~:^):^")],
  ["slashes", "replacing along a long text", 1e6, (size) => [`/a/bb/${"a".repeat(size)}`]],
  ["slashes", "carrying a mark leftwards", 1e6, (size) => [`/ab/ba/${"a".repeat(size)}b`]],
  [
    "slashes",
    "a pattern that almost matches",
    1e6,
    (size) => [`/${"a".repeat(size / 10)}b//${"a".repeat(size)}`],
  ],
  ["fish", "reversing and shifting a growing stack", 3e6, toStepLimit("1r}{")],
  ["fish", "writing ever further away", 5e5, toStepLimit("1ll1p")],
  ["whitespace", "filling the heap", 1e6, toStepLimit(whitespace("SSSL LSSL SLS SLS TTS SSSTL TSSS LSLL"))],
  ["false", "recursion, with a growing stack", 3e6, toStepLimit("[1f;!]f:f;!")],
  ["deadfish", "a long program", 2e6, (size) => ["iisd".repeat(size / 4)]],
  ["befunge93", "a growing stack", 1e6, toStepLimit(`${"1   ".repeat(20)}`)],
  ["brainfuck", "a growing tape", 2e7, toStepLimit("+[<+]")],
  ["blc", "a growing stack of arguments", 3e5, toStepLimit("00 01 00011010 00 0101101010")],
  ["blc", "copying a long source", 1e4, (size) => [` ${"a".repeat(size)}`]],
  ["unlambda", "deep recursion", 1e6, toStepLimit("```sii``s`ki``sii")],
  ["unlambda", "a deeply nested source", 1e5, (size) => [`${"`i".repeat(size)}i`]],
  ["malbolge", "an endless loop", 2e7, toStepLimit(readFileSync(new URL("wander.mal", PROGRAMS)))],
  ["piet", "a growing stack", 5e5, toStepLimit(PUSHING_PICTURE)],
  ["piet", "a large picture", 2e5, (size) => [stripes(size), { maxSteps: 1, expected: "step_limit" }]],
  ["golfscript", "appending to an array", 2e5, (size) => [`;[]${size}{1+}*,`]],
  ["golfscript", "taking a string apart", 2e5, (size) => [`;"a"${size}*{(;.}do`]],
  ["golfscript", "deep recursion", 2e4, (size) => [`;${size}{.{(f)}{}if}:f~`]],
  ["golfscript", "a growing stack", 3e5, (size) => [`;${size}{1}*],`]],
  ["golfscript", "a big source", 1e5, (size) => ["{1}~;".repeat(size / 5)]],
  ["brainflak", "a growing stack", 1e6, toStepLimit("(()){(())}")],
  ["lolcode", "appending", 3e5, toStepLimit(lolcodeLoop('I HAS A s ITZ ""', 's R SMOOSH s "x"'))],
  ["lolcode", "a growing array", 2e5, toStepLimit(lolcodeLoop("I HAS A b ITZ A BUKKIT", "b HAS A SRS i"))],
  [
    "lolcode",
    "dropping cycles",
    3e5,
    toStepLimit(lolcodeLoop("", "I HAS A b ITZ A BUKKIT, b HAS A me ITZ b")),
  ],
  ["lolcode", "deep recursion", 1e5, toStepLimit(lolcodeLoop("HOW IZ I f, I IZ f, IF U SAY SO", "I IZ f"))],
  ["lolcode", "a big source", 5e3, (size) => [`HAI\n${"SUM OF 1 AN 2\n".repeat(size)}KTHXBYE`]],
  ["shakespeare", "a growing stack", 3e6, toStepLimit(play("Remember me. Let us return to scene II."))],
  ["shakespeare", "a big source", 5e3, (size) => [play("You are a big cat. ".repeat(size))]],
  [
    "chef",
    "a growing bowl",
    3e6,
    toStepLimit(recipe("Beat egg. Put egg into mixing bowl. Wait until beaten.")),
  ],
  ["chef", "deep recursion", 3e5, toStepLimit(recipe("Serve with cake."))],
  ["chef", "a big source", 5e3, (size) => [recipe("Put egg into mixing bowl. ".repeat(size))]],
  ["hexagony", "writing ever further away", 3e5, toStepLimit("x{x}x{x")],
  ["labyrinth", "two growing stacks", 2e6, toStepLimit("#:\n_}")],
  ["labyrinth", "shifting a row", 5e5, toStepLimit('_2\n">\n\nabcdefgh')],
  ["befunge98", "a growing stack of stacks", 1e5, toStepLimit("11{")],
  ["befunge98", "a growing array beside a wrapping line", 1e6, toStepLimit("1+::1p")],
  ["befunge98", "writing ever further away", 3e5, toStepLimit("1-:::p")],
];

export async function measureScaling({ rounds, isWanted }) {
  const rows = [];
  for (const [language, work, size, make] of CASES.filter(([id, name]) => isWanted(`${id} ${name}`))) {
    const run = (scale, sliceMs) => () => {
      const [source, options] = make(scale * size);
      return runInSlices(language, source, { ...RAISED, ...options, sliceMs });
    };
    const [small, large, sliced] = await medians(
      rounds,
      run(1, WHOLE_RUN_MS),
      run(10, WHOLE_RUN_MS),
      run(10),
    );
    rows.push({
      language,
      work,
      seconds: rounded(small.seconds),
      "ten times the work": rounded(large.seconds),
      ratio: rounded(large.seconds / small.seconds),
      "the same in slices": rounded(sliced.seconds),
    });
  }
  return rows;
}
