import { beforeAll, expect, test } from "vitest";
import { DOUBLE, IN_LAIN, LONG, SECRETS, SHORT } from "../support/challenges.js";
import { fenced, fieldsOf, file, labelsOf, openDm, settingsFor, startStandIn } from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
beforeAll(async () => {
  await Tarpit.start(settings);
});

test("every way to enter a closed challenge says so before an entry is made", async () => {
  const course = openCourse(standIn);
  const { author } = course;
  const { card, id } = await course.create();
  const typed = { language: ["aeav"], code: SHORT };
  const [earlyForm, tried] = [
    await author.press(card, "Submit"),
    await enter(author, card, SHORT, { button: "Try" }),
  ];
  await course.close(id, settings);
  expect(labelsOf(await course.cardSays(card, "Nobody solved it."))).not.toContain("Submit");

  const lateForms = [await author.press(card, "Submit"), await author.use("challenge submit")];
  for (const form of lateForms) {
    expect(form.title).toBe("Submit late: Double");
    expect(JSON.stringify(form.components)).toContain("The deadline has passed.");
  }
  const warnings = [
    await author.press(tried, "Submit it"),
    await author.submit(earlyForm, typed),
    await author.use("challenge submit", { file: file("a.aeav", SHORT) }),
    await openDm(standIn, author).author.ask(`./submit ${id} aeav ${fenced(SHORT)}`),
  ];
  for (const warning of warnings) {
    expect(warning.content).toContain("The deadline has passed");
    expect(labelsOf(warning)[0]).toBe("Submit late");
  }
  expect((await author.press(card, "My entries")).content).not.toContain("Entry no.");

  const entered = [await author.press(warnings[1], "Submit late"), await author.submit(lateForms[0], typed)];
  for (const { content } of entered) expect(content).toMatch(/Passed[\s\S]*after the deadline/);
});

test("a card stops inviting entries at its deadline, before the results are due", async () => {
  const course = openCourse(standIn);
  const { card } = await course.create({}, { deadline: "3s" });
  const overdue = await course.cardSays(card, "The results follow shortly.");
  expect(labelsOf(overdue)[0]).toBe("Submit late");
  expect(overdue.content).not.toContain("./submit");
});

test("a failing try opens a private debugger on the example that failed, and never on a hidden test", async () => {
  const course = openCourse(standIn);
  const { author, other, host } = course;
  const examples = [...DOUBLE.examples, { input: "21", output: "42" }];
  const { card, id } = await course.create({ examples });
  const tried = await enter(author, card, "a = _input_\nout a + 2", { button: "Try" });
  expect(tried.content).toContain("Failed example 2.");
  const opened = await author.press(tried, "Debug");
  expect([isPrivate(opened), opened.content]).toEqual([true, expect.stringContaining("step 0")]);
  const stepId = opened.rows.flatMap((row) => row.components).find(({ label }) => label === "Step").custom_id;
  await author.press(opened, stepId);
  expect((await course.cardSays(opened, "step 1")).content).toContain("21");
  expect((await other.forge(card, `challenge-debug:${id}:1`)).content).toContain("no such entry");

  const crashed = await enter(author, card, 'a = _input_\nout "x" + a', { button: "Try" });
  expect((await author.press(crashed, "Debug")).content).toContain("The next step fails");

  const hidden = await enter(author, card, "a = _input_ if a < 99 out a + a");
  expect([hidden.content, labelsOf(hidden)]).toEqual([
    expect.stringContaining("a hidden test"),
    ["Edit", "Board"],
  ]);
  expect((await author.forge(card, `challenge-debug:${id}:3`)).content).toContain("none to debug");
  expect(JSON.stringify(author.sees().map(({ content }) => content))).not.toMatch(SECRETS);
  expect(course.posted("Debugging")).toEqual([]);

  await host.use("challenge edit", { challenge: id, file: asFile(DOUBLE) });
  expect((await author.press(tried, "Debug")).content).toContain("tests have changed");
  expect(fieldsOf(await author.press(tried, "Edit")).code.value).toContain("out a + 2");
});

test("Solutions counts every program that holds a place", async () => {
  const course = openCourse(standIn);
  const { author, other } = course;
  const { card, id } = await course.create({ scoring: "both" });
  await enter(author, card, LONG);
  await enter(author, card, IN_LAIN, { language: "lain" });
  await enter(other, card, `${LONG} `);
  await enter(other, card, `${SHORT}${" ".repeat(20)}`);
  await enter(other, card, `${LONG}${" ".repeat(30)}`);
  const pages = [await author.press(await course.close(id, settings), "Solutions")];
  while (pages.length < 4) pages.push(await author.press(pages.at(-1), "Next"));
  expect(pages.map(({ content }) => /Solution (\d of \d) · entry no. (\d)/.exec(content).slice(1))).toEqual([
    ["1 of 4", "1"],
    ["2 of 4", "3"],
    ["3 of 4", "2"],
    ["4 of 4", "4"],
  ]);
  expect(pages[2].content).toContain("By bytes: 🥇 in LAIN\nBy steps: 🥇 in LAIN\n");
  expect(pages[3].content).toMatch(/AEAV\nBy steps: 🥇 overall, 🥇 in AEAV\n/);
  expect((await author.press(pages[3], "By steps")).content).toContain("1 of 4 · entry no. 4");
  expect((await author.use("challenge solutions", { language: "aeav" })).content).toContain("1 of 3");
});
