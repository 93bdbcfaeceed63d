import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { MAX_TAGS_LENGTH } from "../../src/commands/proxies.js";
import { BOT } from "../../src/playground/stand-in/ids.js";
import {
  fenced,
  file,
  openChannel,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
await Tarpit.start(settingsFor(standIn));

/** A proxy bot's two requests are apart by about this much. */
const PROXY_GAP_MS = 200;
const command = (source) => `./run aeav ${fenced(source)}`;
const botMessages = (place) =>
  place.messages().filter(({ author, isFromWebhook }) => author.isBot && !isFromWebhook);
const shown = (place, output) => until(() => botMessages(place).find((each) => outputOf(each) === output));

/** Does what a proxy bot does with a person's message, and returns the copy. */
async function proxy(place, order, message, text = message.content, files = []) {
  const steps = [() => place.webhookSays(text, files), () => place.author.delete(message)];
  const [first, second] = order === "copy first" ? steps : steps.reverse();
  const early = first();
  await sleep(PROXY_GAP_MS);
  return second() ?? early;
}

/** A deletion that no copy follows takes the longest, so once this answer has gone, all earlier ones are decided. */
async function outwaitDeletions({ person, answerTo, current }) {
  const witness = person("witness");
  const message = witness.say(command("out 0"));
  const answer = await answerTo(message);
  witness.delete(message);
  await until(() => current(answer) === undefined);
}

describe.concurrent.each(["copy first", "deletion first"])("a proxy bot, %s", (order) => {
  test("the answer stays, once, until the copy is deleted", async () => {
    const place = openChannel(standIn);
    const copy = await proxy(place, order, place.author.say(command("out 7")));
    const answer = await shown(place, "7");
    await outwaitDeletions(place);
    expect(botMessages(place)).toEqual([answer]);
    place.host.delete(copy);
    await until(() => place.current(answer) === undefined);
  });

  test("the run is still its person's, and each proxied reply counts once", async () => {
    const place = openChannel(standIn);
    const { author, other } = place;
    await proxy(place, order, author.say(command(SUBTRACTION)));
    const first = await shown(place, "a?");
    expect((await other.press(first, "End input")).content).toContain("Only the person");
    await proxy(place, order, author.say("9", first));
    await shown(place, "b?");
    await proxy(place, order, author.say("2"));
    expect(outputOf(await author.press(await shown(place, "7"), "Run again"))).toBe("a?");
  });

  test("tags around a command and its replies are left out", async () => {
    const place = openChannel(standIn);
    const { author } = place;
    const tagged = (text, replyTo, copy = text) =>
      proxy(place, order, author.say(`[${text}]`, replyTo), copy);
    const copy = await tagged(command(SUBTRACTION));
    const first = await place.answerTo(copy);
    const second = await place.answerTo(await tagged("9", first));
    expect(outputOf(await place.answerTo(await tagged("2", second, "> Reply to Tarpit\n> b?\n2")))).toBe("7");
    expect(botMessages(place)).toHaveLength(3);
  });

  test("a tag after the code does not stay as the program's input", async () => {
    const place = openChannel(standIn);
    const text = command('out "ready" out _input_');
    await proxy(place, order, place.author.say(`${text} -a`), text);
    const prompt = await shown(place, "ready");
    expect(outputOf(await place.author.ask("mine", prompt))).toBe("mine");
    expect(botMessages(place)).toHaveLength(2);
  });

  test("a tagged command runs the file that was uploaded again", async () => {
    const place = openChannel(standIn);
    const message = place.author.say("a: ./run", undefined, { files: [file("a.aeav", "out 8")] });
    const copy = await proxy(place, order, message, "./run", [file("a.aeav", "out 8")]);
    expect(outputOf(await place.answerTo(copy))).toBe("8");
  });

  test("two people who send the same command at once each keep their own run", async () => {
    const place = openChannel(standIn);
    const people = [place.author, place.other];
    const messages = people.map((person) => person.say(command("out _input_")));
    const prompts = await Promise.all(messages.map((message) => place.answerTo(message)));
    place.host.delete(...(await Promise.all(messages.map((message) => proxy(place, order, message)))));
    await outwaitDeletions(place);
    for (const [index, person] of people.entries())
      expect(outputOf(await person.ask(person.id, prompts[index]))).toBe(person.id);
  });

  test("a copy that is deleted at once takes the answer with it", async () => {
    const place = openChannel(standIn);
    const message = place.author.say(command("out 7"));
    const answer = await place.answerTo(message);
    place.host.delete(await proxy(place, order, message));
    await until(() => place.current(answer) === undefined);
  });
});

describe.concurrent("a webhook that is no proxy", () => {
  test("cannot pick a command out of a longer message", async () => {
    const place = openChannel(standIn);
    const tagged = (length, text) =>
      proxy(place, "copy first", place.author.say("x".repeat(length) + text), text);
    await tagged(MAX_TAGS_LENGTH + 1, command("out 1"));
    await tagged(MAX_TAGS_LENGTH, command("out 2"));
    const answer = await shown(place, "2");
    await outwaitDeletions(place);
    expect(botMessages(place)).toEqual([answer]);
  });

  test("counts for nothing unless an application owns it", async () => {
    const place = openChannel(standIn);
    const message = place.author.say(`never send ${command("out 1")}`);
    place.webhookSays(command("out 1"), [], { isOwnedByApp: false });
    place.author.delete(message);
    await outwaitDeletions(place);
    expect(botMessages(place)).toEqual([]);
  });

  test("cannot outbid a real proxy to have its own file run as a person's", async () => {
    const place = openChannel(standIn);
    const files = (source) => [file("a.aeav", source)];
    const message = place.author.say("a: ./run", undefined, { files: files("out 8") });
    place.webhookSays(" ./run", files("out 6"));
    await proxy(place, "copy first", message, "./run", files("out 8"));
    expect(outputOf(await until(() => botMessages(place)[0]))).not.toBe("6");
  });

  test("starts no run, and gives no input", async () => {
    const place = openChannel(standIn);
    const prompt = await place.author.run("aeav", "out _input_");
    place.webhookSays(command("out 1"));
    place.webhookSays("stolen");
    await proxy(place, "copy first", place.other.say("stolen", prompt));
    expect(outputOf(await place.author.ask("mine", prompt))).toBe("mine");
    // The third message tells the other person that the run is not theirs.
    expect(botMessages(place)).toHaveLength(3);
  });

  test("cannot end a run by repeating its command and deleting that, with or without a real proxy", async () => {
    const place = openChannel(standIn);
    const people = [place.author, place.other];
    const messages = people.map((person) => person.say(command(`${person.user.name} = 1 out _input_`)));
    const prompts = await Promise.all(messages.map((message) => place.answerTo(message)));
    const forgeries = messages.map(({ content }) => place.webhookSays(content));
    await proxy(place, "copy first", messages[0]);
    for (const forgery of forgeries) place.host.delete(forgery);
    await outwaitDeletions(place);
    for (const [index, person] of people.entries())
      expect(outputOf(await person.ask("mine", prompts[index]))).toBe("mine");
  });

  test("cannot change a run by editing the copy, or keep a deleted command's answer with other text", async () => {
    const place = openChannel(standIn);
    const copy = await proxy(place, "copy first", place.author.say(command("out 7")));
    const answer = await shown(place, "7");
    standIn.chat.reword(copy.author, copy, command("out 666"));
    const message = place.author.say(command("out 8"));
    await place.answerTo(message);
    await proxy(place, "copy first", message, command("out 9"));
    await outwaitDeletions(place);
    expect(botMessages(place)).toEqual([answer]);
  });
});

test("a command that Discord's client turned into a file runs, unless it is a reply to a prompt", async () => {
  const { author, other, answersTo } = openChannel(standIn);
  const pasted = (text) => ({ files: [file("message.txt", text)] });
  const chat = other.say("", undefined, pasted(`I wrote\n${command("out 1")}`));
  const prompt = await author.ask("", undefined, pasted(command("out _input_")));
  expect(outputOf(await author.ask("", prompt, pasted("./run lain `a`")))).toBe("./run lain `a`");
  await other.catchUp();
  expect(answersTo(chat)).toEqual([]);
});

test("such a file may start with a mention of the bot, but not with one of a person", async () => {
  const { author, other, answersTo } = openChannel(standIn);
  const pasted = ({ id }) => ({ files: [file("message.txt", `<@${id}> run lain ${fenced("long")}`)] });
  const chat = author.say("", undefined, pasted(other));
  expect(outputOf(await author.ask("", undefined, pasted(BOT)))).toBe("long");
  expect(answersTo(chat)).toEqual([]);
});

test("such a file's line breaks are those of a message", async () => {
  const { author } = openChannel(standIn);
  const text = `./run bf ${fenced(",,>++++++[<++++++++++>-]<.")}\na\nb`.replaceAll("\n", "\r\n");
  expect(outputOf(await author.ask("", undefined, { files: [file("message.txt", text)] }))).toBe("F");
});
