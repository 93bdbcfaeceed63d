import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { describe, expect, test } from "vitest";
import { examplesOf } from "../../src/examples.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import {
  botLacks,
  bytesOf,
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const MAX_SOURCE_BYTES = 5000;
const F = "```";

// Discord's three seconds would make these tests depend on the speed of the machine.
const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
await Tarpit.start(settingsFor(standIn, { TARPIT_MAX_SOURCE_BYTES: String(MAX_SOURCE_BYTES) }));

/** The block under a slash command's copy of the program. */
const resultOf = ({ content }) => outputOf({ content: content.split("-# Output\n").at(-1) });
const chosenIn = (modal) => fieldsOf(modal).language.options.find((option) => option.default)?.value;

describe("the slash command", () => {
  test("suggests languages, the exact name first", async () => {
    const { author } = openChannel(standIn);
    const suggested = async (language) =>
      (await author.complete("run", "language", { language })).map(({ value }) => value);
    expect(await suggested("")).toEqual([
      "lain",
      "aeav",
      "lnlang",
      ...LANGUAGES.slice(3)
        .map(({ id }) => id)
        .sort(),
    ]);
    expect((await suggested("LN"))[0]).toBe("lnlang");
    expect(await suggested("no such thing")).toEqual([]);
  });

  test("runs a line with its input, and shows everyone the program", async () => {
    const options = { language: "aeav", code: "out _input_", input: "a b" };
    const answer = await openChannel(standIn).author.use("run", options);
    expect(answer.content).toContain(fenced("out _input_"));
    expect([resultOf(answer), answer.interaction.isPrivate]).toEqual(["a b", false]);
  });

  test("runs a file, whose extension names the language", async () => {
    const answer = await openChannel(standIn).author.use("run", { file: file("a.AEAV", "out 1 + 1") });
    expect(resultOf(answer)).toBe("2");
  });

  test("attaches a program that is too long to show", async () => {
    const source = `${"x = 1\n".repeat(20)}out x`;
    const answer = await openChannel(standIn).author.use("run", { file: file("a.aeav", source) });
    expect([outputOf(answer), String(bytesOf(answer.attachments[0]))]).toEqual(["1", source]);
  });

  test("with no code it opens a form, which takes lines, fences or a file", async () => {
    const { author } = openChannel(standIn);
    const open = () => author.use("run", { language: "lain" });
    expect(chosenIn(await open())).toBe("lain");
    expect(resultOf(await author.submit(await open(), { code: "a\nb" }))).toBe("a\nb");
    expect(resultOf(await author.submit(await open(), { code: fenced("c", "lain") }))).toBe("c");
    expect(resultOf(await author.submit(await open(), { file: [file("a.txt", "d")] }))).toBe("d");
    expect((await author.submit(await open(), {})).content).toContain("no code and no file");
  });

  test.each([`lain ${F} hello ${F}`, `lain${F}hello${F}`, `${F}lain hello ${F}`, "/run lain `hello`"])(
    "%j pasted as the language runs, as no line break can have been lost",
    async (language) => {
      expect(resultOf(await openChannel(standIn).author.use("run", { language }))).toBe("hello");
    },
  );

  test("a pasted block that may have lost its line breaks opens the form, filled in", async () => {
    const { author } = openChannel(standIn);
    const modal = await author.use("run", { language: `lain ${F}txt one two ${F} 5` });
    const { code, input } = fieldsOf(modal);
    expect([chosenIn(modal), code.value, input.value]).toEqual(["lain", "one two", "5\n"]);
    expect(resultOf(await author.submit(modal, { code: "one\ntwo" }))).toBe("one\ntwo");
  });

  test.each([
    [{ language: "lian" }, 'Did you mean "lain"?'],
    [{ language: "x".repeat(2000) }, "no language called"],
    [{ language: "lain", code: "a", file: file("a.lain", "b") }, "either code or a file"],
    [{ file: file("a.txt", "b") }, "Which language"],
    [{ language: `lain ${F} ${"a ".repeat(2500)}${F}` }, "too long for a form"],
  ])("a mistake is explained in private, case %#", async (options, problem) => {
    expect(await openChannel(standIn).author.use("run", options)).toMatchObject({
      content: expect.stringContaining(problem),
      interaction: { isPrivate: true },
    });
  });

  test("code with a misspelt language is kept in a form", async () => {
    const modal = await openChannel(standIn).author.use("run", { language: "lian", code: "kept" });
    expect([chosenIn(modal), fieldsOf(modal).code.value]).toEqual([undefined, "kept"]);
    expect(modal.components[0].description).toContain('Did you mean "lain"?');
    const wordy = await openChannel(standIn).author.use("run", { language: "😀".repeat(900), code: "kept" });
    expect(fieldsOf(wordy).code.value).toBe("kept");
  });

  test("a reply to its prompt is input", async () => {
    const { author } = openChannel(standIn);
    const prompt = await author.use("run", { language: "aeav", code: "out _input_" });
    expect(outputOf(await author.ask("hi", prompt))).toBe("hi");
  });
});

describe("someone else's code", () => {
  const POST = `Look what I wrote in AEAV:\n${fenced("out _input_")}\nIsn't it nice?`;

  test("runs from the message's menu, and the chatter is not its input", async () => {
    const { author, other } = openChannel(standIn);
    const prompt = await author.useOn(other.say(POST), "Run code");
    expect(outputOf(await author.ask("mine", prompt))).toBe("mine");
  });

  test("opens a form when nothing names its language", async () => {
    const { author, other } = openChannel(standIn);
    const modal = await author.useOn(other.say(fenced("plain")), "Run code");
    expect(resultOf(await author.submit(modal, { language: ["lain"] }))).toBe("plain");
  });

  test("its file's extension beats its chatter", async () => {
    const { author, other } = openChannel(standIn);
    const post = other.say("with the whitespace stripped", undefined, { files: [file("a.aeav", "out 1")] });
    expect([await author.ask("./run", post), await author.useOn(post, "Run code")].map(outputOf)).toEqual([
      "1",
      "1",
    ]);
  });

  test("a reply's file is its input, and a reply's picture is nothing", async () => {
    const { author, other } = openChannel(standIn);
    const reply = (attached) => author.ask("./run", other.say(POST), { files: [attached] });
    expect(outputOf(await reply(file("input.txt", "mine")))).toBe("mine");
    expect((await reply(file("a.png", "x"))).content).toContain("Waiting for input");
  });

  test("its second block reaches the form as input, but our own output never does", async () => {
    const { author, other } = openChannel(standIn);
    const modal = await author.useOn(other.say(`${fenced("out _input_")} ${fenced("5")}`), "Run code");
    const answer = await author.submit(modal, { language: ["aeav"] });
    expect(resultOf(answer)).toBe("5");
    expect((await other.ask("./run aeav", answer)).content).toContain("Waiting for input");
  });

  test("runs from a reply, which can name the language and give input", async () => {
    const { author, other } = openChannel(standIn);
    expect(outputOf(await author.ask("./run\nmine", other.say(POST)))).toBe("mine");
    expect(outputOf(await author.ask("./run lain", other.say(POST)))).toBe("out _input_");
    expect(
      outputOf(await author.ask("./run", other.say("", undefined, { files: [file("a.lain", "b")] }))),
    ).toBe("b");
    expect((await author.ask("./run lain", other.say("no code"))).content).toContain(
      "That message has no code",
    );
  });
});

describe("a typed command", () => {
  test.each([
    ["no space", `./run lain${F}hi${F}`, "hi"],
    ["inline code", "./run aeav `out 1`", "1"],
    ["a number on the fence's line", `./run lain ${F}42\nhi${F}`, "42\nhi"],
    ["chatter around the block", `Look!\n./run this lain thing, please\n${fenced("hi")}\nthanks`, "hi"],
    ["chatter that has inline code", "why does `out` do this?\n./run aeav `out 1`", "1"],
    ["two blocks", `./run aeav ${fenced("out _input_")} with ${fenced(" in ")} thanks`, " in "],
    ["a phone's punctuation in LAIN text", `./run lain ${fenced("“a”\u00a0b")}`, "“a”\u00a0b"],
  ])("with %s", async (_name, content, output) => {
    expect(outputOf(await openChannel(standIn).author.ask(content))).toBe(output);
  });

  test.each([
    [`./run lain ${F}\nhi`, "not closed"],
    [`./run ${"x".repeat(1980)} ${F}a${F}`, "no language called"],
    [`./run aeav ${fenced("out “a”")}`, "curly quotes"],
    [`./run lain ${fenced("x = “a”;")}`, "curly quotes"],
    [`./run @everyone${F}a${F}`, "\\@everyone"],
  ])("that cannot run says why, case %#", async (content, problem) => {
    const answer = await openChannel(standIn).author.ask(content);
    expect([answer.content, answer.pings]).toEqual([expect.stringContaining(problem), []]);
  });

  test("with no code offers the form", async () => {
    const { author } = openChannel(standIn);
    const modal = await author.press(await author.ask("./run aeav"), "Write code");
    expect(resultOf(await author.submit(modal, { code: "out 7" }))).toBe("7");
  });
});

describe("a file", () => {
  const TEXT = "é one\ntwo\n";
  const send = (content, ...files) => openChannel(standIn).author.ask(content, undefined, { files });

  test.each([
    ["clean", TEXT],
    ["with a byte-order mark", `\ufeff${TEXT}`],
    ["with CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["in UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ])("%s runs", async (_name, data) => {
    expect(outputOf(await send("./run", file("a.lain", data)))).toBe("é one\ntwo");
  });

  test.each([
    ["in Windows-1252", Buffer.from(TEXT, "latin1"), "Windows-1252"],
    ["that is binary", Buffer.from([0x89, 0x50, 0, 0, 0, 0x0d]), "is binary"],
    ["that is empty", "", "No output"],
  ])("%s is answered", async (_name, data, text) => {
    expect((await send("./run", file("a.lain", data))).content).toContain(text);
  });

  test("at the size limit runs, and one past it is refused without a download", async () => {
    const [at, past] = [0, 1].map((extra) => file("a.aeav", "out 1".padEnd(MAX_SOURCE_BYTES + extra)));
    expect(outputOf(await send("./run", at))).toBe("1");
    expect((await send("./run", past)).content).toContain("larger than the limit of 5,000 bytes");
    expect([at, past].map((each) => standIn.chat.files.wasDownloaded(each))).toEqual([true, false]);
  });

  test("can be the input, but a screenshot is not", async () => {
    const [program, input] = [file("a.aeav", "out _input_"), file("in.txt", "\ufefffrom a file\r\n")];
    expect(outputOf(await send("./run", input, program))).toBe("from a file");
    expect(outputOf(await send("./run aeav `out _input_`", input))).toBe("from a file");
    expect(outputOf(await send(`./run ${fenced("typed")}`, program))).toBe("typed");
    expect((await send("./run aeav `out _input_`", file("a.png", "x"))).content).toContain(
      "Waiting for input",
    );
  });

  test("never displaces what was typed", async () => {
    expect(outputOf(await send("./run aeav `out _input_` typed", file("notes.md", "no")))).toBe("typed");
    expect(outputOf(await send(`./run lain ${fenced("typed")}`, file("data.b", "+")))).toBe("typed");
  });

  test("that Discord made of a long paste may have fences, and chatter may come first", async () => {
    expect(outputOf(await send("here:\n./run aeav", file("message.txt", fenced("out 1"))))).toBe("1");
  });

  test("as input has its line endings cleaned only if it is text", async () => {
    const echo = (data) => send("./run brainfuck `,[.,]`", file("in.txt", data));
    expect(await echo("a\r\nb\r\n")).toMatchObject({
      content: expect.stringContaining("a\nb"),
      attachments: [],
    });
    expect([...bytesOf((await echo(Buffer.from([1, 13, 2]))).attachments[0])]).toEqual([1, 13, 2]);
  });

  test("can be a plain follow-up", async () => {
    const { author } = openChannel(standIn);
    await author.run("aeav", "out _input_");
    expect(outputOf(await author.ask("", undefined, { files: [file("message.txt", "long")] }))).toBe("long");
  });

  test("can answer a prompt", async () => {
    const { author } = openChannel(standIn);
    const prompt = await author.run("aeav", SUBTRACTION);
    expect(outputOf(await author.ask("50", prompt, { files: [file("message.txt", "8")] }))).toBe("b?42");
  });
});

describe("where the bot can only answer interactions", () => {
  const { UseApplicationCommands } = PermissionFlagsBits;
  const PLACES = [
    ["a server that it is not in", () => openServer(standIn, { botState: "absent" }).openChannel()],
    [
      "one that forces its answers to be private",
      () =>
        openServer(standIn, {
          botState: "absent",
          everyonePermissions: UseApplicationCommands,
        }).openChannel(),
    ],
    ["a group DM", () => openChannel(standIn, { type: ChannelType.GroupDM })],
    ["a channel that it may not post in", () => openChannel(standIn, botLacks("SendMessages"))],
  ];

  test.each(PLACES)("a whole conversation works in %s, however long the pauses", async (_name, open) => {
    const { author, expireTokens, requests, current } = open();
    const first = await author.use("run", { language: "aeav", code: SUBTRACTION });
    expect(first.content).toContain("Press Input");
    const second = await author.submit(await author.press(first, "Input"), { text: "50" });
    await until(() => current(first).rows.length === 0);
    expect(requests()).toEqual([]);
    expireTokens();
    const answer = await author.press(second, "End input");
    expect(answer.content).toContain("input had ended");
    const stopped = await author.press(await author.press(answer, "Run again"), "Stop");
    expect(stopped.content).toContain("Stopped");
    await author.press(stopped, "Delete");
    await until(() => current(stopped) === undefined);
  });
});

describe.each(LANGUAGES.map((language) => [language.id, language]))("%s", (id, language) => {
  test("has a cheat sheet that says what a step is and what happens at the end of input", async () => {
    const { author } = openChannel(standIn);
    const sheet = await author.use("help", { language: id });
    expect(sheet.content).toMatch(/\n- `.+\n\*\*Steps\.\*\* \S.+\n\*\*End of input\.\*\* \S/s);
    expect((await author.ask(`./help ${id}`)).content).toBe(sheet.content);
  });

  test("has examples that can be paged through and run by anyone", async () => {
    const { author, other } = openChannel(standIn);
    let shown = await author.use("example", { language: id });
    for (const { title } of examplesOf(language)) {
      expect([shown.content, shown.interaction.isPrivate]).toEqual([expect.stringContaining(title), false]);
      const answer = await other.press(shown, "Run");
      expect(answer.content).toMatch(/Waiting for input|Running|· (finished|step limit) ·/);
      if (labelsOf(answer).includes("Stop")) await other.press(answer, "Stop");
      if (labelsOf(shown).includes("Next example")) shown = await author.press(shown, "Next example");
    }
  });
});

test("help leads to a cheat sheet, an example and a form, with no typing", async () => {
  const { author } = openChannel(standIn);
  const sheet = await author.pick(await author.use("help"), "lnlang");
  expect(labelsOf(await author.press(sheet, "Show an example"))).toContain("Run");
  expect(chosenIn(await author.press(sheet, "Write code"))).toBe("lnlang");
});
