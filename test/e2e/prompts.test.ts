import { describe, expect, test } from "vitest";
import {
  botLacks,
  fenced,
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { enter, openCourse } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
let tarpit = await Tarpit.start(settings);

const saying = (text) => (message) => message.content.includes(text);
const rowsOf = ({ rows }) => rows.map(({ components }) => components.map(({ label }) => label));

describe("a prompt", () => {
  test("names its author without a ping, and says when a plain message counts", async () => {
    const { author } = openChannel(standIn);
    const first = await author.run("aeav", SUBTRACTION);
    expect(first.pings).toEqual([]);
    expect(first.content).toContain(
      `from <@${author.id}>. Reply to this message. For 2 minutes, your next plain message here also counts`,
    );
    expect((await author.run("aeav", SUBTRACTION)).content).toContain(
      "other runs open here, only a reply counts",
    );
  });

  test("promises nothing about plain messages where the server has turned them off", async () => {
    const { author, host } = openServer(standIn).openChannel();
    await host.use("settings follow-ups", { enabled: false });
    expect((await author.run("aeav", SUBTRACTION)).content).toMatch(/Reply to this message\.\n/);
  });

  test("tells a stranger once who may answer, and gives them a copy without the author's input", async () => {
    const { author, other, answersTo } = openChannel(standIn);
    const second = await author.ask("1000", await author.run("aeav", SUBTRACTION));
    const notice = await other.ask("1", second);
    expect(notice).toMatchObject({ content: expect.stringContaining(`Only <@${author.id}> can`), pings: [] });
    const again = other.say("2", second);
    const copy = await other.press(notice, "Run my own copy");
    expect([outputOf(copy), copy.content.includes(`from <@${other.id}>`)]).toEqual(["a?", true]);
    expect(outputOf(await other.ask("3", await other.ask("5", copy)))).toBe("2");
    expect(outputOf(await author.ask("1", second))).toBe("999");
    expect(answersTo(again)).toEqual([]);
  });

  test("offers the copy in private to a stranger who presses a button", async () => {
    const { author, other } = openChannel(standIn);
    const prompt = await author.ask("5", await author.run("aeav", SUBTRACTION));
    for (const label of ["Input", "End input", "Undo"]) {
      const notice = await other.press(prompt, label);
      expect([notice.interaction.isPrivate, labelsOf(notice)]).toEqual([true, ["Run my own copy"]]);
    }
  });
});

describe("Undo", () => {
  test("takes back the plain message that a program died of, and goes back further", async () => {
    const { author, when } = openChannel(standIn);
    const first = await author.run("aeav", SUBTRACTION);
    expect(labelsOf(first)).not.toContain("Undo");
    await author.ask("5", first);
    const died = await author.ask("brb");
    expect(died.content).toContain("Runtime error");
    expect(rowsOf(died)).toEqual([
      ["Undo", "Run again"],
      ["Run my own copy", "Debug"],
      ["Save", "Delete"],
    ]);

    const second = await author.press(died, "Undo");
    expect(second.content).toMatch(/^```\nb\?\n```\n\*Took back input 2\.\*\n\*\*Waiting for input/);
    expect((await when(died, saying("undone"))).rows).toEqual([]);
    const start = await author.press(second, "Undo");
    expect([outputOf(start), labelsOf(start)]).toEqual(["a?", ["Input", "End input", "Open to all", "Stop"]]);
    await author.ask("9");
    expect(outputOf(await author.ask("2"))).toBe("7");
  });

  test("takes back one input for a double press", async () => {
    const { author } = openChannel(standIn);
    const answer = await author.ask("3", await author.ask("5", await author.run("aeav", SUBTRACTION)));
    const [prompt, notice] = await Promise.all([author.press(answer, "Undo"), author.press(answer, "Undo")]);
    expect([outputOf(prompt), notice.content]).toEqual(["b?", expect.stringContaining("has moved on")]);
    expect(outputOf(await author.ask("1", prompt))).toBe("4");
  });

  test("works where the bot can only answer interactions, and takes back End input", async () => {
    const { author } = openChannel(standIn, botLacks("SendMessages"));
    const first = await author.use("run", { language: "aeav", code: SUBTRACTION });
    const prompt = await author.press(await author.press(first, "End input"), "Undo");
    expect(prompt.content).toMatch(/a\?.*Took back End input.*Press Input/s);
    expect((await author.submit(await author.press(prompt, "Input"), { text: "5" })).content).toContain("b?");
  });

  test("leaves a run that still goes with its command", async () => {
    const { author, answerTo, messages } = openChannel(standIn);
    const command = author.say(`./run aeav ${fenced("out _input_")}`);
    await author.press(await author.ask("a", await answerTo(command)), "Undo");
    author.delete(command);
    await until(() => messages().every((message) => !message.author.isBot));
  });

  test("outlasts a restart, and the undone reply is not read again from the channel's history", async () => {
    const { author } = openChannel(standIn);
    const answer = await author.ask("3", await author.ask("5", await author.run("aeav", SUBTRACTION)));
    const prompt = await author.press(answer, "Undo");
    await tarpit.stop();
    tarpit = await Tarpit.start(settings);
    const later = await author.ask("1", prompt);
    expect(outputOf(later)).toBe("4");
    expect(outputOf(await author.press(await author.press(later, "Undo"), "Undo"))).toBe("a?");
  });
});

describe("a language that reads all input first", () => {
  test("runs with empty input, and again with some", async () => {
    const { author, other } = openChannel(standIn);
    const empty = await author.run("golfscript", ",");
    expect([outputOf(empty), empty.content.includes("empty input")]).toEqual(["0", true]);
    expect(outputOf(await author.press(empty, "Run again"))).toBe("0");
    const given = await other.submit(await other.press(empty, "Run with input"), {
      text: "abc",
      ending: ["nothing"],
    });
    expect(given.content).toMatch(/^-# Input: `abc`\n```\n3\n```\n-# /);
    expect(outputOf(await other.press(given, "Run again"))).toBe("3");
  });

  test("does not wait in a slash command, an edit, an example or the debugger", async () => {
    const { author, answerTo, when } = openChannel(standIn);
    const slash = await author.use("run", { language: "brainflak", code: "(()())" });
    expect(labelsOf(slash)).toContain("Run with input");
    const command = author.say(`./run golfscript ${fenced(",")} ab`);
    const answer = await answerTo(command);
    expect([outputOf(answer), answer.content.includes("empty input")]).toEqual(["3", false]);
    author.edit(command, `./run golfscript ${fenced(",")}`);
    expect(outputOf(await when(answer, saying("empty input")))).toBe("0");
    const example = await author.press(await author.use("example", { language: "golfscript" }), "Run");
    expect(labelsOf(example)).toContain("Run with input");
    for (const opened of [await author.press(slash, "Debug"), await author.ask("./debug golfscript `,`")])
      expect(opened.content).toMatch(/^(?!.*needs input).*Debugging/s);
  });
});

test("a program has the judge's size in its answer and its debugger, and its leading blank line shows", async () => {
  const { author } = openChannel(standIn);
  const answer = await author.ask(`./run bf ${fenced(",[>,]<[.<]")} abc`);
  expect([outputOf(answer), answer.content.endsWith(" · 10 bytes")]).toEqual(["↵\ncba", true]);
  expect((await author.press(answer, "Debug")).content).toContain("10 bytes");
});

test("LAIN's lines have one numbering in an answer and its debugger", async () => {
  const { author, host } = openServer(standIn).openChannel();
  await host.use("settings limits", { steps: 100 });
  const answer = await author.run("lain", "x = 1;\nx = 2;\ngoto 0;");
  expect(answer.content).toMatch(/at line 1, column 1: .*looping in lines 0-2\./s);
  expect((await author.press(answer, "Debug")).content).toContain("looping in lines 0-2.");
});

test("a failing try has the size and the line numbers of a run of its program", async () => {
  const course = openCourse(standIn);
  const { card } = await course.create();
  const tried = await enter(course.author, card, "x = y;\n", { button: "Try", language: "lain" });
  for (const { content } of [tried, await course.author.run("lain", "x = y;")])
    expect(content).toMatch(/at line 0, column 5: .* · 6 bytes/s);
});
