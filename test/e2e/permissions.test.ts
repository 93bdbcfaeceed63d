import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { describe, expect, test } from "vitest";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import {
  botLacks,
  fenced,
  openChannel,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until, withResolvers } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
await Tarpit.start(settingsFor(standIn));

const ECHO = "out _input_";
const ECHO_COMMAND = `./run aeav ${fenced(ECHO)}`;
const refusalsIn = (place) => place.requests().filter(({ status }) => status >= 400 && status !== 429);
/** An interaction waits for its person's earlier messages, and needs no permission. */
const catchUp = (person) => person.use("languages");
const privateThread = (fields) =>
  openServer(standIn).openChannel({ type: ChannelType.PrivateThread, ...fields });

describe.concurrent("where the bot may not post", () => {
  test.for([
    ["a channel", botLacks("SendMessages")],
    ["a thread", { type: ChannelType.PublicThread, ...botLacks("SendMessagesInThreads") }],
  ])("typed commands in %s cost no request, and start nothing that waits for input", async ([, fields]) => {
    const place = openChannel(standIn, fields);
    const { author } = place;
    for (const text of [ECHO_COMMAND, "./help", "./run", `./debug lain ${fenced("a")}`]) author.say(text);
    await catchUp(author);
    expect(place.requests()).toEqual([]);

    const parent = standIn.chat.channels.get(place.channel.parentId) ?? place.channel;
    standIn.chat.changeChannel(parent, { botPermissions: INVITED_PERMISSIONS });
    place.change({ botPermissions: INVITED_PERMISSIONS });
    const chat = author.say("just talking");
    await author.ask(ECHO_COMMAND);
    expect(outputOf(await author.ask("mine"))).toBe("mine");
    expect(place.answersTo(chat)).toEqual([]);
  });

  test("the chat after a slash command's prompt is not input, since its answer could not be shown", async () => {
    const place = openChannel(standIn, botLacks("SendMessages"));
    const { author } = place;
    const prompt = await author.use("run", { language: "aeav", code: ECHO });
    author.say("just talking");
    author.say("a reply", prompt);
    const answer = await author.submit(await author.press(prompt, "Input"), { text: "mine" });
    expect(answer.content).toContain(fenced("mine"));
    expect(place.requests()).toEqual([]);
  });

  test.for(["AttachFiles", "ReadMessageHistory"])("a lack of %s costs no refusal", async (name) => {
    const place = openChannel(standIn, botLacks(name));
    place.author.say(`./run aeav ${fenced('loop 3000 out "a" ;loop')}`);
    await until(() => place.messages().some(({ author }) => author.isBot));
    expect(refusalsIn(place)).toEqual([]);
  });

  test("a run that loses the permission halfway goes on with its buttons", async () => {
    const place = openChannel(standIn);
    const first = await place.author.run("aeav", SUBTRACTION);
    place.change(botLacks("SendMessages"));
    const give = async (prompt, text) =>
      place.author.submit(await place.author.press(prompt, "Input"), { text });
    const second = await give(first, "9");
    expect(second.content).toContain("Press Input.");
    expect((await give(second, "2")).content).toContain(fenced("7"));
    expect(refusalsIn(place)).toEqual([]);
  });
});

describe.concurrent("a prompt that nobody has seen", () => {
  test("takes no chat while Discord holds it back, and takes the next line once it is shown", async () => {
    const place = openChannel(standIn);
    const [arrived, released] = [withResolvers(), withResolvers()];
    standIn.faultFor = (method, path) => {
      if (method !== "POST" || !path.includes(place.channel.id)) return undefined;
      arrived.resolve();
      return released.promise;
    };
    const command = place.author.say(ECHO_COMMAND);
    await arrived.promise;
    place.author.say("is it broken?");
    await catchUp(place.author);
    released.resolve();
    await place.answerTo(command);
    expect(outputOf(await place.author.ask("mine"))).toBe("mine");
  });

  test("takes no chat after Discord has refused it, and does not compete with the next run", async () => {
    const place = openChannel(standIn, { blockedWords: ["AEAV"] });
    place.author.say(ECHO_COMMAND);
    await until(() => refusalsIn(place).length >= 2);
    const chat = place.author.say("hello?");
    await catchUp(place.author);
    place.change({ blockedWords: [] });
    await place.author.ask(ECHO_COMMAND);
    expect(outputOf(await place.author.ask("mine"))).toBe("mine");
    expect(place.answersTo(chat)).toEqual([]);
  });
});

describe.concurrent("a private thread that the bot is not in", () => {
  test("a prompt points to its button, and Input, End input and Stop all show the output", async () => {
    const place = privateThread();
    const { author } = place;
    const start = () => author.use("run", { language: "aeav", code: 'out _input_ out _input_ out "end"' });
    const prompt = await start();
    expect(prompt.content).toContain("Press Input.");
    const second = await author.submit(await author.press(prompt, "Input"), { text: "one" });
    expect(second.content).toContain(fenced("one"));
    expect((await author.press(second, "End input")).content).toContain("finished");
    expect((await author.press(await start(), "Stop")).content).toContain("Stopped");
    expect(place.requests()).toEqual([]);
  });

  test("a debugger works, and Delete removes an answer", async () => {
    const place = privateThread();
    const { author } = place;
    const answer = await author.use("run", { language: "aeav", code: "out 1 out 2" });
    const view = await author.press(answer, "Debug");
    await author.press(view, "Step");
    await place.when(view, ({ content }) => content.includes("step 1"));
    await author.press(answer, "Delete");
    await until(() => [answer, view].every((message) => place.current(message) === undefined));
    expect(place.requests()).toEqual([]);
  });

  test("a challenge is refused with the remedy, and opens with its card once the bot is added", async () => {
    const place = privateThread();
    expect((await place.host.use("challenge starter")).content).toMatch(/not open yet.*mention me/s);
    place.setBotJoined(true);
    expect((await place.host.use("challenge starter")).content).toContain("is open");
    await until(() => place.messages().some(({ interaction }) => interaction === undefined));
    expect(refusalsIn(place)).toEqual([]);
  });

  test("once the bot is added it hears a reply to the old prompt, and once removed it uses the buttons", async () => {
    const place = privateThread();
    const first = await place.author.use("run", { language: "aeav", code: SUBTRACTION });
    place.setBotJoined(true);
    const second = await place.author.ask("9", first);
    expect(second.content).toContain("Reply to this message.");
    place.setBotJoined(false);
    expect((await place.author.press(second, "End input")).content).toContain("finished");
    expect(refusalsIn(place)).toEqual([]);
  });

  test("with Manage Threads the bot needs no invitation", async () => {
    const { author } = privateThread({
      botPermissions: INVITED_PERMISSIONS | PermissionFlagsBits.ManageThreads,
    });
    expect(outputOf(await author.run("lain", "here"))).toBe("here");
  });
});
