import { parse } from "discord-markdown-parser";
import fc from "fast-check";
import highlighter from "highlight.js";
import { describe, expect, test } from "vitest";
import { findProgram } from "../../src/commands/programs/find-program.js";
import { readReply } from "../../src/commands/programs/read-code.js";
import { readOneLine } from "../../src/commands/programs/read-one-line.js";
import { programPartOf, readCommand } from "../../src/commands/read-command.js";
import { toPayload } from "../../src/discord/draft.js";
import { codeBlock, markdown } from "../../src/discord/markdown.js";
import { HIGHLIGHTER_TAGS } from "../../src/discord/markup/highlighter-tags.js";

const RUNS = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 1000 };

/** F stands for three backticks, and ‹ and › for the invisible marks that Discord puts around a block. */
const typed = (text) => text.replaceAll("F", "```").replaceAll("‹", "\u2068").replaceAll("›", "\u2069");

function readRaw(content) {
  const part = programPartOf(content, readCommand(content, ["7"]));
  return part && findProgram({ ...part, files: [] });
}
const read = (text) => readRaw(typed(text));

describe("markup around a command and its block changes nothing", () => {
  test.each([
    "./run bf\n‹F\n,.\nF›",
    "./run bf‹F\n,.\nF›",
    "./run‹ bf F\n,.\nF›",
    "./run‹Fbf\n,.\nF›",
    "‹./run› ‹bf›\nF\n,.\nF\n›",
    "\ufeff./r\u200bun b\u00adf\u200e F\n,.\nF \u200b\u200d\u2060",
    "‹<@7>› run bf F\n,.\nF",
    "**./run** *bf* F\n,.\nF",
    "__./run bf F\n,.\nF__",
    "./run bf ***F\n,.\nF***",
    "./run _bf_ ~~F\n,.\nF~~",
    "# ./run bf\nF\n,.\nF",
    "./run\n-# bf\nF\n,.\nF",
    "./run\n- bf\n- F\n,.\nF",
    "look:\n**./run bf** F\n,.\nF",
    "it`s `a||b`\n./run bf F\n,.\nF",
    "./run bf\n> F\n> ,.\n> F",
    "./run\n> Fbf\n> ,.\n> F",
    "./run bf\n‹> F\n> ,.\n> F›",
    "./run bf\n>>> F\n,.\nF",
    "> ./run bf\n> F\n> ,.\n> F",
    ">>> ./run bf F\n,.\nF",
    "> ./run lain\n./run bf F\n,.\nF",
    "./run bf || F\n,.\nF",
  ])("%j", (text) => {
    const found = { language: { id: "brainfuck" }, source: ",.\n", input: undefined, isSpoiler: false };
    expect(read(text)).toMatchObject(found);
  });
});

test.each([
  "> ./run bf `+.`\nwhy does this fail?",
  "so\n> ./run bf `+.`",
  "~~./run bf `+.`~~",
  "`./run` bf `+.`",
  "- ./run bf `+.`",
  "\\./run bf `+.`",
])("%j only mentions a command", (text) => {
  expect(read(text)).toBeUndefined();
});

describe("a spoiler", () => {
  test.each([
    ["./run bf ||F\n,.\nF||", ",.\n", undefined],
    ["./run bf\n||\nF\n,.\nF\n||", ",.\n", undefined],
    ["||./run bf F\n,.\nF||", ",.\n", undefined],
    ["./run ||bf F\n,.\nF 5||", ",.\n", "5\n"],
    ["./run bf ||F\n,.\nF|| 5", ",.\n", "5\n"],
    ["./run bf ‹||**F\n,.\nF**||›", ",.\n", undefined],
    ["./run bf ||`,.`||", ",.", undefined],
    ["./run bf ||,.||", ",.", undefined],
    ["||./run bf ,.||", ",.", undefined],
    ["./run bf ||F\n,||.\nF||", ",||.\n", undefined],
    ["./run bf\n> ||F\n> ,.\n> F||", ",.\n", undefined],
    ["./run bf\n||> F\n> ,.\n> F||", ",.\n", undefined],
    ["./run bf `,.` ||5||", ",.", "5\n"],
  ])("hides %j", (text, source, input) => {
    expect(read(text)).toMatchObject({ source, input, isSpoiler: true });
  });

  test.each([
    ["./run ||bf|| `,.`", undefined],
    ["./run bf `,.`||", "||\n"],
    ["./run bf \\||`,.`\\||", "||\n"],
    ["./run bf `||,.||`", undefined],
  ])("does not hide %j", (text, input) => {
    expect(read(text)).toMatchObject({ input, isSpoiler: false });
  });

  test("around the block of input hides the run", () => {
    expect(read("./run bf F,.F ||F\n5\nF||")).toMatchObject({ input: "5\n", isSpoiler: true });
  });

  test("or an invisible mark may be pasted into a slash option", () => {
    expect(readOneLine(typed("‹bf›"), typed("||F ,. F||"))).toMatchObject({ source: ",.", isSpoiler: true });
    expect(readOneLine(typed("bf‹F,.F›"), null)).toMatchObject({
      lead: "bf",
      source: ",.",
      input: undefined,
    });
  });
});

describe("the inside of code", () => {
  test.each([
    ["./run bf F\n> +\n> -\nF", "> +\n> -\n"],
    ["./run bf\n> F\n+\n> -\n> F", "+\n> -\n> "],
    ["./run bf\n> F\n> > +\n>\n> \n> >\n> F", "> +\n\n\n>\n"],
    ["./run bf\n>>> F\n> +\n> F", "> +\n> "],
    ["./run bf `*a* \\_ ‹`", typed("*a* \\_ ‹")],
  ])("of %j", (text, source) => {
    expect(read(text).source).toBe(source);
  });

  test("is exact under any markup", () => {
    const signs = ["||", "*", "**", "_", "~~", "> ", ">>> ", "# ", "\\", "\n", " ", "a", "\u2068", "\u200d"];
    const sources = fc
      .array(fc.constantFrom(...signs), { maxLength: 30 })
      .map((parts) => `${parts.join("")}\n`);
    const wrappers = fc.subarray([
      (text) => `**${text}**`,
      (text) => `||${text}||`,
      (text) => `\u2068${text}\u2069`,
      (text) => text.replace(/^/gm, "> "),
    ]);
    fc.assert(
      fc.property(sources, wrappers, (source, wraps) => {
        const block = wraps.reduce((text, wrap) => wrap(text), `\`\`\`\n${source}\`\`\``);
        expect(readRaw(`./run lain\n${block}`)).toMatchObject({ source, input: undefined });
      }),
      RUNS,
    );
  });
});

describe("input", () => {
  test.each([
    ["2*3*4 **a** _b_ __c__ ~~d~~", "2*3*4 **a** _b_ __c__ ~~d~~", false],
    ["a || b || c", "a || b || c", false],
    ["a||b||c", "a||b||c", false],
    ["(a)||(b)||(c)", "(a)||(b)||(c)", false],
    ["a||b||!c", "a||b||!c", false],
    ["||||||", "||||||", false],
    ["|||| ||||| ||", "|||| ||||| ||", false],
    ["# a\n- b\n-# c", "# a\n- b\n-# c", false],
    ["+\n> +", "+\n> +", false],
    [">", ">", false],
    ["a\\nb \\\\ \\/ ¯\\_(ツ)_/¯", "a\\nb \\\\ \\/ ¯\\_(ツ)_/¯", false],
    ["a `b` c", "a `b` c", false],
    ["👩\u200d💻 ❤\ufe0f 1\ufe0f\u20e3", "👩\u200d💻 ❤\ufe0f 1\ufe0f\u20e3", false],
    ["‹4\u200b2›\u200d", "42", false],
    ["2\\*3\\*4", "2*3*4", false],
    ["\\> 1", "> 1", false],
    ["> 1\n> 2", "1\n2", false],
    [">>> 1\n> 2", "1\n> 2", false],
    ["` *a* `", " *a* ", false],
    ["F\n a\n\nb\nF", " a\n\nb", false],
    ["||42||", "42", true],
    ["x=||42||", "x=42", true],
    ["f(||42||)", "f(42)", true],
    ["pin:||42||, please", "pin:42, please", true],
    ["4||2||", "42", true],
    ["pin || 42 ||", "pin  42 ", true],
    ["|| 1 ||\n|| 2 ||", " 1 \n 2 ", true],
    ["a **||42||** b", "a **42** b", true],
    ["1 ||2||\n||3||", "1 2\n3", true],
    ["> ||`42`||", "42", true],
  ])("%j is the same after a block and as a reply", (text, input, isSpoiler) => {
    expect(readReply(typed(text))).toEqual({ text: input, isSpoiler });
    expect(read(`./run bf F,.F\n${text}`)).toMatchObject({ input: `${input}\n`, isSpoiler });
  });

  test("keeps a star that pairs with one in the chatter", () => {
    expect(read("2*3\n./run bf `,.` 4*5").input).toBe("4*5\n");
  });
});

describe("a block's first line", () => {
  test("is a tag if the highlighter knows it", () => {
    const names = highlighter
      .listLanguages()
      .flatMap((name) => [name, highlighter.getLanguage(name).aliases ?? []]);
    expect(HIGHLIGHTER_TAGS).toEqual(new Set(names.flat().map((name) => name.toLowerCase())));
    for (const tag of [...HIGHLIGHTER_TAGS, "Swift"])
      expect(read(`./run deadfish F${tag}\niio\nF`)).toMatchObject({
        source: "iio\n",
        notes: { hiddenLine: undefined },
      });
  });

  test.each([
    ["Fiii\no\nF", "iii\no\n", "iii"],
    ["F+++.\n.F", "+++.\n.", "+++."],
    [`F${"i".repeat(99)}\noF`, `${"i".repeat(99)}\no`, `${"i".repeat(29)}…`],
    ["Fi o\noF", "i o\no", undefined],
    ["Fiio\nF", "iio\n", undefined],
    ["Fdos\nF", "dos\n", undefined],
    ["Fdos \noF", "dos \no", undefined],
    ["`dos\no`", "dos\no", undefined],
  ])("of %j is code, with a note if Discord hides it", (block, source, hiddenLine) => {
    expect(read(`./run deadfish ${block}`)).toMatchObject({ source, notes: { hiddenLine } });
  });

  test("of the input gets a note too", () => {
    expect(read("./run bf F,.F F5\n6F")).toMatchObject({ input: "5\n6", notes: { hiddenInputLine: "5" } });
  });
});

test("a message of nothing but signs is read, even as a long paste", () => {
  for (const unit of [
    "*",
    "||",
    "`",
    "``a",
    "\n",
    "\n> ",
    "\n> F",
    " ",
    "\\",
    "‹",
    "_ ",
    "\n~~./run `a`~~",
    "||a|| ",
  ]) {
    const signs = typed(unit).repeat(50_000 / unit.length);
    expect(readRaw(`./run lain \`\`\`a\`\`\`${signs}`).source).toMatch(/^a`*$/);
    expect(readRaw(`./run lain ${signs}x`).kind).toMatch(/found|problem/);
  }
});

describe("a draft that is a spoiler", () => {
  const visibleText = (nodes) =>
    nodes
      .filter(({ type }) => type !== "spoiler")
      .map(({ content = "" }) => (Array.isArray(content) ? visibleText(content) : content))
      .join("");

  test("shows nothing that it quotes, whatever that is, and still fits", () => {
    const secrets = fc
      .array(fc.constantFrom("|", "||", "`", "\\", "\n", "§", "|".repeat(900)), { maxLength: 9 })
      .map((parts) => `§${parts.join("")}`);
    fc.assert(
      fc.property(secrets, (secret) => {
        const short = secret.slice(0, 80);
        const lines = [markdown`**Error**: ${short}`, codeBlock(short), markdown`Waiting`];
        const draft = { heading: [markdown`-# Input: ${short}`], output: Buffer.from(secret), lines };
        const { content } = toPayload({ ...draft, isSpoiler: true }).body;
        expect(visibleText(parse(content)).trim()).toBe("Waiting");
        expect(content.length).toBeLessThanOrEqual(2000);
      }),
      { ...RUNS, numRuns: 200 },
    );
  });

  test("hides its files, and attaches output whose bars it had to part", () => {
    const output = Buffer.from("a||b");
    const { files } = toPayload({ lines: [], output, files: [{ name: "a.b", data: "" }], isSpoiler: true });
    expect(files).toMatchObject([{ name: "SPOILER_output.txt", data: output }, { name: "SPOILER_a.b" }]);
  });
});
