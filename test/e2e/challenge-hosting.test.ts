import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ENTRIES_PER_HOUR } from "../../src/challenges/limits.js";
import { starters } from "../../src/challenges/starters.js";
import { DOUBLE, LONG, SHORT } from "../support/challenges.js";
import { botLacks, bytesOf, fieldsOf, file, settingsFor, startStandIn } from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse } from "../support/golf.js";
import { REDIS_SERVER } from "../support/optional-tools.js";
import { startRedis } from "../support/redis.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
beforeAll(async () => {
  await Tarpit.start(settings);
});

const deadlineOf = ({ content }) => 1000 * /<t:(\d+):f>/.exec(content)[1];
const daysLeft = (message) => Math.round((deadlineOf(message) - Date.now()) / 86_400_000);

test("one command opens a server's first challenge, and then each of the other starters", async () => {
  const course = openCourse(standIn);
  expect((await course.author.use("challenge list")).content).toContain("/challenge starter");
  const cards = [];
  for (const _starter of starters())
    cards.push((await course.cardFor(await course.host.use("challenge starter"))).card);
  expect(cards.map(({ content }) => /⛳ (.*)/.exec(content)[1])).toEqual(
    starters().map(({ title }) => title),
  );
  expect(daysLeft(cards[0])).toBe(7);
  expect((await course.host.use("challenge starter")).content).toContain("has had every starter");
  expect(
    (await enter(course.author, cards.at(-1), "(:aSS):aSS", { language: "underload" })).content,
  ).toContain("**Passed.** 10 bytes");

  const { author } = course;
  expect((await author.use("challenge board")).content).toContain("26 challenges are open");
  let lastPage = await author.use("challenge list");
  while (!lastPage.content.includes("page 4 of 4")) lastPage = await author.press(lastPage, "Next");
  expect((await author.pick(lastPage, "Add two numbers")).content).toContain("print their sum");
  expect((await author.use("challenge show", { challenge: "fizzbuzz" })).content).toContain("`Fizz`");
  expect(await author.complete("challenge show", "challenge", { challenge: "roman" })).toHaveLength(1);
  const [choice] = await author.complete("challenge show", "challenge", { challenge: "fizz" });
  expect((await author.use("challenge show", { challenge: choice.name })).content).toContain("`Fizz`");
  expect((await author.ask("./challenge")).content).toContain("Quine");
  const refused = await author.use("challenge submit", { challenge: "Quine", file: file("q.lain", "a\n") });
  expect(refused.content).toContain("takes only AEAV");
});

test("a form opens a challenge once its reference passes, and loses nothing on the way", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const form = await host.use("challenge create", {
    deadline: "3d",
    scoring: "steps",
    languages: "aeav, ln",
  });
  const typed = {
    title: "Sum",
    statement: "Add them.",
    examples: "2\\n3 => 5",
    tests: "1\\q1 => 2",
    reference: "aeav\nout 5",
  };
  const unreadable = await host.submit(form, typed);
  expect(unreadable.content).toContain("Hidden tests, line 1");
  const wrong = await host.submit(await host.press(unreadable, "Back to the form"), {
    tests: "1\\n1 => 2\n7\\n8",
  });
  expect(wrong.content).toContain("The reference solution fails hidden test 1.");
  expect([isPrivate(wrong), course.posted("Sum")]).toEqual([true, []]);

  await until(async () => JSON.stringify(await host.use("challenge list")).includes("my last check"));
  const lookedUp = await host.press(await host.use("challenge list"), "Why my last check failed");
  expect(lookedUp.content).toBe(wrong.content);
  const fixed = await host.submit(await host.press(lookedUp, "Back to the form"), {
    reference: "aeav\nout _input_ + _input_",
  });
  const { card, id } = await course.cardFor(await host.press(fixed, "Publish"));
  expect([card.content, daysLeft(card)]).toEqual([
    expect.stringContaining("**Fewest steps** · AEAV, lnlang · 2 hidden tests"),
    3,
  ]);
  expect(fieldsOf(await host.use("challenge create")).title.value).toBeUndefined();
  expect(fieldsOf(await course.author.press(card, "Submit")).language.options).toHaveLength(2);

  await enter(course.author, card, "out _input_ + _input_");
  const edited = await host.submit(await host.use("challenge edit", { challenge: id }), {
    statement: "Add the two.",
  });
  expect(edited.content).toMatch(
    /is updated[^\n]*\nChanged: statement.\nThe reference solution passes 1 example and 2 hidden tests.\n⚠️ Steps .*$/,
  );
  expect(deadlineOf(await course.cardSays(card, "Add the two."))).toBe(deadlineOf(card));
});

test("a file is read as it was saved, and its mistakes are named", async () => {
  const course = openCourse(standIn);
  const create = (text, options) =>
    course.host.use("challenge create", {
      file: file("c.yaml", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")),
      ...options,
    });
  const text = "title: Bond\nstatement: Say it.\nexamples:\n  - input: no\n    output: 007\n";
  expect((await create(`${text}scoring: golf\n`)).content).toContain(
    "Line 6, scoring: It must be bytes, steps, both or solved.",
  );
  expect((await create(`${text}deadline: 03/04/2031\n`)).content).toMatch(
    /Line 6, deadline: .* is ambiguous: either the day/,
  );
  expect((await course.host.use("challenge create", { deadline: "2031-03-04 18:00" })).content).toContain(
    "no time zone",
  );
  expect((await course.host.use("challenge create", { languages: "lian" })).content).toContain(
    "Did you mean",
  );
  const seconds = Math.floor(Date.now() / 1000) + 9999;
  const opened = await create(text, { deadline: `<t:${seconds}:R>` });
  expect(opened.content).toContain("Without hidden tests");
  const { card } = await course.cardFor(opened);
  expect([card.content, deadlineOf(card)]).toEqual([expect.stringMatching(/no↵ +│ 007/), 1000 * seconds]);
  expect((await enter(course.author, card, "out 7")).content).toContain("Failed example 1");

  const muted = course.server.openChannel(botLacks("SendMessages"));
  expect((await muted.host.use("challenge starter")).content).toContain("cannot post in this channel");
});

test("a server names the role that hosts", async () => {
  const course = openCourse(standIn);
  const role = course.addRole("judges");
  const judge = course.person("judge", { roles: [role] });
  expect((await judge.use("challenge starter")).content).toContain("for hosts");
  expect((await judge.use("challenge hosts", { role })).content).toContain("Only people with Manage Server");
  expect((await course.host.use("challenge hosts", { role })).content).toContain(`<@&${role.id}>`);
  const { card, id } = await course.cardFor(await judge.use("challenge starter", { name: "countdown" }));
  const confirmation = await judge.use("challenge delete", { challenge: id });
  for (const name of ["close", "delete"]) {
    expect((await course.author.use(`challenge ${name}`, { challenge: id })).content).toContain("for hosts");
    expect((await course.author.forge(card, `challenge-${name}:${id}`)).content).toContain("for hosts");
  }
  expect((await course.author.forge(card, `challenge-remove:${id}:1`)).content).toContain("for hosts");
  expect((await course.author.use("challenge remove", { challenge: id, entry: 1 })).content).toContain(
    "for hosts",
  );
  await course.host.use("challenge hosts", { clear: true });
  expect((await judge.press(confirmation, "Delete it")).content).toContain("for hosts");
});

test("a host exports, changes the tests, removes an entry, closes and deletes", async () => {
  const course = openCourse(standIn);
  const { host, author, other } = course;
  const generator = { language: "aeav", code: "out 10-9999", count: 3 };
  const { card, id } = await course.create({ generator, reference: { language: "aeav", code: SHORT } });
  await enter(author, card, "a = _input_ if a > 0 out a + a");
  await enter(other, card, SHORT);
  await enter(other, card, LONG);

  const exported = await host.use("challenge export", { challenge: id });
  const text = String(bytesOf(exported.attachments[0]));
  const edit = (changed) => host.use("challenge edit", { challenge: id, file: file("c.yaml", changed) });
  expect([isPrivate(exported), (await edit(text)).content]).toEqual([
    true,
    expect.not.stringContaining("again"),
  ]);
  expect((await edit(text.replace("tests:\n", "tests:\n  - input: -1\n"))).content).toContain(
    "3 entries again",
  );
  await course.cardSays(card, "1 player");
  expect((await author.press(card, "My entries")).content).toContain(
    "Entry no. 1 · AEAV · failed a hidden test",
  );

  const asked = await host.use("challenge remove", { challenge: id, entry: 2 });
  expect(asked.content).toMatch(/Entry no. 2 · AEAV · 17 bytes[\s\S]*cannot be undone/);
  expect((await other.press(card, "My entries")).content).not.toContain("(removed)");
  expect((await host.press(asked, "Remove it")).content).toContain("is removed");
  expect((await host.use("challenge remove", { challenge: id, entry: 2 ** 40 })).content).toContain(
    "no such entry",
  );
  await course.cardSays(card, "21 bytes");
  expect((await other.press(card, "My entries")).content).toContain("(removed)");

  expect((await course.close(id, settings)).content).toContain("21 bytes");
  expect((await host.use("challenge edit", { challenge: id, deadline: "7d" })).content).toContain(
    "cannot be moved",
  );
  const [entryForm, editForm] = [
    await other.press(card, "Submit"),
    await host.use("challenge edit", { challenge: id }),
  ];
  expect((await host.use("challenge edit", { challenge: id })).custom_id).not.toBe(editForm.custom_id);
  await host.press(await host.use("challenge delete", { challenge: id }), "Delete it");
  const handedBack = ({ attachments }) => attachments.map((each) => String(bytesOf(each)));
  expect(handedBack(await other.submit(entryForm, { language: ["aeav"], code: LONG }))).toEqual([LONG]);
  expect(handedBack(await host.submit(editForm, { statement: "New words" }))).toContain("New words");
  await until(() => course.current(card) === undefined);
  expect((await other.press(card, "Board")).content).toContain("no such challenge");
  expect((await other.use("profile")).content).toContain("no ranked entry");
});

test("sending a file again does not move its deadline, and an unsolved challenge closes too", async () => {
  const course = openCourse(standIn);
  const { id } = await course.create({ deadline: "7d" }, { deadline: "2d" });
  const edit = (deadline) =>
    course.host.use("challenge edit", { challenge: id, file: asFile({ ...DOUBLE, deadline }) });
  expect([daysLeft(await edit("7d")), daysLeft(await edit("9d"))]).toEqual([2, 9]);
  expect((await course.close(id, settings)).content).toContain("nobody solved it");
});

test("a file that is sent again keeps what it leaves out, and the answer says what changed", async () => {
  const course = openCourse(standIn);
  const { card, id } = await course.create({}, { scoring: "steps", languages: "aeav" });
  const edit = async (fields) =>
    (await course.host.use("challenge edit", { challenge: id, file: asFile({ ...DOUBLE, ...fields }) }))
      .content;
  expect(await edit({})).toContain("Nothing differs from before.");
  expect(await edit({ statement: "No typo." })).toContain("Changed: statement.");
  expect((await course.cardSays(card, "No typo.")).content).toContain("**Fewest steps** · AEAV ·");
  expect(await edit({ statement: "No typo.", scoring: "bytes", languages: "all", deadline: "9d" })).toContain(
    "Changed: scoring from steps to bytes; languages from AEAV to all; deadline.",
  );
});

test("the results follow a removal and an edit, and are deleted with the challenge", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const { card, id } = await course.create();
  await enter(course.author, card, SHORT);
  await enter(course.other, card, LONG);
  const results = await course.close(id, settings);
  await host.press(await host.use("challenge remove", { challenge: id, entry: 1 }), "Remove it");
  const corrected = await course.cardSays(results, `🥇 <@${course.other.id}>`);
  expect([corrected.content.includes(course.author.id), corrected.attachments.length]).toEqual([false, 1]);
  await host.use("challenge edit", { challenge: id, languages: "lain" });
  expect((await course.cardSays(results, "nobody solved it")).attachments).toEqual([]);
  expect(course.posted("the results")).toHaveLength(1);
  await host.press(await host.use("challenge delete", { challenge: id }), "Delete it");
  await until(() => course.current(results) === undefined);
});

test("past the limit on attempts, the typed code is handed back", async () => {
  const course = openCourse(standIn);
  const { card } = await course.create({ tests: [] });
  for (let count = 0; count < ENTRIES_PER_HOUR; count++) await enter(course.author, card, "out 5");
  const refusal = await enter(course.author, card, SHORT);
  expect([refusal.content, String(bytesOf(refusal.attachments[0]))]).toEqual([
    expect.stringContaining("in an hour"),
    SHORT,
  ]);
});

test("a challenge closes properly in a thread that has been archived, or with its card deleted", async () => {
  const [thread, course] = [openCourse(standIn, { isThread: true }), openCourse(standIn)];
  const [archived, deleted] = [await thread.create(), await course.create()];
  await thread.host.press(
    await thread.host.use("challenge close", { challenge: archived.id }),
    "Close it now",
  );
  await thread.cardSays(archived.card, "The results follow shortly.");
  thread.change({ threadState: "archived" });
  course.host.delete(deleted.card);
  await course.close(deleted.id, settings);
  await thread.cardSays(archived.card, "Nobody solved it.");
  expect([thread.posted("the results").length, course.posted("⛳").length]).toEqual([1, 0]);
});

test("only an exact challenge minds trailing white space, and randomness changes no verdict", async () => {
  const course = openCourse(standIn);
  const [loose, exact] = [await course.create(), await course.create({ title: "Exact", exact: true })];
  const verdictOn = async ({ card }) =>
    (await enter(course.author, card, `loop 1-9999 ;loop ${SHORT} out " \\n"`)).content;
  const [first, second] = [await verdictOn(loose), await verdictOn(loose)];
  expect(first).toContain("Passed");
  expect(second.split("\n")[0]).toBe(first.split("\n")[0]);
  expect(await verdictOn(exact)).toContain("expected the end of the output, got a space");
});

test.skipIf(!REDIS_SERVER)("an entry is judged and announced though Redis loses its job", async () => {
  const [ownStandIn, redis] = [await startStandIn(), await startRedis()];
  onTestFinished(() => redis.stop());
  const tarpit = await Tarpit.start(settingsFor(ownStandIn, { REDIS_URL: redis.url }));
  const course = openCourse(ownStandIn);
  const { card } = await course.create({ limits: { steps: 100_000_000 }, tests: [DOUBLE.tests[0]] });
  const verdict = enter(course.author, card, `loop 20000000 ;loop ${SHORT}`);
  await until(() => course.messages().some(({ isLoading }) => isLoading));
  await redis.stop();
  const emptied = await startRedis(redis.port);
  onTestFinished(() => emptied.stop());
  expect((await verdict).content).toContain("Passed");
  await course.cardSays(card, "37 bytes");
  expect(course.posted("First AEAV solution")).toHaveLength(1);
  await tarpit.stop();
});
