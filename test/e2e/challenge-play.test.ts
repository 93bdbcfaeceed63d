import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { BOARD_PAGE_SIZE } from "../../src/commands/challenges/render/boards.js";
import { DOUBLE, IN_LAIN, LONG, padded, SECRETS, SHORT } from "../support/challenges.js";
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
import { asFile, enter, isPrivate, openCourse, rowsOf, skipGrace } from "../support/golf.js";
import { tablesMentioning } from "../support/stored.js";
import { Tarpit, WORKER } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(settings);
});

test("a whole challenge, with the bot down at its deadline", async () => {
  const course = openCourse(standIn);
  const people = ["one", "two", "three"].map((name) => course.person(name));
  const [one, two, three] = people;
  const generator = { language: "aeav", code: "out 10-9999", count: 5, seed: 1 };
  const { card, id } = await course.create({
    scoring: "both",
    generator,
    reference: { language: "lain", code: IN_LAIN },
  });
  expect(card.content).toMatch(/Print twice the input[\s\S]*2↵ +│ 4[\s\S]*7 hidden tests\nCloses <t:\d+:f>/);

  const tried = await enter(one, card, "out _input_ mul 20", { button: "Try" });
  expect(tried.content).toContain("Expected │ Actual\n─────────┼───────\n4        │ 40\n ^       │  ^");
  const again = await one.press(tried, "Edit");
  expect(fieldsOf(again).code.value).toBe("out _input_ mul 20");
  const passing = await one.submit(again, { code: LONG });
  expect(passing.content).toMatch(/only a try[\s\S]*AEAV · a try$/);
  expect((await one.press(passing, "Submit it")).content).toContain("**Passed.** 21 bytes · 50 steps");
  await course.cardSays(card, "21 bytes");

  expect((await enter(two, card, "out 4")).content).toContain("**Failed example 2.**");
  const inLain = await two.use("challenge submit", {
    file: file("a.lain", `${IN_LAIN}\n`.replaceAll("\n", "\r\n")),
  });
  expect(inLain.content).toContain("25 bytes");
  const byDm = await openDm(standIn, three).author.ask(`./submit ${id} aeav\n${fenced(SHORT)}`);
  expect(byDm.content).toContain("By bytes you are **#1** in AEAV and **#1** overall.");
  expect((await enter(three, card, LONG)).content).toContain("with the 17 bytes of entry");
  await enter(two, card, SHORT);
  expect((await until(() => course.posted(" in **Double**")[2])).content).toContain(
    "**17 bytes**, down from 21.",
  );

  const board = await one.press(card, "Board");
  expect(rowsOf(board, people)).toEqual(["1 three 17", "1 two 17", "3 one 21"]);
  expect(rowsOf(await one.pick(board, "LAIN"), people)).toEqual(["1 two 25"]);
  expect(rowsOf(await one.press(course.current(board), "By steps"), people)).toEqual(["1 two 100"]);
  expect((await one.use("challenge solutions")).content).toContain("open with its results");
  expect(JSON.stringify(course.posted(""))).not.toMatch(/_input_|line 3/);

  const moved = await course.host.use("challenge edit", { challenge: id, deadline: "5s" });
  await tarpit.killEverything();
  expect(course.posted("the results")).toEqual([]);
  await until(() => Date.now() > 1000 * /<t:(\d+)/.exec(moved.content)[1]);
  // Discord takes the results, but the bot does not hear so and sends them again.
  let lostCount = 0;
  standIn.faultFor = (method, path) =>
    method === "POST" && path.includes(course.channel.id) && lostCount++ < 5 ? "answer_lost" : undefined;
  tarpit = await Tarpit.start(settings);
  await skipGrace(settings);
  const results = await until(() => course.posted("the results")[0]);
  await until(() => lostCount > 5);
  expect(rowsOf(results, people).slice(0, 3)).toEqual(["1 three 17", "1 two 17", "3 one 21"]);
  expect(results.attachments.map((each) => [each.name, bytesOf(each).toString("latin1", 1, 4)])).toEqual([
    ["record-bytes.png", "PNG"],
    ["record-steps.png", "PNG"],
  ]);

  const closed = await course.cardSays(card, "Winners");
  expect((await enter(one, closed, "out _input_ mul 2", { button: "Submit late" })).content).toContain(
    "after the deadline",
  );
  const first = await one.press(results, "Solutions");
  expect(first.content).toContain(fenced(SHORT));
  const last = await one.press(await one.press(first, "Next"), "Next");
  expect(last.content).toContain(fenced(LONG));
  expect(
    (await two.press(await two.use("challenge solutions", { language: "lain" }), "Run")).content,
  ).toContain(fenced("4"));

  await tarpit.stop();
  tarpit = await Tarpit.start(settings);
  expect(rowsOf(await one.use("challenge standings"), people).sort()).toEqual([
    "1 three 1,000",
    "1 two 1,000",
    "3 one 655",
  ]);
  expect((await two.use("profile", { player: one })).content).toContain(
    "655 points · rank 3 with 21 bytes of AEAV · rank 3 with 50 steps",
  );
  expect([
    course.posted("the results").length,
    course.posted("⛳").length,
    course.posted(" in **Double**").length,
  ]).toEqual([1, 1, 3]);
  expect(JSON.stringify(course.messages().map(({ content }) => content))).not.toMatch(SECRETS);
}, 240_000);

test("simultaneous entries leave a correct board, which has pages", async () => {
  const course = openCourse(standIn);
  const { card } = await course.create();
  const people = Array.from({ length: BOARD_PAGE_SIZE + 2 }, (_, index) => course.person(`p${index}`));
  const forms = [];
  for (const person of people) forms.push(await person.press(card, "Submit"));
  const verdicts = [];
  for (const [index, person] of people.entries()) {
    verdicts.push(person.submit(forms[index], { language: ["aeav"], code: padded(index >> 1) }));
    // Discord's ids tell the time to a millisecond.
    await sleep(2);
  }
  await Promise.all(verdicts);
  await course.cardSays(card, `${people.length} players`);
  const first = await course.author.use("challenge board");
  const second = await course.author.press(first, "Next");
  expect(second.id).toBe(first.id);
  expect([...rowsOf(first, people), ...rowsOf(second, people)]).toEqual(
    people.map((_, index) => `${1 + 2 * (index >> 1)} p${index} ${17 + (index >> 1)}`),
  );
  expect((await course.author.use("challenge standings", { page: 2 })).content).toContain(
    "17 players · page 2 of 2",
  );
});

test("a long judging lets other runs by and survives its worker, and its verdict outlives the token", async () => {
  const course = openCourse(standIn);
  const { author } = course;
  const { card } = await course.create({ limits: { steps: 100_000_000 }, tests: [DOUBLE.tests[0]] });
  const abandoned = enter(author, card, `loop 40000000 ;loop ${SHORT}`).catch(() => {});
  const waiting = await until(() => course.messages().find(({ isLoading }) => isLoading));
  course.expireTokens();
  process.kill(tarpit.pidOf(WORKER), "SIGKILL");
  expect((await course.other.run("lain", "quick")).content).toContain("quick");
  await course.cardSays(card, "37 bytes");
  const verdict = await author.pick(await author.press(card, "My entries"), "1");
  expect([verdict.content, isPrivate(verdict)]).toEqual([
    expect.stringContaining("**Passed.** 37 bytes"),
    true,
  ]);
  expect(course.posted("Passed")).toEqual([]);
  author.delete(waiting);
  await abandoned;
});

test("a hidden test shows in nothing that a player can reach", async () => {
  const course = openCourse(standIn);
  const { author } = course;
  const { card, id } = await course.create();
  for (const [leak, kind] of [
    ["out a", "Wrong output"],
    ['out "x[a]" + 1', "Runtime error"],
  ])
    expect((await enter(author, card, `a = _input_ if a = 2 out 4 if a > 2 ${leak}`)).content).toContain(
      `hidden test.** ${kind}.`,
    );
  expect((await enter(author, card, "a = _input_ loop a ;loop out a + a")).content).toContain("· 5 steps");
  expect((await enter(author, card, "1 debug(52)", { language: "lnlang" })).content).toContain(
    "debug is not allowed",
  );
  await author.press(card, "Details");
  await author.pick(await author.press(card, "My entries"), "2");
  for (const name of ["export", "edit"])
    expect((await author.use(`challenge ${name}`, { challenge: id })).content).toContain("for hosts");
  expect((await author.forge(card, `challenge-form:${id}`)).content).toContain("for hosts");
  const suggested = await author.complete("challenge remove", "entry", { challenge: id, entry: "" });
  expect(suggested).toMatchObject([{ value: 3 }]);

  const run = await author.press(await author.press(await course.close(id, settings), "Solutions"), "Run");
  await author.press(run, "Debug");
  const seen = author
    .sees()
    .flatMap(({ content, rows, attachments }) => [
      content,
      rows,
      attachments.map((each) => String(bytesOf(each))),
    ]);
  expect(JSON.stringify([seen, suggested])).not.toMatch(SECRETS);
});

test("code stays private until the challenge closes, even from hosts", async () => {
  const course = openCourse(standIn);
  const { author, other, host } = course;
  const { card, id } = await course.create();
  await enter(author, card, SHORT);
  await enter(author, card, LONG);
  for (const action of ["verdict", "submit", "try", "promote", "debug", "run"])
    expect((await host.forge(card, `challenge-${action}:${id}:1`)).content).toMatch(/no such/);
  expect((await other.use("challenge entries", { player: author })).content).toContain("for hosts");
  expect((await other.forge(card, `challenge-entries:${id}:0:${author.id}`)).content).toContain("for hosts");
  expect((await host.use("challenge entries", { player: author })).content).toContain(
    "Entry no. 1 · AEAV · 17 bytes",
  );
  const exported = async () =>
    String(bytesOf((await host.use("challenge export", { challenge: id })).attachments[1]));
  expect(await exported()).not.toContain("_input_");
  expect(isPrivate(await other.forge(card, `challenge-board:${id}:bytes::0`))).toBe(true);
  expect((await author.ask(`./submit ${id} aeav ${fenced(SHORT)}`)).content).toContain(
    "Everyone here can read that",
  );

  await course.close(id, settings);
  expect(await exported()).toContain(SHORT);
  expect((await other.forge(card, `challenge-run:${id}:2`)).content).toContain("no such solution");
});

test("a DM needs a member who is not blocked, and takes a file byte for byte", async () => {
  const course = openCourse(standIn);
  const { id } = await course.create({ examples: [{ output: "1" }], tests: [] });
  const dm = openDm(standIn, course.author).author;
  const files = [file("one.ws", "   \t\n\t\n \t\n\n\n")];
  const tried = await dm.ask(`./try ${id}`, undefined, { files });
  expect((await dm.press(tried, "Submit it")).content).toContain("**Passed.** 12 bytes");
  expect((await dm.ask(`./submit aeav ${fenced(SHORT)}`)).content).toContain("the id at the foot");
  expect((await dm.ask(`./submit ${id} aeav`)).content).toContain("a code block");

  course.server.guild.outsiderIds.add(course.other.id);
  const outsider = openDm(standIn, course.other).author;
  const refused = await outsider.ask(`./submit ${id}`, undefined, { files });
  expect(refused.content).toBe((await outsider.ask("./submit bcdfghjk", undefined, { files })).content);
  expect((await outsider.forge(refused, `challenge-board:${id}`)).content).toContain("no such challenge");
  await course.host.use("settings block", { user: course.author });
  expect((await dm.ask(`./submit ${id}`, undefined, { files })).content).toContain("blocked");

  const solution = await course.host.press(await course.close(id, settings), "Solutions");
  expect(bytesOf(solution.attachments[0])).toEqual(bytesOf(files[0]));
});

test("a long paste is counted without its fences", async () => {
  const course = openCourse(standIn);
  const { id } = await course.create();
  const files = [file("message.txt", fenced(SHORT))];
  const verdict = await openDm(standIn, course.author).author.ask(`./submit ${id} aeav`, undefined, {
    files,
  });
  expect(verdict.content).toContain("**Passed.** 17 bytes");
});

test("an entry that was sent in time but is stored after the results corrects them", async () => {
  const course = openCourse(standIn);
  const { card, id } = await course.create();
  await enter(course.other, card, LONG);
  let release: (value?: unknown) => void;
  standIn.faultFor = (_method, path) =>
    path.includes("/members/") ? new Promise((resolve) => (release = resolve)) : undefined;
  const verdict = openDm(standIn, course.author).author.ask(`./submit ${id} aeav ${fenced(SHORT)}`);
  await until(() => release !== undefined);
  const results = await course.close(id, settings);
  expect(results.content).toContain(`🥇 <@${course.other.id}>`);
  standIn.faultFor = () => undefined;
  release();
  expect((await verdict).content).toContain("**#1** overall");
  await course.cardSays(results, `🥇 <@${course.author.id}>`);
});

test("another server reaches nothing, whatever id it sends", async () => {
  const [home, away] = [openCourse(standIn), openCourse(standIn)];
  const { card, id } = await home.create();
  await enter(home.author, card, SHORT);
  const own = await away.create({ title: "Their own" });
  const form = await away.host.press(own.card, "Submit");
  await home.close(id, settings);
  const stranger = away.join(home.author, { permissions: ["ManageGuild"] });

  const answers = [
    await away.host.submit(
      { ...form, custom_id: `challenge-submit:${id}` },
      { language: ["aeav"], code: SHORT },
    ),
  ];
  for (const name of [
    "show",
    "try",
    "submit",
    "entries",
    "board",
    "solutions",
    "edit",
    "close",
    "delete",
    "export",
  ])
    answers.push(await stranger.use(`challenge ${name}`, { challenge: id }));
  answers.push(await stranger.use("challenge show", { challenge: "Double" }));
  answers.push(await stranger.use("challenge remove", { challenge: id, entry: 1 }));
  answers.push(await stranger.use("challenge edit", { challenge: id, file: asFile(DOUBLE) }));
  for (const action of "show details submit try promote entries verdict debug board solutions run form arrows close remove delete".split(
    " ",
  ))
    answers.push(await stranger.forge(own.card, `challenge-${action}:${id}:1`));
  answers.push(await stranger.forge(own.card, "challenge-show", [id]));
  for (const junk of ["", ":", ":\0", ":'--:x:y"])
    answers.push(await stranger.forge(own.card, `challenge-board${junk}`));
  for (const { content } of answers) expect(content).toContain("no such challenge here");

  expect(await stranger.complete("challenge show", "challenge", { challenge: "" })).toMatchObject([
    { value: own.id },
  ]);
  expect(await stranger.complete("challenge remove", "entry", { challenge: id, entry: "" })).toEqual([]);
  expect((await stranger.use("challenge list")).content).not.toContain("Double");
  expect((await stranger.use("challenge standings")).content).toContain("Nobody");
  expect((await stranger.use("profile")).content).toContain("no ranked entry");
  expect((await home.other.use("challenge board")).content).toContain("17 bytes");
});

test("/forget takes a person's entries, and erasing a server takes its challenges", async () => {
  const course = openCourse(standIn);
  const { author, other } = course;
  const { card } = await course.create();
  await enter(other, card, LONG);
  await enter(author, card, SHORT);
  await enter(author, card, SHORT, { button: "Try" });
  await course.cardSays(card, "2 players");
  await author.press(await author.use("forget"), "Delete my data");
  const remaining = async (id) =>
    (await tablesMentioning(settings.TARPIT_DATA_DIR, id)).filter((name) => name !== "rate_windows");
  expect(await remaining(author.id)).toEqual([]);
  expect(rowsOf(await course.cardSays(card, "1 player"), [other])).toEqual(["1 other 21"]);
  expect(labelsOf(course.current(card))).toEqual(["Submit", "Try", "Board", "My entries", "Details"]);

  await course.host.press(await course.host.use("settings erase"), "Erase everything");
  expect(await remaining(course.server.guild.id)).toEqual(["memberships"]);
  expect(await remaining(other.id)).toEqual([]);
});
