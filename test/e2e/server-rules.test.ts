import { ChannelType } from "discord-api-types/v10";
import { describe, expect, test } from "vitest";
import {
  fenced,
  openChannel,
  openDm,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { tablesMentioning } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const RUNS_PER_MINUTE = 5;
const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn, { TARPIT_USER_RUNS_PER_MINUTE: String(RUNS_PER_MINUTE) });
await Tarpit.start(settings);

const RUN = `./run lain ${fenced("ran")}`;
const storing = (id) => tablesMentioning(settings.TARPIT_DATA_DIR, id);

test("past the rate limit a person is told when to try again, and the channel is not flooded", async () => {
  const { author, other, messages } = openChannel(standIn);
  for (let count = 0; count < RUNS_PER_MINUTE + 10; count++) author.say(RUN);
  const said = (text) => other.sees().filter(({ author, content }) => author.isBot && content.includes(text));
  // A slash command does not wait behind typed ones, so it could otherwise be among the first five.
  await until(() => said("Try again").length > 0);
  expect(await author.use("run", { language: "lain", code: "handed back" })).toMatchObject({
    content: expect.stringMatching(/handed back.*5 runs in a minute.*Try again <t:\d+:R>/s),
    interaction: { isPrivate: true },
  });
  expect(outputOf(await other.ask(RUN))).toBe("ran");
  await until(() => said("ran").length === RUNS_PER_MINUTE + 1 && said("Try again").length === 2);
  expect(messages().filter(({ author }) => author.isBot)).toHaveLength(RUNS_PER_MINUTE + 4);
});

describe("/settings", () => {
  test("needs Manage Server, even where the server has opened the command to all", async () => {
    const { author } = openServer(standIn).openChannel();
    const answer = await author.use("settings block", { user: author }, { isOpenedToAll: true });
    expect(answer.content).toContain("Manage Server");
    expect(outputOf(await author.ask(RUN))).toBe("ran");
  });

  test("allowed channels include their threads, and no other server is affected", async () => {
    const server = openServer(standIn);
    const [allowed, barred] = [server.openChannel(), server.openChannel()];
    const thread = server.openChannel({ type: ChannelType.PublicThread, parentId: allowed.channel.id });
    await barred.host.use("settings allow-channel", { channel: allowed.channel });
    for (const { author } of [allowed, thread, openChannel(standIn)])
      expect(outputOf(await author.ask(RUN))).toBe("ran");
    const pointer = `Try <#${allowed.channel.id}>`;
    expect((await barred.author.ask(RUN)).content).toContain(pointer);
    expect((await barred.author.use("run")).content).toContain(pointer);
    expect(
      (await barred.host.use("settings remove-channel", { channel: allowed.channel })).content,
    ).toContain("**Channels:** all");
    expect(outputOf(await barred.author.ask(RUN))).toBe("ran");
  });

  test("a blocked person cannot run or feed anything, but can still be forgotten", async () => {
    const { author, host, answersTo } = openServer(standIn).openChannel();
    const answer = await author.ask(RUN);
    const prompt = await author.run("aeav", "out _input_");
    const debugging = await author.press(answer, "Debug");
    await host.use("settings block", { user: author });
    expect((await author.ask(RUN)).content).toContain("blocked you");
    expect((await author.press(answer, "Run again")).content).toContain("blocked you");
    expect((await author.press(debugging, "Step")).content).toContain("blocked you");
    expect(await author.press(debugging, "Close")).toBe("acknowledged");
    const line = author.say("fed", prompt);
    expect((await author.use("forget")).content).toContain("cannot be undone");
    await host.use("settings unblock", { user: author });
    expect(outputOf(await author.ask(RUN))).toBe("ran");
    expect(answersTo(line).map(outputOf)).not.toContain("fed");
  });

  test("limits can be lowered and put back, but not raised", async () => {
    const { author, other, host } = openServer(standIn).openChannel();
    expect((await host.use("settings limits", { seconds: 16, steps: 1 })).content).toContain("at most 15");
    const shown = await host.use("settings limits", { seconds: 15, "output-bytes": 3, "runs-per-minute": 1 });
    expect(shown.content).toMatch(/Steps in a run: by language.*Output: \*\*3 bytes/s);
    expect((await author.ask(RUN)).content).toContain("Output limit");
    expect((await author.ask(RUN)).content).toContain("1 run in a minute");
    await host.use("settings limits", { "output-bytes": 0, "memory-bytes": 1024 });
    expect(outputOf(await other.ask(RUN))).toBe("ran");
    expect((await host.run("aeav", 't = "a" loopi t = "[t][t]" ;loopi')).content).toContain(
      "more than 1 KiB",
    );
  });

  test("plain messages can be kept from being input", async () => {
    const { author, host } = openServer(standIn).openChannel();
    await host.use("settings follow-ups", { enabled: false });
    const prompt = await author.run("aeav", "out _input_");
    author.say("chat");
    expect(outputOf(await author.ask("reply", prompt))).toBe("reply");
  });
});

describe("deletion", () => {
  /** Rate counters outlive it by at most a minute, so that it cannot be used to reset them. */
  const isLasting = (table) => table !== "rate_windows";

  async function leaveTraces({ author }) {
    await author.ask("input", await author.run("aeav", "out _input_ out _input_"));
    await author.ask("./run");
  }

  test("/forget leaves nothing about its caller, anywhere, and touches nobody else", async () => {
    const place = openChannel(standIn);
    const { author, other } = place;
    await leaveTraces(place);
    await leaveTraces(openDm(standIn, author));
    const theirs = await other.run("aeav", "out _input_");
    const question = await author.ask("./forget");
    expect((await other.press(question, "Delete my data")).content).toContain("someone else's");
    expect(await storing(author.id)).toEqual(expect.arrayContaining(["notices", "runs"]));
    expect((await author.press(question, "Delete my data")).content).toContain("2 runs");
    expect((await storing(author.id)).filter(isLasting)).toEqual([]);
    expect(outputOf(await other.ask("kept", theirs))).toBe("kept");
    await until(() => !place.messages().some(({ content }) => content.includes("Waiting for input")));
  });
});
