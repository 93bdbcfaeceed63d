import { describe, expect, test } from "vitest";
import { bytesOfSource } from "../../src/interpreters/kit/source-bytes.js";
import { LONG, SHORT } from "../support/challenges.js";
import {
  botLacks,
  componentsOf,
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openChannel,
  openDm,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { enter, openCourse, rowsOf } from "../support/golf.js";
import { line, png } from "../support/piet-pictures.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

// Discord's three seconds would make these tests depend on the speed of the machine.
const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
let tarpit = await Tarpit.start(settings);

const ECHO = fenced("out _input_");
const PRINT_A = "++++++++[>++++++++<-]>+.";
const BEFUNGE = `./run befunge ${fenced('"A",@', "bf")}`;
const quoted = (text) => text.replace(/^/gm, "> ");
const pasted = (text, name = "message.txt") => ({ files: [file(name, text)] });
const hiddenOutputOf = ({ content }) => /^\|\|```\n(.*?)\n```\|\|/s.exec(content)?.[1];
const withoutSpoilers = ({ content }) => content.replace(/\|\|.+?\|\|/gs, "");

test.each([
  `./run aeav\n\u2068${ECHO}\u2069`,
  `./run aeav\u2068${ECHO}\u2069`,
  `./run\u2068 aeav ${ECHO}\u2069`,
])("invisible marks are neither a name nor input, case %#", async (content) => {
  const { author } = openChannel(standIn);
  const prompt = await author.ask(content);
  expect(prompt.content).toContain("Waiting for input");
  expect(outputOf(await author.ask(`\u2068${fenced("hi")}\u2069`, prompt))).toBe("hi");
});

test.each([
  ["a quoted block", `./run bf\n${quoted(fenced(PRINT_A.replace("[", "\n[")))}`, "A"],
  ["a highlighter's tag", `./run deadfish ${fenced("iio", "swift")}`, "2"],
  ["a program full of backticks", `./run unlambda ${fenced("```.H.i.!i")}`, "Hi!"],
  ["no backticks", `./run bf ${PRINT_A}`, "A"],
])("a command with %s runs, with no note", async (_name, content, output) => {
  const answer = await openChannel(standIn).author.ask(content);
  expect([outputOf(answer), answer.content.match(/^-# /gm).length]).toEqual([output, 1]);
});

test("markup does not reach the other commands either", async () => {
  const { author } = openChannel(standIn);
  expect((await author.ask("**./help** \u2068lain\u2069")).content).toBe(
    (await author.ask("./help lain")).content,
  );
  expect(labelsOf(await author.ask("||./example lain||"))).toContain("Run");
});

test("a hidden first line runs, and the run and the debugger say so", async () => {
  const { author } = openChannel(standIn);
  const note = "first line, `iii`, but it ran as code";
  const answer = await author.ask(`./run deadfish ${fenced("o", "iii")}`);
  expect([outputOf(answer), answer.content]).toEqual(["3", expect.stringContaining(note)]);
  expect((await author.ask(`./debug deadfish ${fenced("o", "iii")}`)).content).toContain(note);
});

describe("a spoiler", () => {
  test("hides errors, files and live output", async () => {
    const { author, when } = openChannel(standIn);
    const error = await author.ask(`./run aeav ||${fenced("out secret")}||`);
    expect(error.content).toContain("secret");
    expect(withoutSpoilers(error)).not.toContain("secret");
    const long = await author.ask("./run", undefined, pasted("secret\n".repeat(50), "SPOILER_a.lain"));
    expect([withoutSpoilers(long).includes("secret"), long.attachments[0].name]).toEqual([
      false,
      "SPOILER_output.txt",
    ]);
    const live = await author.ask(`./run befunge ||${fenced('"A",v\n    >?<\n     ^')}||`);
    expect(hiddenOutputOf(live)).toBe("A");
    if (labelsOf(live).includes("Stop")) await author.forge(live, componentsOf(live)[0].custom_id);
    expect(hiddenOutputOf(await when(live, ({ content }) => !content.includes("Running")))).toBe("A");
  });

  test("hides its animation", async () => {
    const { author } = openChannel(standIn);
    const animation = await author.press(await author.ask("./run befunge ||1.@||"), "Animate");
    expect(animation.attachments[0].name).toBe("SPOILER_animation.gif");
  });

  test("in a reply hides the answers from then on, also in the debugger", async () => {
    const { author, when } = openChannel(standIn);
    expect(hiddenOutputOf(await author.ask("||42||", await author.ask(`./run aeav ${ECHO}`)))).toBe("42");
    const opened = await author.ask(`./debug aeav ${ECHO}`);
    author.say("||4242||", opened);
    const ended = await when(opened, ({ content }) => content.includes("4242"));
    expect(withoutSpoilers(ended)).not.toContain("4242");
  });

  test("stays one through a reply, the menu and the form", async () => {
    const { author, other } = openChannel(standIn);
    const post = other.say(`||${fenced("secret")}||`);
    expect(hiddenOutputOf(await author.ask("./run lain", post))).toBe("secret");
    const answer = await author.submit(await author.useOn(post, "Run code"), { language: ["lain"] });
    expect([answer.content.match(/secret/g).length, withoutSpoilers(answer).includes("secret")]).toEqual([
      2,
      false,
    ]);
  });
});

describe("a command in message.txt", () => {
  const WHOLE = `./run aeav ${fenced("out _input_", "js")}\ngiven`;

  test.each([
    ["", WHOLE],
    ["what do you think?", WHOLE],
    ["./run", WHOLE],
    ["./run aeav", WHOLE],
    ["./run aeav", WHOLE.replace("aeav", "bf")],
    ["./run aeav", WHOLE.replace("./run aeav ", "")],
    ["./run", WHOLE.replace("./run ", "")],
    ["./run", "./run lain given"],
    ["./run", `Look at this\n${WHOLE}`],
    ["", quoted(WHOLE)],
    ["", `./run bf ${fenced("\0,[.,]")} given`],
    ["./run", `./run bf ${fenced("\0,[.,]")} given`],
    ["", `./run bf ${fenced(",[.,]")} given \n\n`],
    ["", Buffer.from(`\ufeff${WHOLE.replaceAll("\n", "\r\n")}`, "utf16le")],
  ])("beside %j gives what it gives when typed, case %#", async (content, text) => {
    expect(outputOf(await openChannel(standIn).author.ask(content, undefined, pasted(text)))).toBe("given");
  });

  test.each(["./run bf ```\n", "./run\n```bf\n"])("that is far too large is told so: %j", async (start) => {
    const paste = pasted(`${start}${"+".repeat(2_000_000)}\n\`\`\``);
    const answer = await openChannel(standIn).author.ask("", undefined, paste);
    expect(answer.content).toContain("is larger than the limit of 256 KiB");
  });

  test.each(["", "./run"])(
    "beside %j gives its later lines to the block that it replies to",
    async (content) => {
      const { author, other } = openChannel(standIn);
      expect(outputOf(await author.ask(content, other.say(ECHO), pasted("./run aeav\ngiven")))).toBe("given");
    },
  );

  test("can be replied to, run from its menu, debugged, and sent in reply to an answer", async () => {
    const { author, other, answerTo } = openChannel(standIn);
    const post = other.say("", undefined, pasted(WHOLE));
    const answers = [await author.ask("./run", post), await author.useOn(post, "Run code")];
    answers.push(await other.ask("", await answerTo(post), pasted(WHOLE)));
    expect(answers.map(outputOf)).toEqual(["given", "given", "given"]);
    expect((await author.ask("./debug", undefined, pasted(WHOLE))).content).toContain("Debugging AEAV");
  });

  test("is a spoiler if its file is, keeps its answer through an edit, and is input beside typed code", async () => {
    const { author, answerTo, when } = openChannel(standIn);
    const post = author.say("look", undefined, pasted(WHOLE, "SPOILER_message.txt"));
    const answer = await answerTo(post);
    expect(hiddenOutputOf(answer)).toBe("given");
    author.edit(post, "./run lain");
    await when(answer, ({ content }) => content.includes("LAIN"));
    author.edit(post, "look again");
    await when(answer, (message) => hiddenOutputOf(message) === "given");
    expect(outputOf(await author.ask(`./run aeav ${ECHO}`, undefined, pasted("./run bf +")))).toBe(
      "./run bf +",
    );
  });
});

test("a reply to a command runs it as its author did, and a reply with code says which block ran", async () => {
  const { author, other } = openChannel(standIn);
  const post = other.say(BEFUNGE);
  expect((await author.ask("./run", post)).content).toMatch(/^```\nA\n```\n-# Befunge/);
  const own = await author.ask(`./run lain ${fenced("mine")}`, post);
  expect([outputOf(own), own.content]).toEqual(["mine", expect.stringContaining("in your own message")]);
});

describe("chatter that names two languages", () => {
  const POST = `I took the whitespace out of my brainfuck\n${fenced(PRINT_A)}`;

  test("gets a button for each, and the answer takes the question's place and follows the command", async () => {
    const { author, other, answerTo, answersTo, when, current } = openChannel(standIn);
    const command = author.say("./run", other.say(POST));
    const question = await answerTo(command);
    expect(labelsOf(question)).toEqual(["Whitespace", "brainfuck"]);
    expect((await other.press(question, "brainfuck")).content).toContain("Only the person who sent");
    expect((await author.forge(question, `run-as:lain:${command.id}`)).content).toContain("no longer");
    await author.press(question, "brainfuck");
    await when(question, (message) => outputOf(message) === "A");
    expect(answersTo(command)).toHaveLength(1);
    author.delete(command);
    await until(() => current(question) === undefined);
  });

  test("is asked about by the debugger and by the menu too", async () => {
    const { author, other, when } = openChannel(standIn);
    const post = other.say(POST);
    const question = await author.ask("./debug", post);
    await author.press(question, "brainfuck");
    await when(question, ({ content }) => content.includes("Debugging brainfuck"));
    const answer = await author.press(await author.useOn(post, "Run code"), "brainfuck");
    expect([outputOf(answer), answer.interaction.isPrivate]).toEqual(["A", false]);
  });

  test("is asked about in the form where the bot could not read the message again", async () => {
    const { author, other } = openChannel(standIn, botLacks("ReadMessageHistory"));
    const modal = await author.useOn(other.say(POST), "Run code");
    expect(modal.components[0].description).toContain("Whitespace or brainfuck");
    expect(fieldsOf(modal).code.value).toBe(`${PRINT_A}\n`);
  });
});

test("a later language does not take over an older message, but is one press away", async () => {
  const { author, when } = openChannel(standIn);
  expect(outputOf(await author.ask(`./run lain ${fenced("b", "piet")}`))).toBe("piet\nb");
  const answer = await author.ask(`./run piet ${fenced("a", "lain")}`);
  expect(outputOf(answer)).toBe("a");
  await author.press(answer, "Read as Piet");
  await when(answer, ({ content }) => content.includes("Piet · syntax error"));
});

test("a picture runs as Piet, with the codel size that is given", async () => {
  const { author } = openChannel(standIn);
  const picture = () => file("a.png", bytesOfSource(png(line("3 out(number)"), { side: 2 })));
  const run = (content) => author.ask(content, undefined, { files: [picture()] });
  expect(outputOf(await run("./run"))).toMatch(/^3/);
  expect(outputOf(await run("./run piet codel=1"))).toMatch(/^12/);
  expect((await run("./run piet codel=big")).content).toContain('cannot be "big"');
  expect((await run("./run bf")).content).toContain("no code block");
  expect((await author.use("run", { file: picture(), codel: 1 })).content).toContain("```\n12");
});

describe("an entry", () => {
  async function openDirect() {
    const course = openCourse(standIn);
    return { course, ...(await course.create()), dm: openDm(standIn, course.author) };
  }

  test("is read as a run is", async () => {
    const { id, dm } = await openDirect();
    const tried = dm.author.say(`./try **${id}** aeav\n${quoted(`||${fenced(SHORT, "swift")}||`)}`);
    expect((await dm.answerTo(tried)).content).toContain("17 bytes");
    expect((await dm.author.ask(`./submit ${id}`, tried)).content).toContain("**Passed.** 17 bytes");
    const paste = pasted(`./submit ${id} aeav ${SHORT}`);
    expect((await dm.author.ask("./submit", undefined, paste)).content).toContain("**Passed.** 17 bytes");
    expect((await dm.author.ask(`./try ${id} deadfish ${fenced("o", "ii")}`)).content).toContain(
      "ran as code",
    );
  });

  test("that is edited gets a new verdict, once, in the place of any refusal", async () => {
    const { id, dm } = await openDirect();
    const command = dm.author.say(`./try ${id} ${fenced("out 1")}`);
    const refusal = await dm.answerTo(command);
    dm.author.edit(command, `./try ${id} aeav ${fenced("out 1")}`);
    await dm.when(refusal, ({ content }) => content.includes("Failed"));
    dm.author.edit(dm.current(command), `./submit ${id} aeav ${fenced(SHORT)}`);
    expect((await dm.answerTo(command, 1)).content).toContain("**Passed.** 17 bytes");
    dm.author.pin(dm.current(command));
    expect((await dm.author.ask(`./submit ${id} aeav ${fenced(LONG)}`)).content).toContain("entry no. 3");
    expect(dm.answersTo(command)).toHaveLength(2);
  });

  test("that is edited wins no tie and beats no deadline", async () => {
    const { course, card, id, dm } = await openDirect();
    const command = dm.author.say(`./submit ${id} aeav ${fenced(LONG)}`);
    await dm.answerTo(command);
    await enter(course.other, card, SHORT);
    dm.author.edit(command, `./submit ${id} aeav ${fenced(SHORT)}`);
    expect((await dm.answerTo(command, 1)).content).toContain("**Passed.** 17 bytes");
    await course.close(id, settings);
    dm.author.edit(dm.current(command), `./submit ${id} aeav ${fenced(LONG)}`);
    expect(labelsOf(await dm.answerTo(command, 2))).toContain("Submit late");
    const board = await course.other.use("challenge board", { challenge: id });
    expect(rowsOf(board, [course.author, course.other])).toEqual(["1 other 17", "1 author 17"]);
  });
});

test("every answer to a spoiler is one, across a restart", async () => {
  const { author, other, when } = openChannel(standIn);
  const first = await author.ask(`./run aeav ||${fenced(SUBTRACTION)}||`);
  expect([hiddenOutputOf(first), withoutSpoilers(first)]).toEqual([
    "a?",
    expect.stringContaining("Waiting for input"),
  ]);
  await tarpit.stop();
  tarpit = await Tarpit.start(settings);
  const second = await author.ask("50", first);
  expect(hiddenOutputOf(await when(first, ({ rows }) => rows.length === 0))).toBe("a?");
  const answer = await author.ask("8", second);
  expect([second, answer].map(hiddenOutputOf)).toEqual(["b?", "42"]);
  expect(hiddenOutputOf(await author.press(answer, "Run again"))).toBe("a?");
  for (const person of [author, other]) {
    const opened = await person.press(answer, "Debug");
    expect(opened.content).toContain("a?");
    expect(withoutSpoilers(opened)).toMatch(/^\*\*Debugging AEAV[^?]*$/);
  }
  expect(withoutSpoilers(await author.press(answer, "Undo"))).not.toMatch(/b\?|```/);
});
