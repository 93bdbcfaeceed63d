import { expect, test } from "vitest";
import { findLanguage } from "../../src/interpreters/registry.js";
import { MEMORY_BYTES } from "../../src/interpreters/shakespeare/memories.js";
import { decodeSource } from "../../src/text/decode.js";
import { execute, executeUpTo, runtimeError, syntaxError, testPrograms } from "../support/execute.js";

/** The speech starts on line 4, at column 8. Entering is one step. */
const play = (speech) =>
  `A play.\nRomeo, a man. Juliet, a woman. Puck, an elf.\nAct I: One. Scene I: First. [Enter Romeo and Juliet]\nRomeo: ${speech}`;
const TWO = "a big cat";
const THREE = "the sum of a big cat and a cat";
const MINUS_SEVEN = "the sum of a big big big pig and a cat";
const power = (exponent) => `a ${"big ".repeat(exponent)}cat`;

testPrograms(
  "shakespeare",
  [
    ["nothing", 0],
    ["a stone\n wall", 1],
    ["thy foul sweet old toad", -8],
    ["a summer’s day", 1],
    ["THE KING", 1],
    [`the difference between ${TWO} and ${THREE}`, -1],
    [`the product of ${MINUS_SEVEN} and ${THREE}`, -21],
    [`the quotient between ${MINUS_SEVEN} and ${TWO}`, -3],
    [`the remainder of the quotient between ${MINUS_SEVEN} and ${TWO}`, -1],
    [`twice the square of ${THREE}`, 18],
    [`the cube of ${MINUS_SEVEN}`, -343],
    [`the square root of ${power(3)}`, 2],
    ["the factorial of nothing", 1],
    [`the factorial of the sum of ${power(4)} and a cat`, -288522240],
    [`the factorial of ${power(30)}`, 0],
    [power(31), -(2 ** 31)],
    [power(32), 0],
    [`the quotient between ${power(31)} and a pig`, -(2 ** 31)],
  ].map(([value, number]) => [
    value,
    play(`You are ${value}. Open your heart.`),
    { stdout: `${number}`, steps: 3 },
  ]),
);

testPrograms(
  "shakespeare",
  [
    ["better than", "001"],
    ["punier than", "100"],
    ["as foul as", "010"],
    ["not as good as", "101"],
    ["not worse than", "011"],
    ["more lovely than", "001"],
    ["more vile than", "100"],
    ["less lovely than", "100"],
    ["less vile than", "001"],
  ].map(([comparison, stdout]) => {
    const ask = (value) =>
      `Is ${value} ${comparison} nothing? If so, you cat. If not, you zero. Open your heart.`;
    return [comparison, play(["a pig", "nothing", "a cat"].map(ask).join(" ")), { stdout, steps: 13 }];
  }),
);

testPrograms("shakespeare", [
  [
    "me, you and a name",
    play(`You are ${TWO}. Juliet: You are twice me. You are the sum of thyself and Juliet. Open your heart.`),
    { stdout: "6" },
  ],
  ["the answer starts as no", play("If so, speak your mind. If not, open your heart."), { stdout: "0" }],
  [
    "the stack is the listener's",
    play(
      `Remember ${TWO}. Remember a pig. Recall it! Open your heart. Recall. Open your heart. Juliet: Recall.`,
    ),
    { ...runtimeError("Romeo has nothing to recall", 4, 105, "listener"), stdout: "-12" },
  ],
  [
    "a scene is of the current act",
    play(`Let us proceed to act II. Scene II: No. Romeo: Speak your mind.
      Act II: Two. Scene I: A. Romeo: We must proceed to scene II. Speak your mind.
      Scene II: Yes? Romeo: Open your heart.`),
    { stdout: "0", steps: 4 },
  ],
  [
    "a jump to an empty last scene ends the play",
    play("Let us return to scene V. Scene V: End."),
    { steps: 2 },
  ],
  [
    "directions",
    play("You cat. [A pause] [Exeunt] [Enter Puck, Romeo and Juliet] [Exit Romeo] Puck: Open your heart."),
    { stdout: "1", steps: 7 },
  ],
  [
    "a question needs no listener",
    play("You cat. [Exit Juliet] Romeo: Am I as good as Juliet?"),
    { steps: 4 },
  ],
  ["a direction ends a description", play("You cat. Scene II: No stop\n[Exeunt]"), { steps: 3 }],
  [
    "a golfed play",
    ",.Ajax,.Puck,.Act I:.Scene I:.[Enter Ajax and Puck]Scene V:.Ajax:You is the sum ofyou a cat.Open heart." +
      "Be you worse a big cat?If solet usScene V.Listen tothy.Speak thy.",
    { stdout: "12A" },
    { input: "65" },
  ],
  [
    "bytes, and -1 at the end",
    play(
      "Open your mind. Speak your mind. Open your mind. Speak your mind. Open your mind. Open your heart.",
    ),
    { stdout: "é-1" },
    { input: "é" },
  ],
  [
    "a number takes its whole line",
    play("Listen to your heart. Open your heart. ".repeat(5)),
    { stdout: "-127010-2147483648" },
    { input: " -12x\r\n+7\nabc\n010\n-2147483648" },
  ],
  [
    "a number too large",
    play("Listen to your heart."),
    runtimeError("32 bits", 4, 8),
    { input: "2147483648" },
  ],
  ["a number after the end", play("Listen to your heart."), runtimeError("input has ended", 4, 8)],
  ["speaking 256", play(`You are ${power(8)}.\nSpeak your mind.`), runtimeError("Juliet is 256", 5, 1)],
  ["dividing by zero", play("You are twice the quotient between me and you."), runtimeError("zero", 4, 26)],
  [
    "a negative root",
    play("You are the square root of a pig."),
    runtimeError("-1 has no square root", 4, 20),
  ],
  [
    "a negative factorial",
    play("You are the factorial of a pig."),
    runtimeError("-1 has no factorial", 4, 20),
  ],
  ["entering twice", play("You cat.\n[Enter Romeo]"), runtimeError("already on stage", 5, 1)],
  ["leaving when absent", play("You cat.\n[Exit Puck]"), runtimeError("cannot leave", 5, 1)],
  [
    "speaking off stage",
    play("You cat.\nPuck: If so, you cat."),
    runtimeError("cannot speak", 5, 7, "[Enter Puck]"),
  ],
  ["alone", play("You cat. [Exit Juliet]\nRomeo: You cat."), runtimeError("alone", 5, 8)],
  ["a crowd", play("You cat. [Enter Puck]\nRomeo: You cat."), runtimeError("2 others", 5, 8)],
]);

testPrograms("shakespeare", [
  ["a misspelt noun", play("You are a big flowr."), syntaxError('"flowr"', 4, 22, '"flower"')],
  ["a word that is in no list", play("You are a big xylophone."), syntaxError("noun", 4, 22, "fixed lists")],
  ["a real word near a listed one", play("You are a dog."), syntaxError('"dog"', 4, 18, "fixed lists")],
  ["round brackets", play("You cat.\n(Exeunt)"), syntaxError("a sentence", 5, 1, "square")],
  [
    "no title",
    "Puck, an elf. Act I: A. Scene I: B.\n[Enter Puck]",
    syntaxError("not in the cast", 2, 8, "put a title"),
  ],
  ["a digit", play("You are 5."), syntaxError("a value", 4, 16, "no digits")],
  ["a misspelt verb", play("Speek your mind."), syntaxError("a sentence", 4, 8, '"Speak"')],
  [
    "a misspelt operation",
    play("You are the prodcut of me and you."),
    syntaxError("noun", 4, 20, '"product of"'),
  ],
  ["the wrong preposition", play("You are the difference of me and you."), syntaxError("", 4, 20, "between")],
  ["one value of two", play("You are the sum of me."), syntaxError('"and"', 4, 29, "two values")],
  ["a misspelt speaker", play("You cat.\nJuleit: You cat."), syntaxError('"Juleit"', 5, 1, '"Juliet"')],
  ["a neutral comparison", play("Am I more big than you?"), syntaxError("praises or insults", 4, 18)],
  ["no full stop", play("You are a cat\nSpeak your mind."), syntaxError("full stop is missing", 4, 21)],
  ["no question mark", play("Am I better than you."), syntaxError("ends with ?", 4, 28)],
  ["an ellipsis for a full stop", play("You are a cat…"), syntaxError("full stop", 4, 21, "ellipsis")],
  ["curly quotes", play("“You are a cat.”"), syntaxError("a sentence", 4, 8, "curly")],
  [
    "no full stop after Recall",
    play("Recall it\nJuliet: You cat."),
    syntaxError("full stop is missing", 4, 17),
  ],
  [
    "no full stop after a heading",
    "T.\nAct I: One\nScene I: Two.",
    syntaxError("full stop is missing", 2, 11),
  ],
  [
    "no full stop in the cast",
    "T.\nRomeo, a man\nPuck, an elf.\nAct I: A. Scene I: B. [Enter Puck]",
    syntaxError("full stop is missing", 2, 13, "introduces Puck"),
  ],
  ["a name from no play", "T.\nAlice, a girl.", syntaxError("a character", 2, 1, "such as Romeo")],
  ["a name that is not in the cast", play("You are Hamlet."), syntaxError("not in the cast", 4, 16)],
  ["an Arabic numeral", "T.\nAct 1: One.", syntaxError("Roman numeral", 2, 5, "I, II")],
  ["no act", "Hello.", syntaxError("the play ends", 1, 7, "Act I")],
  ["no scene", "T.\nAct I: One.\n[Exeunt]", syntaxError("a scene", 3, 1)],
  ["a repeated scene", play("You cat.\nScene I: Again."), syntaxError("already", 5, 7)],
  ["a missing scene", play("Let us return to scene II."), syntaxError("no scene II in act I", 4, 31)],
  ["no colon", play("You cat.\nJuliet You cat."), syntaxError('":"', 5, 8, "a colon")],
]);

test("the stacks fill the memory exactly, and what is recalled is given back", () => {
  const source = play("Remember me. Recall it. Remember me. Juliet: Remember me. Remember me.");
  expect(execute("shakespeare", source, { maxMemoryBytes: 3 * MEMORY_BYTES }).status).toBe("ok");
  expect(execute("shakespeare", source, { maxMemoryBytes: 3 * MEMORY_BYTES - 1 })).toMatchObject({
    status: "memory_limit",
    steps: 6,
  });
});

test("values nest deeper than JavaScript's stack", () => {
  const source = play(`You are ${"sum of ".repeat(20_000)}a cat${" a cat".repeat(20_000)}. Open your heart.`);
  expect(execute("shakespeare", source).stdout).toBe("20001");
});

test("the view shows the stage, the answer, the values and the stacks", () => {
  const source = play(`You are ${TWO}. Remember a pig. Remember you. Are you better than me?`);
  const { panels } = executeUpTo("shakespeare", source, 5).inspect();
  expect(panels.map(({ title, cells }) => [title, ...cells.map(({ value }) => value)])).toEqual([
    ["On stage", "Romeo", "Juliet"],
    ["Last answer", "yes"],
    ["Characters", "0", "2", "0"],
    ["Juliet remembers", "-1", "2"],
  ]);
});

test("a file may be in Latin-1", () => {
  const source = `By Åslund, ${play("Open your heart.")}`;
  expect(decodeSource(Buffer.from(source, "latin1"), findLanguage("spl"))).toEqual({
    kind: "text",
    text: source,
  });
});
