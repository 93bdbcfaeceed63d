import { describe, expect, test } from "vitest";
import { findProgram } from "../../src/commands/programs/find-program.js";
import { readOneLine } from "../../src/commands/programs/read-one-line.js";
import { isOriginalName } from "../../src/commands/programs/vocabulary.js";
import { findLanguage, LANGUAGES } from "../../src/interpreters/registry.js";

/** F stands for three backticks. */
const typed = (text) => text.replaceAll("F", "```");
const message = (text, ...names) => ({
  text: typed(text),
  files: names.map((name) => ({ name, contentType: /png|gif|jpg/.test(name) ? "image/png" : null })),
});
const asMessage = (given) => (typeof given === "string" ? message(given) : given);

/** `own` is what follows `./run`, and `quoted` is the whole message that it replies to. */
function read(own, quoted, picked) {
  const found = findProgram(asMessage(own), asMessage(quoted), picked && findLanguage(picked));
  const { language, source, input, candidates } = found;
  return {
    ...found,
    language: language?.id,
    source: source?.name ?? source,
    input: input?.name ?? input,
    candidates: candidates?.map(({ id }) => id),
  };
}

describe("a reply to a command", () => {
  test.each([
    ["", "./run befunge Fbf\na\nF", "befunge93", undefined],
    ["", "look\n<@9> debug befunge Fbf\na\nF 5", "befunge93", "5\n"],
    ["", "./try false befunge Fbf\na\nF", "befunge93", undefined],
    [" lain", "./run befunge Fbf\na\nF", "lain", undefined],
    [" again\n6", "./run befunge F\na\nF 5", "befunge93", "6\n"],
  ])("%j to %j", (own, quoted, language, input) => {
    expect(read(own, quoted)).toMatchObject({ language, source: "a\n", input });
  });

  test("keeps its spoiler, its file and its code without backticks", () => {
    expect(read("", "||./run bf `+.`||")).toMatchObject({ source: "+.", isSpoiler: true });
    expect(read("", message("./run befunge", "a.bf"))).toMatchObject({
      language: "befunge93",
      source: "a.bf",
    });
    expect(read("", "./run bf +.")).toMatchObject({ language: "brainfuck", source: "+." });
  });
});

describe("chatter", () => {
  const TWO = "I took the whitespace out of my **brainfuck** F+.F";

  test("that names two languages is asked about", () => {
    expect(read("", TWO).candidates).toEqual(["whitespace", "brainfuck"]);
    expect(read(" my fish, not false F+.F").candidates).toEqual(["fish", "false"]);
    expect(read("", TWO, "brainfuck")).toMatchObject({ language: "brainfuck", source: "+." });
  });

  test.each([
    "no whitespace in my (brainfuck) F+.F",
    'no whitespace in my "brainfuck"... F+.F',
    "whitespace, and my brainfuck's done F+.F",
    "no whitespace in my brainfuck!!! F+.F",
    "I took the whitespace out of F+.F my brainfuck",
  ])("names two in %j", (quoted) => {
    expect(read("", quoted).candidates).toEqual(["whitespace", "brainfuck"]);
  });

  test("that only hints at a language is asked about", () => {
    expect(read("", "whitespace-free F+.F").candidates).toEqual(["whitespace"]);
    expect(read("", "my brain-flak!! F()F").candidates).toEqual(["brainflak"]);
    expect(read(" chef (false start) FaF").language).toBe("chef");
  });

  test.each([
    [" bf", TWO],
    [" as bf", TWO],
    [" as bf", "F+.F no whitespace"],
    ["", "brainfuck (lol) F+.F in bf, with input Ffish soupF"],
    ["", "./run some brainfuck F+.F false"],
    ["", "no whitespace in my fish Fbf\n+.F"],
    ["", "bf, or brainfuck F+.F"],
    ["", message("no whitespace in my fish", "a.bf")],
  ])("is not asked about in %j to %j", (own, quoted) => {
    expect(read(own, quoted).language).toBe("brainfuck");
  });
});

test.each([
  [" bf `+.`", "F-.F", "+.", "own"],
  [" bf `+.`", "no code", "+.", undefined],
  [" bf +.", "F-.F", "-.", "quoted"],
  [" bf +.", "./run bf -.", "-.", "quoted"],
  [" bf +.", message("", "a.b"), "a.b", "quoted"],
  [" piet codel=2", message("", "a.png"), "a.png", undefined],
  [" bf\n5", "F-.F", "-.", undefined],
])("%j in reply to %j says which ran if that is in doubt", (own, quoted, source, ran) => {
  const found = read(own, quoted);
  expect([found.source, found.notes.ran]).toEqual([source, ran]);
});

describe("code without backticks", () => {
  test.each([
    [" bf ++[>+<-]>.", "++[>+<-]>."],
    [" bf\n+\n> +", "+\n> +"],
    [" bf\n> +\n> -", "+\n-"],
    [" **befunge** 2*3*\\_1`.@", "2*3*\\_1`.@"],
    [" lain \u2068a\u200bb\u2069", "a\u200bb"],
    [" lain\n\n a", "\n a"],
    [" /// /a/b/a", "/a/b/a"],
  ])("in %j", (own, source) => {
    expect(read(own)).toMatchObject({ source, input: undefined });
  });

  test("needs the language first, and gives way to a file but not to a screenshot or to chatter", () => {
    expect(read(" this bf +.").lacks).toBe("code");
    expect(read(" bf \u2068\u2069").lacks).toBe("code");
    expect(read(message(" bf +.", "a.txt")).source).toBe("a.txt");
    expect(read(message(" bf +.", "a.png"), "no code").source).toBe("+.");
  });
});

describe("a later language", () => {
  const later = LANGUAGES.filter(({ id }) => !isOriginalName(id));
  const names = later.flatMap(({ id, aliases }) => [id, ...aliases].map((name) => [name, id]));
  const extensions = later.flatMap(({ id, extensions }) =>
    extensions.map((extension) => [`a${extension}`, id]),
  );

  test.each(names)("called %s leaves older messages alone", (name, id) => {
    expect(read(` lain F${name}\naF`)).toMatchObject({ language: "lain", source: `${name}\na` });
    expect(read(` lain FaF F${name}\nbF`).input).toBe(`${name}\nb`);
    expect(read(` my lain F${name}\naF`)).toMatchObject({ language: "lain", source: `${name}\na` });
    expect(read("", `${name} my lain FaF`).language).toBe("lain");
    expect(readOneLine(typed(`lain F${name} a F`), null).source).toBe(`${name} a`);
    if (id === "befunge98") return;
    const overruled = { language: "lain", notes: { overruledLanguageId: id } };
    expect(read(` ${name} Flain\naF`)).toMatchObject(overruled);
    expect(read(message(` ${name}`, "a.lain"))).toMatchObject(overruled);
    expect(read(` ${name}`, "my lain FaF")).toMatchObject(overruled);
  });

  test.each(names)("called %s runs where nothing else would", (name, id) => {
    for (const own of [` ${name} F\na\nF`, ` F${name}\na\nF`, ` ${id} F${name}\na\nF`, ` ${name} Ftxt\na\nF`])
      expect(read(own)).toMatchObject({ language: id, source: "a\n" });
    expect(read(` ${name} a fish`)).toMatchObject({ language: id, source: "a fish" });
    expect(read("", `my ${id} F\na\nF`).language).toBe(id);
  });

  test.each(extensions)("with the file %s leaves older messages alone", (name, id) => {
    const input = /png|gif/.test(name) ? undefined : name;
    expect(read(message(" lain FaF", name))).toMatchObject({ language: "lain", source: "a", input });
    expect(read(message("", name, "b.lain"))).toMatchObject({ source: "b.lain", input });
    expect(read(message(" lain", "b.txt", name))).toMatchObject({ source: "b.txt", input });
    expect(read(message("", name), "Flain\naF")).toMatchObject({ source: "a", input });
    expect(read(message("", name))).toMatchObject({ language: id, source: name });
  });

  test("is asked about when chatter has only its short name", () => {
    expect(read("", "lol look FaF").candidates).toEqual(["lolcode"]);
    expect(read(" lol", "my fish has no whitespace FaF").candidates).toEqual([
      "lolcode",
      "fish",
      "whitespace",
    ]);
  });

  test("wins as the first word if it is a version of an older one", () => {
    expect(read(" b98 Fbefunge\naF")).toMatchObject({ language: "befunge98", source: "a" });
    expect(read(message(" befunge98", "a.bf"))).toMatchObject({ language: "befunge98", source: "a.bf" });
  });
});

describe("a picture", () => {
  test.each([
    [message(" piet", "a.jpg"), undefined, { source: "a.jpg" }],
    [message(" piet codel=4 F5F", "a.png"), undefined, { source: "a.png", input: "5", codelSize: "4" }],
    [message(" piet", "in.txt", "a.png"), undefined, { source: "a.png", input: "in.txt" }],
    ["\n5", message("look", "a.png"), { source: "a.png", input: "5\n" }],
    ["", message("./run piet codel=2", "a.png"), { source: "a.png", codelSize: "2" }],
    ["", { ...message("", "program.png"), isOurs: true }, { source: "program.png" }],
  ])("is Piet, case %#", (own, quoted, found) => {
    expect(read(own, quoted)).toMatchObject({ language: "piet", ...found });
  });

  test.each([
    [message(" bf", "a.png"), undefined],
    [message(" FaF", "a.png"), undefined],
    ["", message("my brainfuck", "a.png")],
    [" piet", { ...message("", "animation.gif"), isOurs: true }],
  ])("is not a program, case %#", (own, quoted) => {
    expect(read(own, quoted).kind).toBe("problem");
  });
});

test.each([
  [" unlambda F\nF`.H.i.!i\nF", "F`.H.i.!i\n", undefined],
  [" Funl\n`rF\n.a.b.ci\nF\nF\n5\nF", "`rF\n.a.b.ci\n", "5\n"],
  [" unlambda ||F\n`rF.a.b.ci\nF|| 5", "`rF.a.b.ci\n", "5\n"],
  [" unlambda F`rF.a.b.ciF", "`rF.a.b.ci", undefined],
  [" unlambda `r``.H.ii", "`r``.H.ii", undefined],
  [" unlambda F.a.bF.c|||i", "F.a.bF.c|||i", undefined],
  [" unlambda ``r`.Hi`", "`r`.Hi", undefined],
  [" malbolge (=<`#9]~6`ZY", "(=<`#9]~6`ZY", undefined],
  [" malbolge `(=<`#9` 5", "(=<`#9", "5\n"],
])("code that is written with backticks: %j", (own, source, input) => {
  expect(read(own)).toMatchObject({ source: typed(source), input });
});
