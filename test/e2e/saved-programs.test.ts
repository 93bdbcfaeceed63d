import pg from "pg";
import { beforeAll, expect, test } from "vitest";
import {
  bytesOf,
  componentsOf,
  file,
  labelsOf,
  openDm,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { isPrivate } from "../support/golf.js";
import { addLanguage, GREETER, tableFile } from "../support/languages.js";
import { embeddedLogin, tablesMentioning } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

// Each test plays a program more often than a channel takes posts in five seconds.
const standIn = await startStandIn({ hasRouteLimits: false });
const settings = settingsFor(standIn);
beforeAll(() => Tarpit.start(settings).then(() => {}));

async function save(person, name, code, description = "") {
  const answer = await person.ask(`./run aeav \`${code}\` 9\n4`);
  return person.submit(await person.press(answer, "Save"), { name, description });
}

test("a saved program is played by name, without its run or that run's input", async () => {
  const { author, other, messages, when } = openServer(standIn).openChannel();
  const saved = await save(author, " Take Away ", SUBTRACTION, "Subtracts **two** numbers");
  expect([isPrivate(saved), saved.content]).toEqual([true, expect.stringContaining("`./play take-away`")]);
  await author.press(messages()[1], "Delete");

  const prompt = await other.ask("./play TAKE_AWAY");
  expect(prompt.content).toMatch(new RegExp(`a\\?[^]*Playing \`take-away\`[^]*from <@${other.id}>`));
  const command = other.say("./play take-away 7\n2");
  const answer = await other
    .catchUp()
    .then(() => other.ask("./play take-away", undefined, { files: [file("in.txt", "8\n1\n")] }));
  expect(outputOf(answer)).toBe("a?b?7");
  const first = messages().find(({ replyToId }) => replyToId === command.id);
  expect(outputOf(first)).toBe("a?b?5");
  other.edit(command, "./play take-away 7\n3");
  await when(first, (now) => outputOf(now) === "a?b?4");

  expect(await other.complete("play", "name", { name: "subtr" })).toEqual([
    { name: "take-away · AEAV", value: "take-away" },
  ]);
  expect((await other.ask("./play take-awey")).content).toContain('Did you mean "take-away"?');
  const stranger = openServer(standIn).openChannel().author;
  expect((await stranger.ask("./play take-away")).content).toContain("no saved program");
  expect(
    (await stranger.forge(await stranger.catchUp(), saved.rows[0].components[0].custom_id)).content,
  ).toContain("removed");
});

test("a saved program starts as an open run in three ways", async () => {
  const { author, other } = openServer(standIn).openChannel();
  const saved = await save(author, "sub", SUBTRACTION);
  const prompts = [
    await other.ask("./play sub open"),
    await other.use("play", { name: "sub", open: true }),
    await author.press(saved, "Play together"),
  ];
  for (const { content } of prompts) expect(content).toContain("from anyone");
  await save(author, "echo", "out _input_");
  expect(outputOf(await other.ask("./play echo\nopen"))).toBe("open");
});

test("the list leads to the source, which its author or a moderator may remove", async () => {
  const { author, other, host } = openServer(standIn).openChannel();
  expect((await other.ask("./play")).content).toContain("no saved programs yet");
  await save(author, "one", "out 1", "@everyone look");
  await save(author, "two", "out 2");
  const list = await other.ask("./play");
  expect([list.content, list.pings]).toEqual([expect.stringMatching(/`one` · AEAV[\s\S]*`two`/), []]);
  const source = await other.pick(list, "one");
  expect([source.content, labelsOf(source)]).toEqual([
    expect.stringContaining("```\nout 1\n```"),
    ["Play", "Play together", "Share"],
  ]);
  expect((await other.use("saved remove", { name: "one" })).content).toContain("Only the person who saved");

  const own = await author.use("saved source", { name: "one" });
  expect(labelsOf(await author.press(own, "Share"))).toEqual(["Play", "Play together", "Delete"]);
  expect(String(bytesOf((await author.press(own, "Remove")).attachments[0]))).toBe("out 1");
  expect((await host.use("saved remove", { name: "two" })).content).toContain("Removed `two`");
  expect((await other.use("saved list")).content).toContain("no saved programs yet");
});

test("a name is its author's, who can save over it and gets the old source back", async () => {
  const { author, other } = openServer(standIn).openChannel();
  await save(author, "mine", "out 1");
  const taken = await save(other, "MINE", "out 2", "my words");
  expect(taken.content).toMatch(/my words[\s\S]*already has a program called `mine`/);
  const retried = await other.submit(await other.press(taken, "Save"), { name: "a/b" });
  expect(retried.content).toContain("only letters, digits and hyphens");
  expect(String(bytesOf((await save(author, "mine", "out 3")).attachments[0]))).toBe("out 1");
  const answer = await other.ask("./play mine");
  expect(outputOf(answer)).toBe("3");
  expect(labelsOf(await author.press(answer, "Save"))).toEqual(["Run my own copy"]);
});

test("the filter reads the list and the source, and a DM has no Save", async () => {
  const { author, other, host } = openServer(standIn).openChannel();
  await save(author, "rude", 'out "rude"');
  await host.submit(await host.use("settings words"), { words: "rude" });
  for (const shown of [await other.use("saved list"), await other.use("saved source", { name: "rude" })])
    expect(JSON.stringify([shown.content, shown.rows])).not.toContain("rude");
  const inDm = await openDm(standIn, author).author.run("aeav", "out 1");
  expect(labelsOf(inDm)).toEqual(["Run again", "Debug", "Delete"]);
});

test("saved programs go with their author's /forget, and with their server", async () => {
  const { author, other, host } = openServer(standIn).openChannel();
  await save(author, "of-author", "out 1");
  await save(other, "of-other", "out 2");
  await author.press(await author.use("forget"), "Delete my data");
  expect(await tablesMentioning(settings.TARPIT_DATA_DIR, "of-author")).toEqual([]);
  expect(await tablesMentioning(settings.TARPIT_DATA_DIR, "of-other")).toEqual(["saved_programs"]);
  const asking = await host.use("settings erase");
  await host.press(asking, labelsOf(asking)[0]);
  expect(await tablesMentioning(settings.TARPIT_DATA_DIR, "of-other")).toEqual([]);
});

test("a program in an own language keeps its version, and outlasts that version as a source", async () => {
  const server = openServer(standIn);
  const { author, other, host } = server.openChannel();
  await addLanguage(host, "Greeter");
  const answer = await author.run("greeter", "hi");
  await author.submit(await author.press(answer, "Save"), { name: "greet" });
  await author.press(answer, "Delete");
  const changed = tableFile({ ...GREETER, hi: `>+<${GREETER.hi}` });
  await host.press(await host.use("language update", { name: "greeter", file: changed }), "Save");
  await sweepVersionsOf(server.guild.id);
  expect(outputOf(await other.run("greeter", "hi"))).toBe("B");
  expect(outputOf(await other.ask("./play greet"))).toBe("A");

  await host.press(await host.use("forget"), "Delete my data");
  expect((await other.ask("./play greet")).content).toContain("interpreter is no longer stored");
  expect((await other.use("saved source", { name: "greet" })).content).toContain("```\nhi\n```");
});

test("a program whose interpreter was only attached cannot be saved", async () => {
  const { author } = openServer(standIn).openChannel();
  const answer = await author.ask("./run\n```\nhi\n```", undefined, { files: [tableFile(GREETER)] });
  expect(labelsOf(answer)).not.toContain("Save");
  const saveId = componentsOf(answer)[0].custom_id.replace("again:", "save:");
  expect((await author.forge(answer, saveId)).content).toContain("only attached");
});

/** Has the sweep look at a server's versions now, and waits until it has. */
async function sweepVersionsOf(guildId) {
  const db = new pg.Client(embeddedLogin(settings.TARPIT_DATA_DIR));
  await db.connect();
  try {
    await db.query("update language_versions set check_at = now() where guild_id = $1", [guildId]);
    const due = "select from language_versions where guild_id = $1 and check_at <= now()";
    await until(async () => (await db.query(due, [guildId])).rowCount === 0);
  } finally {
    await db.end();
  }
}
