import { describe, expect, test } from "vitest";
import { MAX_CONTINUES } from "../../src/runs/again.js";
import {
  bytesOf,
  fenced,
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const ECHO = 'loopi line = _input_ out "<[line]>" ;loopi';

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
let tarpit = await Tarpit.start(settings);

const command = (source) => `./run aeav ${fenced(source)}`;
const saying = (text) => (message) => message.content.includes(text);
const botsIn = ({ messages }) => messages().filter(({ author }) => author.isBot);

describe("buttons", () => {
  test("Run again keeps input that was given up front, and asks again for the rest", async () => {
    const { author } = openChannel(standIn);
    const given = await author.ask(`${command("out _input_")} kept`);
    expect(outputOf(await author.press(await author.press(given, "Run again"), "Run again"))).toBe("kept");
    const asked = await author.ask("once", await author.run("aeav", "out _input_"));
    expect((await author.press(asked, "Run again")).content).toContain("Waiting for input");
  });

  test("Continue gives another budget from where the run stopped, a bounded number of times", async () => {
    const { author, other, host, when } = openServer(standIn).openChannel();
    await host.use("settings limits", { steps: 7 });
    let answer = await author.run("aeav", 'i = 0 loopi i = i + 1 out "[i] " ;loopi');
    const [first, outputs] = [answer, [outputOf(answer)]];
    expect((await other.press(answer, "Continue")).content).toContain("Only the person");
    for (let budgets = 2; budgets <= MAX_CONTINUES + 1; budgets++) {
      answer = await author.press(answer, "Continue");
      expect(answer.content).toContain(`step limit · ${7 * budgets} steps`);
      outputs.push(outputOf(answer));
    }
    expect(outputs.join("")).toMatch(/^1 2 3 4 5 6 7 8 /);
    expect(labelsOf(answer)).not.toContain("Continue");
    expect((await author.press(first, "Continue")).content).toContain(`only ${MAX_CONTINUES} times`);
    expect(outputOf(await when(first, ({ rows }) => rows.length === 0))).toBe(outputs[0]);
  });

  test("Continue replays a run whose state was too large to keep", async () => {
    const { author, host } = openServer(standIn).openChannel();
    await host.use("settings limits", { steps: 100 });
    const source = 't = "ab" loop 19 t = "[t][t]" ;loop out "a" loop 100 ;loop out len t';
    const stopped = await author.run("aeav", source);
    expect([outputOf(stopped), outputOf(await author.press(stopped, "Continue"))]).toEqual([
      "a",
      String(2 ** 20),
    ]);
  });

  test("a moderator may stop and delete, and nothing else", async () => {
    const place = openChannel(standIn);
    const { author, other, host, answerTo, messages } = place;
    const prompt = await author.run("aeav", ECHO);
    for (const label of ["Input", "End input"])
      expect((await host.press(prompt, label)).content).toContain("Only");
    await host.press(prompt, "Stop");
    const answer = await answerTo(messages()[0], 1);
    expect((await host.press(answer, "Run again")).content).toContain("Only the person");
    expect((await other.press(answer, "Delete")).content).toContain("or a moderator");
    await host.press(answer, "Delete");
    await until(() => author.sees().length === 1);
  });

  test("they work after a restart and after the interaction has expired", async () => {
    const { author, expireTokens, when, current } = openChannel(standIn);
    const prompt = await author.use("run", { language: "aeav", code: "out _input_" });
    await tarpit.stop();
    tarpit = await Tarpit.start(settings);
    expireTokens();
    const answer = await author.submit(await author.press(prompt, "Input"), { text: "late" });
    expect(answer.content).toContain(fenced("late"));
    await when(prompt, ({ rows }) => rows.length === 0);
    expireTokens();
    await author.press(answer, "Delete");
    await until(() => [prompt, answer].every((message) => current(message) === undefined));
  });

  test("Delete takes the run's debugger with it", async () => {
    const place = openChannel(standIn);
    const answer = await place.author.run("lain", "a");
    await place.author.press(await place.author.press(answer, "Debug"), "Step");
    await until(() => botsIn(place).some(saying("step 1")));
    await place.host.press(answer, "Delete");
    await until(() => botsIn(place).length === 0);
  });

  test("a made-up id gets an answer, not a failure", async () => {
    const { author } = openChannel(standIn);
    const answer = await author.run("lain", "a");
    for (const id of [
      "stop:'",
      "again:",
      "continue:00000000-0000-0000-0000-000000000000",
      "what",
      "run-example:lain:../x",
    ])
      expect((await author.forge(answer, id)).content).toMatch(/no longer|is gone/);
  });

  test("Delete still works for its author once the run is forgotten", async () => {
    const { author, other, current } = openChannel(standIn);
    const answer = await author.run("lain", "a");
    await author.press(await author.use("forget"), "Delete my data");
    expect((await other.press(answer, "Delete")).content).toContain("or a moderator");
    await author.press(answer, "Delete");
    await until(() => current(answer) === undefined);
  });
});

describe("the Input form", () => {
  async function send(values) {
    const { author } = openChannel(standIn);
    const prompt = await author.run("aeav", ECHO);
    return author.submit(await author.press(prompt, "Input"), values);
  }

  test("sends an empty line", async () => {
    expect((await send({})).content).toContain(`-# Input: \`\\n\`\n${fenced("<>")}`);
  });

  test("sends exact white space and escapes", async () => {
    const answer = await send({ text: String.raw`\s\t\x01\\\u{263A}\s`, ending: ["end"] });
    expect(String(bytesOf(answer.attachments[0]))).toBe("< \t\x01\\☺ >");
    expect(answer.content).toContain("input had ended");
  });

  test("refuses to send nothing at all", async () => {
    expect((await send({ ending: ["nothing"] })).content).toContain("no text, followed by nothing");
  });

  test("hands back a text with a wrong escape", async () => {
    const answer = await send({ text: String.raw`C:\data` });
    expect([outputOf(answer), answer.interaction.isPrivate]).toEqual([String.raw`C:\data`, true]);
    expect(answer.content).toContain("is not an escape");
  });
});
