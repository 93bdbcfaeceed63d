import fc from "fast-check";
import { MAX_REGION_DEPTH } from "../../src/interpreters/brainfuck/fast/regions.js";
import { INTEGER_INPUTS, INTEGER_PROGRAMS } from "../support/integer-programs.js";
import { INPUTS, PROGRAMS } from "../support/random-programs.js";

// Each language that has a fast tier has one entry in FAST_TIERS, which tiers.test.ts runs. docs/tiers.md explains
// an entry's fields.

const MAX = Number.MAX_SAFE_INTEGER;

/** Runs of a few hundred steps, which pause after nearly every kind of step. */
const SHORT_FUELS = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 200 })), {
  minLength: 6,
  maxLength: 14,
});
const shortRuns = (input) =>
  fc.record({
    fuels: SHORT_FUELS,
    input,
    maxOutputBytes: fc.constant(2 ** 16),
    maxMemoryBytes: fc.oneof(fc.integer({ min: 30, max: 500 }), fc.constant(4000), fc.constant(4000)),
  });

/** Runs that go on to a limit, with fuel enough for compiled code, which takes thousands of steps at a time. */
const LONG_RUNS = fc.record({
  fuels: fc.array(fc.oneof(...[40, 3000, 50_000, 100_000].map((max) => fc.integer({ min: max / 4, max }))), {
    minLength: 1,
  }),
  input: INPUTS,
  maxSteps: fc.constantFrom(300, 5000, 100_000, 100_000).chain((max) => fc.integer({ min: max / 2, max })),
  maxOutputBytes: fc.constantFrom(5, 500),
  maxMemoryBytes: fc.constantFrom(60, 1000, 100_000, 200_000),
});

/** Gives rows of [name, source] the same run, and the same least number of fast steps. */
const cases = (run, minFastSteps, rows) =>
  rows.map(([name, source]) => ({ name, source, run, minFastSteps }));

const randomIntegerPrograms = (id) => [
  {
    name: "integer programs",
    programs: INTEGER_PROGRAMS[id],
    runs: shortRuns(INTEGER_INPUTS),
    minFastSteps: 30,
    minShare: 1 / 4,
  },
  {
    name: "programs of every kind",
    programs: PROGRAMS[id],
    runs: shortRuns(INPUTS),
    minFastSteps: 30,
    minShare: 1 / 50,
  },
];
const randomLongPrograms = (programs) => [
  { name: "programs of every kind", programs, runs: LONG_RUNS, minFastSteps: 50, minShare: 1 / 10 },
];
const INTEGER_WARM_UP = { shortSteps: 900, longSteps: 20_000, maxPlainSteps: { fast: 100, auto: 3000 } };
const integerEdges = (rows) =>
  cases({ fuels: [1, 2, 3, 50, 7, 7, 7, 90], input: `${MAX}\n${"0\n".repeat(99)}` }, 1, rows);
const atEveryMemoryLimit = (source) => ({
  name: "every memory limit below 100 bytes",
  source,
  run: Array.from({ length: 100 }, (_, maxMemoryBytes) => ({ fuels: [50], maxMemoryBytes })),
});

const lain = {
  random: randomIntegerPrograms("lain"),
  // LAIN has nothing to prepare, so it has no warm-up.
  warmUp: { ...INTEGER_WARM_UP, shortSteps: 0 },
  loops: [
    ["a computed goto", "i = 0;\ni = i + 1;\nk = i min 1;\ngoto k;"],
    ["a label", 'i = 0;\n:top;\ni = i - 1;\ngoto "top";'],
    ["a line that is swapped", 'i = 0;\nline 3 "never run;";\nline 3 "i = i + 1;";\n?\ngoto 1;'],
  ],
  cases: [
    ...integerEdges([
      ["a sum that passes 2^53", `a = 0;\na = a + ${MAX - 9};\na = a + 1;\ngoto 2;`],
      ["a label that moves", ':x;\nline 0 ";";\nline 3 ":x;";\n;\nline 3 ";";\nline 0 ":x;";\ngoto "x";'],
      ["a label that is written over", 'line 3 ":x;";\ngoto "x";\n?\n?\nline 3 ";";\ngoto "x";\ngoto 0;'],
      ["a goto that sinks below 0", "a = 5;\nb = 0;\na = a - 1;\nb = a min 2;\ngoto b;"],
    ]),
    atEveryMemoryLimit(';\nline 3 "a longer line;";\nline 3 ";";\n;\nline 0 ";         ";\ngoto 0;'),
  ],
};

const aeav = {
  random: randomIntegerPrograms("aeav"),
  warmUp: INTEGER_WARM_UP,
  loops: [
    ["a condition", "i = 0 k = 0 loopi i = i add 1 if i mod 3 = 0 k = k sub i ;loopi"],
    ["a parameter", "new f (a) loopi a = a mul 3 mod 1001 ;loopi ;f x = 1 f x"],
  ],
  cases: integerEdges([
    ["a product that is -0", "a = 1 loopi a = -3 mul 0 b = 0 div -2 ;loopi"],
    ["a remainder near -2^53", `a = 0 b = 0 loopi b = b add 1 a = -${MAX} mod 5 add b mod -${MAX} ;loopi`],
    ["a divisor that reaches 0", "a = 9 b = 0 loopi a = a sub 1 b = 7 mod a ;loopi"],
  ]),
};

const lnlang = {
  random: randomIntegerPrograms("lnlang"),
  warmUp: INTEGER_WARM_UP,
  loops: [
    ["an assert and a jump", "1 !nop()\n2 !nop()\n3 lt(2, 1)\n4 assert(3)\n5 stop()\n1"],
    ["calls", "1 nop()\n2 call(8) !call(9)\n1\n8 call(9) get(9)\n9 !nop()"],
  ],
  cases: [
    ...integerEdges([
      ["last calls within last calls", "1 input()\n2 get(1) call(8)\n1\n8 call(9)\n9 !nop()"],
      ["a jump that lands on an empty line out of order", "1 !nop()\n5\n9 stop()\n6\n20 !nop()"],
      ["a sum that passes 2^53 and comes back", "1 input()\n2 get(1) !nop() !nop() ~get(1)\n3 !nop()\n1"],
      ["a last call whose line passes 2^53", "1 input()\n2 call(1)\n3 !nop()\n4 get(1) call(3)\n2"],
    ]),
    atEveryMemoryLimit("1 !nop() call(1)"),
  ],
};

const brainfuck = {
  // Most random brainfuck ends soon, so half of it is put in a loop that does not end.
  random: randomLongPrograms(
    fc.oneof(
      PROGRAMS.brainfuck,
      PROGRAMS.brainfuck.map((source) => `+[${source.replaceAll(".", "+")}[-]+]`),
    ),
  ),
  warmUp: { shortSteps: 10_000, longSteps: 400_000, maxPlainSteps: { fast: 3000, auto: 250_000 } },
  loops: [["an addition", "+[>+<]"]],
  cases: [
    ...cases({ fuels: [70_001, 333, 150_000], maxSteps: 1_500_000 }, 100_001, [
      ...[1, 2, 3, 4, 5].map((stride) => {
        const [right, left] = [">".repeat(stride), "<".repeat(stride)];
        return [`scans by ${stride}`, `+[[${right}]+[${left}]${right}]`];
      }),
      [
        "a transfer by each odd amount",
        `+[${Array.from({ length: 50 }, (_, n) => `>+++++++[${"-".repeat(2 * n + 1)}>+++<]<`).join("")}]`,
      ],
      ["a transfer to more cells than are held", `+[>-[-${">+".repeat(30)}${"<".repeat(30)}]<]`],
      ["more transfers in a row than may pass unchecked", `+[${">-[->>>>>+<<<<<]<".repeat(40)}]`],
      ["a stretch longer than may pass unchecked", `+[>${"+>-<".repeat(9000)}<]`],
      ["a run longer than may pass unchecked", `+[>${"+".repeat(35_000)}<]`],
      ["a loop too long for one region", `+[>${"+++[->+>+<<[-]]>.<".repeat(2000)}<]`],
      ["loops too deep for one region", `+[>${"+[>".repeat(100)}-[->+<]${"<-]".repeat(100)}<]`],
      [
        "the deepest entry of a region",
        `${"+[>".repeat(MAX_REGION_DEPTH - 1)}+[>+.<]${"<]".repeat(MAX_REGION_DEPTH - 1)}`,
      ],
      ["functions that stop for output", `+[>${"+++[->+>+<<[-]]>.<".repeat(200)}<]`],
      [
        "functions at each level of a nest",
        `+[>${`${"+>+++[-->+<+[-]]<".repeat(30)}[-]+[>`.repeat(9)}${"<[-]]".repeat(9)}<]`,
      ],
      ["an endless loop in a function", `${"+>-<".repeat(300)}[>+[>+<]]${"+>-<".repeat(300)}`],
      ...[63, 64, 65, 200].map((distance) => {
        const [right, left] = [">".repeat(distance), "<".repeat(distance)];
        return [`branches ${distance} cells away`, `+[${right}+[${left}<[-]]${left}+[${right}>[-]]+]`];
      }),
      ["a scan too long to be peeled", `+[[${">".repeat(9)}]+[${"<".repeat(9)}]${">".repeat(9)}]`],
      ["an unrolled loop that holds a transfer", "+[[>>>]+>+++<[>[->>>+<<<]<<<<]>>>]"],
      ["a chain of ifs on cells that stay held", "+[>+++++++[->+<[->+<[->+<[->--<[-]]]]]>[-<+>]<<]"],
      ["output as the last command of a region", `+[>${"+[->+<].".repeat(3000)}<]`],
    ]),
    ...[
      ["+[>+]", 100_000],
      ["+[<+]", 100_000],
      ["+[[>]+[<]+]", 1500],
      ["+[>-[->>>+<<<]>>>]", 100_000],
    ].map(([source, maxMemoryBytes]) => ({
      name: `${source}, which meets the memory limit`,
      source,
      run: { fuels: [2 ** 20], maxSteps: 1e9, maxMemoryBytes },
      minFastSteps: 1,
      status: "memory_limit",
    })),
    ...cases({ fuels: Array.from({ length: 700 }, (_, index) => index + 1), maxSteps: 600_000 }, 10_001, [
      ["the longest way through a skipped loop", "+[>+-+-+-+-+-+-[+>]+-+-+-+-+-+-<]"],
      ["the longest way through a scan that ends at once", `+>+>+<<[>${"+-".repeat(30)}[>]+-+-+-+-<<<]`],
      ["the longest way through a loop that cannot repeat", "+[>+[+-+-+-[-]]+-+-+-<]"],
    ]),
  ],
};

const befunge93 = {
  random: randomLongPrograms(PROGRAMS.befunge93),
  warmUp: { shortSteps: 10_000, longSteps: 100_000, maxPlainSteps: { fast: 100, auto: 21_000 } },
  loops: [["arithmetic", "1+:$"]],
  cases: [
    ...cases({ fuels: [50_001], maxSteps: 3_000_000, maxMemoryBytes: 2 ** 19, maxOutputBytes: 5000 }, 11, [
      ["wide arithmetic", "3>:*7+:9/.:5%.:0\\-:.$v\n ^                   <"],
      ["bytes past 127 in a string", '"é"+.'],
      ["the least integer over -1", "2:*:*:*:*:*:2/*01-/@"],
      ["cells far off the playfield", "2:*:*:*:*:*:0g.:0\\g.0\\0p@"],
      ["a stack that outgrows its first memory", "\\1:::"],
    ]),
    {
      name: "a swap that would overfill the stack",
      source: "  \\@",
      run: { fuels: [10], maxSteps: 100, maxMemoryBytes: 8 },
      status: "memory_limit",
    },
  ],
};

export const FAST_TIERS = { lain, aeav, lnlang, brainfuck, befunge93 };
