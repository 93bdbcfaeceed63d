import { describe, expect, test } from "vitest";
import { DOUBLE, SHORT } from "../support/challenges.js";
import {
  bytesOf,
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openDm,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { asFile, enter, openCourse, rowsOf } from "../support/golf.js";
import { addLanguage, settled, tableFile } from "../support/languages.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
await Tarpit.start(settings);

const CAT = ",[.,]";
const ECHO = {
  title: "Echo",
  examples: [{ input: "a", output: "a" }],
  tests: [{ input: "bc", output: "bc" }],
};
const SUMS_CODE =
  "import sys\nwords = sys.stdin.read().split()\nn = int(words[0])\nprint(eval(open(sys.argv[1]).read()))";
const SUMS = file("sums.py", SUMS_CODE);
const inMoo = { language: "moo" };

async function addMoo(host, word = "copy") {
  expect((await addLanguage(host, "Moo", { file: tableFile({ [word]: CAT }) })).content).toContain(
    "is saved",
  );
}

const updateMoo = async (host, words) =>
  host.press(await host.use("language update", { name: "moo", file: tableFile(words) }), "Save");
const expectNoId = (course) => expect(JSON.stringify(course.messages())).not.toMatch(/@(brainfuck|python)\./);

describe.concurrent("an own language in a challenge", () => {
  test("is entered in every way, is ranked, and can be read, run and exported afterwards", async () => {
    const course = openCourse(standIn);
    const { host, author, other } = course;
    await addMoo(host);
    const { card, id } = await course.create({ ...ECHO, languages: "moo, brainfuck" });
    expect(card.content).toContain("Moo, brainfuck");
    const offered = await author.complete("challenge submit", "language", { challenge: id, language: "" });
    expect(offered.map(({ value }) => value)).toEqual(["moo", "brainfuck"]);

    const tried = await enter(author, card, "copy it", { ...inMoo, button: "Try" });
    expect((await author.press(tried, "Submit it")).content).toContain("**#1** in Moo and **#1** overall");
    const byDm = await openDm(standIn, other).author.ask(`./submit ${id} moo\n${fenced("copy!")}`);
    expect(byDm.content).toContain("5 bytes");
    expect((await author.use("challenge submit", { file: file("a.moo", "copy") })).content).toContain(
      "4 bytes",
    );
    await enter(other, card, CAT, { language: "brainfuck" });
    const people = [author, other];
    const inOrder = people.map(({ user }) => user.name);
    const board = await author.pick(await author.press(card, "Board"), "Moo");
    expect(rowsOf(board, people)).toEqual([`1 ${inOrder[0]} 4`, `2 ${inOrder[1]} 5`]);
    const standings = await other.use("challenge standings", inMoo);
    expect([standings.content.includes("Moo, by points"), rowsOf(standings, people)[1]]).toEqual([
      true,
      `2 ${inOrder[1]} 800`,
    ]);

    const results = await course.close(id, settings);
    expect(results.content).toContain("**4 bytes** · Moo\n```\ncopy\n```");
    expect((await other.press(results, "Run the winner")).content).toMatch(/Output\n```\na\n/);
    await host.press(await host.use("language remove", { name: "moo" }), "Remove it");
    expect((await other.use("challenge solutions", inMoo)).content).toMatch(
      /🥇 overall, 🥇 in Moo\n```\ncopy/,
    );
    const [yaml, entries] = (await host.use("challenge export", { challenge: id })).attachments.map((each) =>
      String(bytesOf(each)),
    );
    expect(yaml).toContain("languages:\n  - moo\n  - brainfuck");
    expect(JSON.parse(entries.split("\n")[0])).toMatchObject({ language: "moo", code: "copy it" });
    expectNoId(course);

    const elsewhere = await openCourse(standIn).host.use("challenge create", { file: file("c.yaml", yaml) });
    expect(elsewhere.content).toContain("no language called");
  });

  test("keeps its version until a host moves it, and an entry keeps its own for good", async () => {
    const course = openCourse(standIn);
    const { host, author, other } = course;
    await addMoo(host);
    const { card, id } = await course.create(ECHO);
    await updateMoo(host, { c: CAT });
    expect((await enter(author, card, "c", inMoo)).content).toMatch(
      /Failed example.*earlier version of Moo/s,
    );
    expect((await enter(author, card, "copy", inMoo)).content).toContain("Passed");

    const question = await host.use("host language", inMoo);
    expect(labelsOf(question)).toEqual(["Move it"]);
    expect((await author.forge(card, `challenge-move-language:${id}:moo`)).content).toContain("for hosts");
    expect((await host.press(question, "Move it")).content).toContain("has the newest version");
    expect((await enter(other, card, "c", inMoo)).content).toContain("Passed");

    await updateMoo(host, { z: CAT });
    await host.use("challenge edit", {
      challenge: id,
      file: asFile({ ...DOUBLE, ...ECHO, tests: [{ input: "x", output: "x" }] }),
    });
    await course.when(
      card,
      ({ content }) => content.includes("2 players") && !content.includes("judged again"),
    );
    const scores = rowsOf(await author.use("challenge board", inMoo), [author, other]).map((row) =>
      row.split(" ").at(-1),
    );
    expect(scores).toEqual(["1", "4"]);
  });

  test("is refused while it is turned off, and a draft opens with its newest version", async () => {
    const course = openCourse(standIn);
    const { host, author } = course;
    await addMoo(host);
    await host.use("host draft", { file: asFile({ ...DOUBLE, ...ECHO, languages: "moo" }) });
    await updateMoo(host, { c: CAT });
    const question = await host.use("host schedule", { draft: "Echo", at: "now" });
    await host.press(question, labelsOf(question)[0]);
    const card = await until(() => course.posted("⛳ Echo")[0]);
    const form = await author.press(card, "Submit");
    expect((await author.submit(form, { code: "c" })).content).toContain("Passed");
    await host.use("settings languages", { who: "off" });
    expect((await author.press(card, "Submit")).content).toContain("takes only Moo, which cannot be used");
    expect((await author.use("challenge submit", { ...inMoo, file: file("a", "c") })).content).toContain(
      "turned own languages off",
    );
    expect((await author.use("challenge board", inMoo)).content).toContain("**1 byte** · Moo");
  });

  test("that was added after the opening ranks on its own board, until a host ranks it overall", async () => {
    const course = openCourse(standIn);
    const { host, author, other } = course;
    const { card } = await course.create(ECHO);
    await addMoo(host, "c");
    expect((await enter(author, card, "c", inMoo)).content).toMatch(
      /\*\*#1\*\* in Moo\.\n.*added after this challenge opened/,
    );
    await course.cardSays(card, "Leaders in Moo");
    expect((await enter(other, card, CAT, { language: "brainfuck" })).content).toContain("**#1** overall");
    const points = async () =>
      rowsOf(await other.use("challenge standings"), [author, other]).map((row) => row.split(" ").at(-1));
    expect(await points()).toEqual(["1,000"]);
    await host.press(await host.use("host language", inMoo), "Rank it overall");
    expect(await points()).toEqual(["1,000", "200"]);
  });

  test("whose author is forgotten leaves its entries ranked through an edit, and takes no more", async () => {
    const course = openCourse(standIn);
    const { author } = course;
    const inventor = course.person("inventor");
    await course.host.use("challenge hosts", { role: course.server.guild.id });
    await addMoo(inventor);
    const { card, id } = await course.create(ECHO);
    await enter(author, card, "copy", inMoo);
    const question = await inventor.use("forget");
    await inventor.press(question, labelsOf(question)[0]);
    await course.host.use("challenge edit", {
      challenge: id,
      file: asFile({ ...DOUBLE, ...ECHO, tests: [] }),
    });
    expect((await author.use("challenge board")).content).toContain("**4 bytes** · Moo");
    expect((await enter(author, card, "copy", inMoo)).content).toContain("deleted by its author");
  });

  test("on an engine is a reference and a checker, and its steps rank apart", async () => {
    const course = openCourse(standIn);
    const { host, author, other } = course;
    await addLanguage(host, "Sums", { file: SUMS, example: "n", "example-input": "1" });
    const inSums = (code) => ({ language: "sums", code });
    const { card, id } = await course.create({
      scoring: "both",
      tests: [],
      examples: [{ input: "2" }],
      reference: inSums("n*2"),
      checker: inSums('"ok" if words[3] == words[5] else "no"'),
    });
    const form = await host.use("challenge edit", { challenge: id });
    expect(fieldsOf(form).reference.value).toBe("sums\nn*2");
    expect((await host.submit(form, { title: "Twice" })).content).toContain("title");

    const crashed = await enter(author, card, "n*", { language: "sums" });
    expect([crashed.content, labelsOf(crashed)]).toEqual([
      expect.stringContaining("SyntaxError"),
      ["Edit", "Board"],
    ]);
    expect((await enter(author, card, "n+n", { language: "sums" })).content).toMatch(
      /By bytes you are \*\*#1\*\* in Sums and \*\*#1\*\* overall\.\nBy steps you are \*\*#1\*\* in Sums\.\n.*engine's units/,
    );
    await enter(other, card, SHORT);
    expect((await other.use("challenge board", { score: "steps" })).content).toContain("1 player");

    const broken = file("sums.py", "print(1)");
    await host.press(
      await settled(host, host.use("language update", { name: "sums", file: broken })),
      "Save",
    );
    const ask = () => host.use("host language", { language: "sums" });
    expect((await host.press(await ask(), "Move it")).content).toContain("checker");
    const loud = await enter(author, card, '[print(n*"x"*99) for i in range(9)] and int("`y"*900)', {
      language: "sums",
    });
    expect(loud.content).toMatch(/ValueError.*earlier version/s);
    const mended = file("sums.py", `${SUMS_CODE}\n# Mended.`);
    await host.press(
      await settled(host, host.use("language update", { name: "sums", file: mended })),
      "Save",
    );
    expect((await host.press(await ask(), "Move it")).content).toMatch(/reference; checker/);
    expect(labelsOf(await ask())).toEqual([]);
    const tight = await course.create({ title: "Tight", limits: { steps: 1000 } });
    expect((await enter(author, tight.card, "n*2", { language: "sums" })).content).toContain(
      "A host can raise",
    );
    expectNoId(course);
  });
});
