import { ChannelType } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { fenced, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";

const standIn = await startStandIn({ allowsMessageContent: false, responseDeadlineMs: 60_000 });
const tarpit = await Tarpit.start(settingsFor(standIn));

test("it starts, and says what is off", () => {
  expect(tarpit.output).toMatch(/Message Content Intent is off.*Logged in/s);
});

test("a mention runs, and the Input button answers", async () => {
  const { author } = openChannel(standIn);
  const prompt = await author.ask(`<@${BOT.id}> run aeav ${fenced("out _input_")}`);
  expect(prompt.content).toContain("Press Input");
  expect((await author.ask("unread", prompt, { pingsReplied: false })).content).toContain("may not read");
  const answer = await author.submit(await author.press(prompt, "Input"), { text: "hi" });
  expect(answer.content).toContain(fenced("hi"));
});

test("the menu reads what a reply cannot, and help says to mention", async () => {
  const { author, other } = openChannel(standIn);
  const post = other.say(fenced("hi", "lain"));
  expect((await author.ask(`<@${BOT.id}> run`, post)).content).toContain("Run code");
  expect(outputOf(await author.useOn(post, "Run code"))).toBe("hi");
  expect((await author.use("help")).content).toContain(`> <@${BOT.id}> run lain`);
});

test("a DM works as ever", async () => {
  const { author } = openChannel(standIn, { type: ChannelType.DM });
  const prompt = await author.run("aeav", "out _input_");
  expect([prompt.content, outputOf(await author.ask("hi"))]).toEqual([
    expect.stringContaining("Reply"),
    "hi",
  ]);
});
