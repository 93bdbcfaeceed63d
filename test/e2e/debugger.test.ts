import { stripVTControlCharacters } from "node:util";
import { beforeAll, expect, test } from "vitest";
import {
  botLacks,
  componentsOf,
  fenced,
  labelsOf,
  openChannel,
  openServer,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn, { TARPIT_MAX_STEPS: "100000000000" });
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(settings);
});

const textOf = ({ content }) => stripVTControlCharacters(content);

/** Presses a button, sends its form if it has one, and waits for the message to say something. */
function driver(place, person, message) {
  return async (label, expected, values) => {
    const result = await person.press(place.current(message), label);
    if (values) await person.submit(result, values);
    return textOf(await place.when(message, (now) => textOf(now).includes(expected)));
  };
}

/** Line 5 is rewritten twice, and the second version fails. */
const REWRITER = 'n = 3;\nline 5 "n = n + 1;";\ngoto 5;\nline 5 "n = n - oops;";\n;\n?\ncounted\ngoto 3;';

test("a self-modifying LAIN program is debugged backwards from its failure, across a restart", async () => {
  const place = openChannel(standIn);
  const answer = await place.author.run("lain", REWRITER);
  const message = await place.author.press(answer, "Debug");
  const go = driver(place, place.author, message);
  expect(message.interaction.isPrivate).toBe(false);
  expect(textOf(message)).toMatch(/step 8\n.*> 5 │ n = n - oops;.*The next step fails.*"oops" has no value/s);

  expect(await go("Back", "step 7\n")).toContain(" *5 │ n = n - oops;");
  expect(await go("Back", "step 6\n")).toMatch(/> 3 │ line 5.* 5 │ n = n \+ 1;.*counted/s);
  await tarpit.killEverything();
  tarpit = await Tarpit.start(settings);
  place.expireTokens();
  expect(await go("Go to", "step 4\n", { step: "-2" })).toMatch(/\* n {2}4 {2}\(was 3\)/);
  const start = await go("Start", "step 0\n");
  expect(start).toContain("5 │ ?");
  expect(start).not.toContain("Output");
  expect(await go("Next output", "step 5\n")).toContain("* │ counted");
  await go("Go to", "step 7\n", { line: "4" });
  expect(await go("End", "step 9 of 9")).toContain("Runtime error");
  expect(componentsOf(place.current(message)).find(({ label }) => label === "Step").disabled).toBe(true);
  expect(place.messages().filter(({ author }) => author.isBot)).toHaveLength(2);
});

test("./debug asks for input when it needs it, and goes on with the move", async () => {
  const place = openChannel(standIn);
  const message = await place.author.ask(`./debug aeav\n${fenced(SUBTRACTION)}`);
  const go = driver(place, place.author, message);
  expect(await go("End", "needs input")).toContain("step 1\n");
  await go("Input", "step 3\n", { text: "9" });
  expect(await go("End input", "Finished")).toContain("input had ended");
  expect(await go("Back", "step 3 of 4")).not.toContain("needs input");
});

test("a reply to a debugger that waits is its input, and any other is chat", async () => {
  const place = openChannel(standIn);
  const message = await place.author.ask(`./debug aeav\n${fenced("x = _input_ out x")}`);
  place.other.say("not mine", message);
  await place.other.catchUp();
  place.author.say("mine", message);
  expect(textOf(await place.when(message, (now) => textOf(now).includes("step 1\n")))).toContain('"mine"');
});

test("it replays a run's input and seed, and someone else gets a private copy that goes with the run", async () => {
  const place = openChannel(standIn);
  const prompt = await place.author.run("aeav", 'x = _input_ out "[x] " out 1-1000000000');
  const answer = await place.author.ask("hello", prompt);
  const [rolled] = /hello \d+/.exec(answer.content);
  const copy = await place.other.press(answer, "Debug");
  expect(await driver(place, place.other, copy)("End", "Finished")).toContain(rolled);
  expect(place.author.sees().map(({ id }) => id)).not.toContain(copy.id);

  const own = await place.author.press(answer, "Debug");
  const refusal = await place.other.press(own, "Step");
  expect([refusal.interaction.isPrivate, labelsOf(refusal)]).toEqual([true, ["Debug my own copy"]]);
  await place.author.press(answer, "Delete");
  expect((await place.other.press(place.current(copy), "Back")).content).toContain("has closed");
  await until(() => place.current(own) === undefined);
});

test("a copy is not given input that the channel never saw", async () => {
  const place = openChannel(standIn);
  const answer = await place.author.use("run", {
    language: "aeav",
    code: "x = _input_ out 1 div 0",
    input: "secret",
  });
  expect(textOf(await place.author.press(answer, "Debug"))).toContain("secret");
  const copy = await place.other.press(answer, "Debug");
  expect(textOf(copy)).toMatch(/step 0.*without the run's input.*needs input/s);
});

test("a forged id reaches no other channel's run, and rewrites no other message", async () => {
  const [place, elsewhere] = [openChannel(standIn), openServer(standIn).openChannel()];
  const answer = await place.author.run("aeav", "out 1 out 2");
  const foreign = await elsewhere.author.run("aeav", "out 3");
  const idOf = (message, label) => componentsOf(message).find((each) => each.label === label).custom_id;
  expect((await elsewhere.author.forge(foreign, idOf(answer, "Debug"))).content).toContain(
    "no longer stored",
  );
  const message = await place.author.press(answer, "Debug");
  for (const id of [idOf(message, "Step"), idOf(message, "Close"), "debugger:x:close"])
    expect((await place.author.forge(answer, id)).content).toContain("has closed");
  expect(place.current(answer).content).toBe(answer.content);
});

test("/debug works where the bot may not post, and a form's mistake is explained", async () => {
  const place = openChannel(standIn, botLacks("SendMessages"));
  const form = await place.author.use("debug", { language: "lain" });
  const message = await place.author.submit(form, { code: "a\nb" });
  await driver(place, place.author, message)("Step", "step 1\n");
  const stepForm = await place.author.press(place.current(message), "Go to");
  expect((await place.author.submit(stepForm, { step: "soon" })).content).toContain("not a step");
  const secondForm = await place.author.press(place.current(message), "Go to");
  expect((await place.author.submit(secondForm, { step: "1", line: "1" })).content).toContain("not both");
});

test("a long move shows its progress and can be stopped, and a moderator can close it", async () => {
  const place = openChannel(standIn);
  const message = await place.author.ask(`./debug lain\n${fenced("goto 0;")}`);
  const go = driver(place, place.author, message);
  await go("End", "Moving…");
  await place.author.press(place.current(message), "Stop");
  const stopped = await place.when(message, (now) => labelsOf(now).includes("Back"));
  expect(textOf(stopped)).toMatch(/step [\d,]{7,}\n/);
  expect((await place.other.press(stopped, "Close")).content).toContain("Only the person");
  await place.host.press(stopped, "Close");
  await until(() => place.current(message) === undefined);
});
