import { beforeAll, expect, test } from "vitest";
import {
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openDm,
  openServer,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { isPrivate } from "../support/golf.js";
import { settled } from "../support/languages.js";
import { tablesMentioning } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

// A game has many more posts than a channel takes in five seconds.
const standIn = await startStandIn({ hasRouteLimits: false });
const settings = settingsFor(standIn);
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(settings);
});

const CAT = ",[.,]";
const blockOf = ({ content }) => /```\n(.*?)\n```/s.exec(content.split("-# Output").at(-1))?.[1];

async function openGame(language, code) {
  const place = openServer(standIn).openChannel();
  const prompt = await place.author.use("run", { language, code, open: true });
  const ours = () => place.messages().filter((each) => each.author.isBot && !isPrivate(each));
  /** Lists who said what, as the run's messages show it. */
  const said = () =>
    ours().flatMap(({ content }) =>
      [...content.matchAll(/^\d+\\\. <@(\d+)> `(.*)`$/gm)].map((line) => line.slice(1)),
    );
  const saying = (text) => until(() => ours().find(({ content }) => content.includes(text)));
  return Object.assign(place, { prompt, ours, said, saying });
}

test("anyone answers an open run by reply, and chat is never input", async () => {
  const { author, other, prompt, said } = await openGame("aeav", SUBTRACTION);
  expect(prompt.content).toContain("**Waiting for input** from anyone");
  for (const person of [author, other]) {
    person.say("100");
    await person.catchUp();
  }
  const second = await other.ask("7", prompt);
  expect([blockOf(second), second.pings]).toEqual(["b?", []]);
  // The first prompt is an old one by now.
  const answer = await author.ask("2", prompt);
  expect(blockOf(answer)).toBe("5");
  expect(said()).toEqual([
    [other.id, "7"],
    [author.id, "2"],
  ]);

  const late = await other.ask("3", second);
  expect([late.content, labelsOf(late)]).toEqual([expect.stringContaining("Too late"), ["Run my own copy"]]);
  expect((await author.press(answer, "Run again")).content).toContain("from anyone");
  expect((await other.press(answer, "Run my own copy")).content).toContain(`from <@${other.id}>`);
});

test("its author opens a typed run with a button, and it asks again", async () => {
  const { author, other } = openServer(standIn).openChannel();
  const prompt = await author.ask(`./run open aeav\n${fenced(SUBTRACTION)}`);
  expect(prompt.content).toContain(`from <@${author.id}>`);
  expect((await other.press(prompt, "Open to all")).content).toContain("Only the person");
  const opened = await author.press(prompt, "Open to all");
  expect([blockOf(opened), labelsOf(opened)]).toEqual(["a?", ["Input", "End input", "Stop"]]);
  expect((await author.press(prompt, "Open to all")).content).toContain("already open");
  const second = await other.ask("7", opened);
  expect(blockOf(await author.press(second, "Undo"))).toBe("a?");
});

test("the option carries through the form, and is refused where nobody could reply", async () => {
  const { author } = openServer(standIn).openChannel();
  const form = await author.use("run", { language: "aeav", open: true });
  expect((await author.submit(form, { code: SUBTRACTION })).content).toContain("from anyone");
  const options = { language: "aeav", code: SUBTRACTION, open: true };
  expect((await author.use("run", { ...options, input: "1" })).content).toContain("all of its input already");
  expect((await openDm(standIn, author).author.use("run", options)).content).toContain("Nobody else is here");
});

test("simultaneous replies are all taken, in the channel's order", async () => {
  const { person, prompt, said, ours } = await openGame("brainfuck", CAT);
  const people = ["a", "b", "c", "d"].map((name) => person(name));
  const sent = Array.from({ length: 16 }, (_, index) => [people[index % 4].id, `n${index}`]);
  for (const [index, [, text]] of sent.entries()) people[index % 4].say(text, prompt);
  await until(() => said().length === sent.length);
  expect(said()).toEqual(sent);
  expect(ours().slice(1).map(blockOf).join("\n")).toBe(sent.map(([, text]) => text).join("\n"));
});

test("everyone who lost the race to the last answer is told", async () => {
  const { person, prompt, ours, saying } = await openGame("aeav", "out _input_");
  const [first, ...rest] = ["a", "b", "c", "d", "e", "f", "g", "h", "i"].map((name) => person(name));
  const lost = [first, ...rest].map((each) => each.say(each.user.name, prompt)).slice(1);
  expect(blockOf(await saying("finished"))).toBe("a");
  const isTold = ({ id, author }) =>
    ours().some(({ content, replyToId }) => {
      const [, late] = content.split("**Too late.**");
      return late !== undefined && (replyToId === id || late.includes(author.id));
    });
  await until(() => lost.every(isTold));
});

test.each([
  ["game.py", "print('go')\nprint(input() + input())"],
  ["game.js", "const ask = require('prompt-sync')(); console.log('go'); console.log(ask() + ask())"],
])("an open run on the interpreter %s tells which reply it never read", async (name, interpreter) => {
  const { author, person, messages } = openServer(standIn).openChannel();
  const files = [file(name, interpreter)];
  const closed = await settled(author, author.ask(`./run\n${fenced("x")}`, undefined, { files }));
  const prompt = await author.press(closed, "Open to all");
  for (const text of ["a", "b", "c"]) person(text).say(text, prompt);
  const answer = await until(() => messages().find((each) => labelsOf(each).includes("Run again")));
  expect(answer.content).toContain("```\nab\n```");
  await until(() => messages().some(({ content }) => content.includes("Too late")));
});

test("a participant may use the Input form, but not Stop, End input or Undo", async () => {
  const { author, other, prompt, said } = await openGame("brainfuck", CAT);
  const form = await other.press(prompt, "Input");
  expect(fieldsOf(form).ending.options.map(({ value }) => value)).toEqual(["line", "nothing"]);
  const second = await other.submit(form, { text: "hi" });
  expect(said()).toEqual([[other.id, "hi"]]);
  for (const label of ["Stop", "End input", "Undo"])
    expect((await other.press(second, label)).content).toContain("Only the person who started");
  expect((await author.press(second, "Undo")).content).toContain("Took back input 1.");
});

test("a blocked person's reply is not taken", async () => {
  const { author, other, host, prompt, said } = await openGame("brainfuck", CAT);
  await host.use("settings block", { user: other });
  other.say("no", prompt);
  expect((await other.press(prompt, "Input")).content).toContain("blocked you");
  await author.ask("yes", prompt);
  expect(said()).toEqual([[author.id, "yes"]]);
});

test("a participant's /forget leaves nothing of theirs, and the author can start again", async () => {
  const { author, other, prompt, saying } = await openGame("brainfuck", CAT);
  const second = await other.ask("xyzzy-plugh", prompt);
  await author.forge(second, second.rows[0].components[0].custom_id.replace("input", "debug"));
  await other.press(await other.use("forget"), "Delete my data");
  const stopped = await saying("asked to be forgotten");
  expect(
    await tablesMentioning(settings.TARPIT_DATA_DIR, Buffer.from("xyzzy-plugh").toString("hex")),
  ).toEqual([]);
  expect(await tablesMentioning(settings.TARPIT_DATA_DIR, other.id)).toEqual(["rate_windows"]);
  expect((await author.press(stopped, "Run again")).content).toContain("from anyone");
});

test("replies that were sent while the bot was down are taken once, before newer ones", async () => {
  const { author, other, person, prompt, said } = await openGame("brainfuck", CAT);
  const second = await other.ask("one", prompt);
  await tarpit.stop();
  const third = person("third");
  third.say("two", second);
  other.say("just chatting");
  other.say("three", prompt);
  author.say("four", second);
  tarpit = await Tarpit.start(settings);
  person("fourth").say("five", second);
  await until(() => said().length === 5);
  expect(said().map(([, text]) => text)).toEqual(["one", "two", "three", "four", "five"]);
});
