import { describe, expect, test } from "vitest";
import { bytesOfSource } from "../../src/interpreters/kit/source-bytes.js";
import { COLOURS } from "../../src/pictures/palette.js";
import { isSpoiler } from "../../src/playground/stand-in/attachments.js";
import {
  botLacks,
  bytesOf,
  fenced,
  file,
  labelsOf,
  openChannel,
  openServer,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { isPrivate, openCourse } from "../support/golf.js";
import { animate, pngPicture } from "../support/pictures.js";
import { line, png } from "../support/piet-pictures.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
await Tarpit.start(settingsFor(standIn));

const altTextOf = ({ attachments }) => attachments[0]?.description;

describe.concurrent("Animate", () => {
  test("posts the run's own GIF with alt text, which only its author can delete", async () => {
    const { author, other, current } = openChannel(standIn);
    const answer = await author.ask("7", await author.run("befunge", "&1+.@"));
    const posted = await author.press(answer, "Animate");
    const seed = Number(/^-# Befunge-93 · 5 steps · seed (\d+)$/.exec(posted.content)[1]);
    const drawn = animate("befunge93", "&1+.@", { seed, input: "7\n" });
    expect(isPrivate(posted)).toBe(false);
    expect(posted.attachments).toMatchObject([{ name: "animation.gif", description: drawn.description }]);
    expect(bytesOf(posted.attachments[0]).equals(drawn.gif)).toBe(true);

    expect((await other.press(posted, "Delete")).content).toContain("Only the person who asked");
    expect((await author.forge(answer, `delete-animation:${author.id}`)).content).toContain(
      "Only the person",
    );
    await author.press(posted, "Delete");
    await until(() => current(posted) === undefined);
  });

  test("is offered only where there is something to watch", async () => {
    const { author } = openChannel(standIn);
    expect(labelsOf(await author.run("deadfish", "iio"))).not.toContain("Animate");
    expect(labelsOf(await author.run("piet", "text"))).not.toContain("Animate");
    const failed = await author.press(await author.run("fish", "1~~"), "Animate");
    expect(failed.content).toContain("**Runtime error** on the last frame");
  });

  test("goes when its command is deleted", async () => {
    const { author, answerTo, current } = openChannel(standIn);
    const command = author.say(`./run fish\n${fenced("1n;")}`);
    const answer = await answerTo(command);
    const posted = await author.press(answer, "Animate");
    author.delete(command);
    await until(() => current(posted) === undefined);
  });

  test("is private for someone else, without the input that they were not shown", async () => {
    const { author, other } = openChannel(standIn);
    const answer = await author.use("run", { language: "fish", code: "1i+n;", input: "a" });
    const copy = await other.press(answer, "Animate");
    expect(isPrivate(copy)).toBe(true);
    expect(copy.content).toContain("the channel was not shown the run's input");
    expect(altTextOf(copy)).toMatch(/of 1 step .*waits for input/);
  });

  test("is private, and names the permission, where the bot may not attach files", async () => {
    const { author } = openChannel(standIn, botLacks("AttachFiles"));
    const shown = await author.press(await author.run("fish", "1n;"), "Animate");
    expect([isPrivate(shown), shown.attachments.length]).toEqual([true, 1]);
    expect(shown.content).toContain("I need the Attach Files permission");
  });

  test("works where the bot is only installed for the person", async () => {
    const { author } = openServer(standIn, { botState: "absent" }).openChannel();
    const answer = await author.use("run", { language: "fish", code: "1n;" });
    expect(altTextOf(await author.press(answer, "Animate"))).toContain("Finished");
  });

  test("hides the GIF of a program that was sent as a spoiler", async () => {
    const { author } = openChannel(standIn);
    const answer = await author.ask(`./run fish ||${fenced("1n;")}||`);
    expect((await author.press(answer, "Animate")).attachments.map(isSpoiler)).toEqual([true]);
  });

  test.each([
    ["code", "; bandit"],
    ["output", '"tidnab"oooooo;'],
  ])("obeys the server's filter in its %s, and Show draws it for its author alone", async (_part, source) => {
    const { host, author, other } = openCourse(standIn);
    await host.submit(await host.use("settings words"), { words: "bandit" });
    const hidden = await author.press(await author.run("fish", source), "Animate");
    expect(hidden).toMatchObject({ attachments: [], content: expect.stringContaining("filter hid") });
    expect((await other.press(hidden, "Show")).attachments).toEqual([]);
    const shown = await author.press(hidden, "Show");
    expect([isPrivate(shown), shown.attachments.length]).toEqual([true, 1]);
  });
});

describe.concurrent("the debugger", () => {
  const files = [file("three.png", bytesOfSource(png(line("3 out(number)"))))];
  const pointerOf = ({ attachments }) => pngPicture(bytesOf(attachments[0])).middleOf(COLOURS.pointer);

  async function step({ author, current }, message) {
    await author.press(message, "Step");
    return until(() => current(message).content.includes("step 1") && current(message));
  }

  test("shows Piet as a picture, and replaces it at each move", async () => {
    const place = openChannel(standIn);
    const opened = await place.author.ask("./debug piet", undefined, { files });
    expect(altTextOf(opened)).toMatch(/coloured squares.*row 1, cell 1, heading right/);
    const moved = await step(place, opened);
    expect(moved.attachments).toHaveLength(1);
    expect(altTextOf(moved)).not.toContain("cell 1,");
    expect(pointerOf(moved).x).toBeGreaterThan(pointerOf(opened).x);
  });

  test("shows Hexagony as a hexagon, which is a spoiler if its program was", async () => {
    const opened = await openChannel(standIn).author.ask(`./debug hexagony ||${fenced("1!@")}||`);
    expect(altTextOf(opened)).toMatch(/a hexagon with 2 cells on each side. The pointer is on “1”/);
    expect(opened.attachments.map(isSpoiler)).toEqual([true]);
  });

  test("hides a picture whose code the server's filter matches", async () => {
    const { host, author } = openCourse(standIn);
    await host.submit(await host.use("settings words"), { words: "ban" });
    const hidden = await author.ask(`./debug hexagony\n${fenced("@. ban ..")}`);
    expect(hidden.attachments).toEqual([]);
    expect((await author.press(hidden, "Show")).attachments).toHaveLength(1);
  });

  test("names the permission that its first picture needs", async () => {
    const { author } = openChannel(standIn, botLacks("AttachFiles"));
    expect(await author.ask("./debug piet", undefined, { files })).toMatchObject({
      attachments: [],
      content: expect.stringMatching(/Debugging Piet.*Attach Files/s),
    });
  });

  test("shows the code as text, at every move, where the bot may not attach files", async () => {
    const place = openChannel(standIn, botLacks("AttachFiles"));
    const opened = await place.author.ask(`./debug hexagony\n${fenced("1Q!@")}`);
    const asText = { attachments: [], content: expect.stringMatching(/Q.*Attach Files/s) };
    expect(opened).toMatchObject(asText);
    expect(await step(place, opened)).toMatchObject(asText);
  });

  test("offers its owner Animate once the program has ended, with the input that it was given", async () => {
    const { author, other, current, answerTo } = openChannel(standIn);
    const command = author.say(`./debug befunge\n${fenced("&1+.@")}\n${fenced("41")}`);
    const opened = await answerTo(command);
    expect(labelsOf(opened)).not.toContain("Animate");
    await author.press(opened, "End");
    const ended = await until(() => current(opened).content.includes("Finished") && current(opened));
    expect(labelsOf(ended).slice(-3)).toEqual(["Animate", "Go to", "Close"]);
    expect((await other.press(ended, "Animate")).content).toContain("Only the person who opened");
    const posted = await author.press(ended, "Animate");
    expect([isPrivate(posted), altTextOf(posted)]).toEqual([false, expect.stringContaining("frame is: 42")]);
    author.delete(command);
    await until(() => current(posted) === undefined);
  });

  test("keeps Befunge as text", async () => {
    const { author } = openChannel(standIn);
    expect((await author.ask(`./debug befunge\n${fenced("1.@")}`)).attachments).toEqual([]);
  });
});
