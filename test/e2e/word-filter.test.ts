import { describe, expect, test } from "vitest";
import { LONG_FILES_PER_MINUTE, MAX_SHORT_FILE_BYTES } from "../../src/commands/servers/screen.js";
import { LIST_EDITS_PER_MINUTE } from "../../src/commands/servers/words.js";
import { DOUBLE, SHORT } from "../support/challenges.js";
import {
  bytesOf,
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openDm,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse, skipGrace } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
await Tarpit.start(settings);

const WORD = /bandit/i;
/** Its source does not hold the word that it prints. */
const PRINTS_WORD = 'a = "dit" out "Ban[a]"';

const setWords = async ({ host }, words) => host.submit(await host.use("settings words"), { words });
const allOf = ({ content, rows, attachments }) =>
  [content, JSON.stringify(rows), ...attachments.map(bytesOf)].join("\n");

/** Every version of every public message of the bot's, since a later edit must not excuse an earlier one. */
const everShown = [];
for (const event of ["created", "edited"])
  standIn.chat.on(event, (message) => {
    if (message.author.isBot && !isPrivate(message)) everShown.push([message.channelId, allOf(message)]);
  });
const shownIn = ({ channel }) =>
  everShown.flatMap(([id, text]) => (id === channel.id ? text : [])).join("\n");

async function filtered(words = "bandit") {
  const place = openCourse(standIn);
  await setWords(place, words);
  return place;
}

describe.concurrent("the word list", () => {
  test("is edited by managers in a form, and a bad list is handed back", async () => {
    const place = await filtered("bandit, *robber*");
    const { host, author } = place;
    const form = await host.use("settings words");
    expect(fieldsOf(form).words.value).toBe("bandit\n*robber*");
    const refusal = await host.submit(form, { words: "thief, **" });
    expect(refusal.content).toMatch(/nothing visible.*Nothing was changed/);
    expect(String(bytesOf(refusal.attachments[0]))).toBe("thief, **");
    expect((await author.use("settings words", {}, { isOpenedToAll: true })).content).toContain(
      "Manage Server",
    );
    expect((await author.forge(await author.ask("./help"), form.custom_id)).content).toContain(
      "Manage Server",
    );
    expect((await host.use("settings show")).content).toContain("**Hidden words:** 2");
    expect((await setWords(place, "")).content).toContain("empty");
    expect(outputOf(await author.run("aeav", PRINTS_WORD))).toBe("Bandit");
  });

  test("can be sent only so often", async () => {
    const place = openCourse(standIn);
    for (let count = 0; count < LIST_EDITS_PER_MINUTE; count++)
      expect((await setWords(place, "bandit")).content).toContain("has 1 word");
    expect((await setWords(place, "thief")).content).toContain("too often");
  });

  test("keeps output from the channel, and shows it to its author alone until the run is deleted", async () => {
    const place = await filtered();
    const { author, other, host } = place;
    const answer = await author.run("aeav", PRINTS_WORD);
    expect(answer.content).toMatch(/filter hid.*AEAV · finished/s);
    expect(labelsOf(answer)).toEqual(["Show", "Run again", "Run my own copy", "Debug", "Save", "Delete"]);
    const copy = await author.press(answer, "Show");
    expect([outputOf(copy), isPrivate(copy)]).toEqual(["Bandit", true]);
    for (const person of [other, host])
      expect((await person.press(answer, "Show")).content).toContain("Only the");

    const debugging = await other.press(answer, "Debug");
    await other.press(debugging, "End");
    const ended = await place.when(debugging, ({ content }) => content.includes("Finished"));
    expect(ended.content).toContain("filter hid");
    expect(allOf(ended)).not.toMatch(WORD);
    const sessionId = ended.rows[0].components[0].custom_id.split(":")[1];
    expect((await other.forge(ended, `reveal-debugger:${sessionId}`)).content).toContain("Only the");

    await author.press(await author.use("forget"), "Delete my data");
    expect((await author.press(answer, "Show")).content).toContain("no longer stored");
    expect(shownIn(place)).not.toMatch(WORD);
  });

  test("leaves other servers, DMs and the bot's own wording alone", async () => {
    const place = await filtered("bandit, *fuck*, finished, step*, input, run");
    const { author } = place;
    for (const elsewhere of [openServer(standIn).openChannel(), openDm(standIn, author)])
      expect(outputOf(await elsewhere.author.run("aeav", PRINTS_WORD))).toBe("Bandit");
    await author.run("brainfuck", "++++++++[>++++++++<-]>+.");
    await author.run("aeav", "out _input_");
    await author.ask("./example");
    expect(shownIn(place)).not.toContain("hidden");
    expect((await author.run("lain", "brainfuck")).content).toContain("filter hid");
  });

  test.each([
    ["an error", "aeav", "out 1 )bandit"],
    ["a source that is shown", "aeav", 'a = "bandit" out 1'],
    ["a source that is attached", "aeav", `a = "bandit"${" ".repeat(500)}out 1`],
    [
      "the part of an output that only its file has",
      "lain",
      `${"x ".repeat(2000)}bandit${" y".repeat(1000)}`,
    ],
  ])("covers %s", async (_name, language, code) => {
    const place = await filtered();
    const answer = await place.author.use("run", { language, file: file("a.txt", code) });
    expect(answer.content).toContain("filter hid");
    expect(shownIn(place)).not.toMatch(WORD);
    expect(allOf(await place.author.press(answer, "Show"))).toMatch(WORD);
  });

  test("reads text as it was before the bot escaped it", async () => {
    const place = await filtered("ban_dit");
    expect((await place.author.ask(`./run ban_dit ${fenced("1")}`)).content).toContain("filter hid");
    expect((await place.author.use("example", { language: "ban_dit" })).content).toContain("ban\\_dit");
  });

  test("lets a hidden prompt take input, and covers the echo of that input", async () => {
    const place = await filtered();
    const { author } = place;
    const prompt = await author.run("aeav", `${PRINTS_WORD} b = _input_ out 7`);
    expect(prompt.content).toMatch(/Waiting for input.*filter hid/s);
    const form = await author.press(prompt, "Input");
    const answer = await author.submit(form, { [Object.keys(fieldsOf(form))[0]]: "a\nbandit" });
    expect(answer.content).toMatch(/hidden.*7.*filter hid/s);
    const closed = await place.when(prompt, ({ content }) => content.includes("asked for input"));
    expect(outputOf(await author.press(closed, "Show"))).toBe("Bandit");
    expect(shownIn(place)).not.toMatch(WORD);
  });

  test("covers a live message, whose private copy can be refreshed", async () => {
    const place = await filtered();
    const live = await place.author.run("aeav", `${PRINTS_WORD} loopi a = 1 ;loopi`);
    expect(live.content).toMatch(/Running.*filter hid/s);
    const copy = await place.author.press(live, "Show");
    expect(copy.content).toMatch(/Bandit.*Running/s);
    await place.author.press(live, "Stop");
    await place.when(live, ({ content }) => content.includes("Stopped"));
    expect(await place.author.press(copy, "Refresh")).toMatchObject({
      id: copy.id,
      content: expect.stringMatching(/Bandit.*Stopped/s),
    });
    expect(shownIn(place)).not.toMatch(WORD);
  });

  test("covers the debugger, even where its colours divide a word", async () => {
    const place = await filtered();
    const view = await place.author.ask(`./debug deadfish ${fenced("bandit")}`);
    expect(view.content).toMatch(/Debugging.*filter hid/s);
    const copy = await place.author.press(view, "Show");
    expect(copy.content.replace(/\p{Cc}\[[\d;]*m/gu, "")).toMatch(WORD);
    await place.author.press(view, "Step");
    await place.when(view, ({ content }) => content.includes("step 1"));
    expect((await place.author.press(copy, "Refresh")).content).toContain("step 1");
    expect(shownIn(place)).not.toContain("ansi");
  });

  test("covers a challenge's card, news, list, boards and solutions", async () => {
    const place = await filtered();
    const { host, author, other } = place;
    const fields = { ...DOUBLE, title: "The bandit", statement: "Twice, ban`d`it." };
    expect((await host.use("challenge create", { file: asFile(fields) })).content).toMatch(WORD);
    const card = await until(() => place.posted("Fewest bytes")[0]);
    expect(card.content).not.toContain("Twice");
    expect((await host.press(card, "Show")).content).toMatch(WORD);
    expect((await enter(author, card, SHORT.replace("out", 'a = "bandit" out'))).content).toContain("Passed");
    await host.press(await host.use("challenge close", { challenge: "The bandit" }), "Close it now");
    await skipGrace(settings);
    const results = await until(() => place.posted("open to read")[0]);
    expect(results.attachments.map(({ name }) => name)).toEqual(["record-bytes.png"]);
    const solution = await other.press(results, "Solutions");
    const seenByOther = [solution, await other.use("challenge list"), await other.use("challenge show")];
    seenByOther.push(await other.use("profile", { player: author }), await other.press(solution, "Show"));
    for (const label of ["Details", "Board", "Show"]) seenByOther.push(await other.press(card, label));
    expect(seenByOther.map(allOf).join("\n")).not.toMatch(WORD);
    const own = await author.press(await author.press(results, "Solutions"), "Show");
    expect(String(bytesOf(own.attachments[0]))).toMatch(WORD);
    expect(shownIn(place)).not.toMatch(WORD);
  });

  test("has only so many long files read in a minute", async () => {
    const server = openServer(standIn);
    await setWords(server.openChannel(), "bandit");
    const print = (bytes) =>
      server
        .openChannel()
        .author.ask("./run lain", undefined, { files: [file("a.lain", "x".repeat(bytes - 1))] });
    const answers = await Promise.all(
      Array.from({ length: LONG_FILES_PER_MINUTE + 1 }, (_, index) =>
        print(MAX_SHORT_FILE_BYTES + 1 + index),
      ),
    );
    expect(answers.filter(({ attachments }) => attachments.length === 1)).toHaveLength(LONG_FILES_PER_MINUTE);
    expect(answers.filter(({ content }) => content.includes("too busy")).map(labelsOf)).toEqual([
      expect.arrayContaining(["Show"]),
    ]);
    expect((await print(MAX_SHORT_FILE_BYTES)).attachments).toMatchObject([
      { sizeBytes: MAX_SHORT_FILE_BYTES },
    ]);
  });
});

test("the switch for invite links hides them, and only while it is on", async () => {
  const { author, host } = openServer(standIn).openChannel();
  const invite = () => author.run("aeav", 'out "discord.gg/abc"');
  expect(outputOf(await invite())).toBe("discord.gg/abc");
  expect((await host.use("settings invites", { hidden: true })).content).toContain(
    "**Invite links:** are hidden",
  );
  expect((await invite()).content).not.toContain("abc");
  await host.use("settings invites", { hidden: false });
  expect(outputOf(await invite())).toBe("discord.gg/abc");
});
