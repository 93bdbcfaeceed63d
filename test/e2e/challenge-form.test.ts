import { beforeAll, expect, test } from "vitest";
import { bytesOf, fieldsOf, file, labelsOf, openDm, settingsFor, startStandIn } from "../support/discord.js";
import { isPrivate, openCourse } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(settings);
});

const ECHO = {
  title: "Echo",
  statement: "Print it.",
  examples: "abc => abc",
  tests: "secret",
  reference: "bf\n,[.,]",
};
const sendForm = async (host, fields = {}, options = {}) =>
  host.submit(await host.use("challenge create", options), { ...ECHO, ...fields });

test("a form opens nothing until Publish, which survives a restart and a double press", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const preview = await sendForm(host);
  expect([isPrivate(preview), labelsOf(preview)]).toEqual([true, ["Publish", "Back to the form"]]);
  expect(preview.content).toMatch(
    /Preview[\s\S]*⛳ Echo[\s\S]*abc↵ +│ abc[\s\S]*Closes 7d after you publish/,
  );
  expect(String(bytesOf(preview.attachments[0]))).toContain("Hidden test 1: output ---\nsecret");
  expect((await course.author.use("challenge list")).content).toContain("no challenges yet");

  await tarpit.stop();
  tarpit = await Tarpit.start(settings);
  const lookedUp = await host.press(await host.use("challenge list"), "My preview");
  expect(lookedUp.content).toBe(preview.content);
  const pressedAtMs = Date.now();
  const answers = await Promise.all([preview, preview, lookedUp].map((each) => host.press(each, "Publish")));
  expect(new Set(answers.map(({ content }) => content)).size).toBe(1);
  expect(labelsOf(course.current(preview))).toEqual([]);
  const { card } = await course.cardFor(answers[0]);
  expect(1000 * /<t:(\d+)/.exec(card.content)[1]).toBeGreaterThanOrEqual(pressedAtMs + 7 * 86_400_000);
  expect((await host.use("challenge list")).content).toContain("-# 1 challenge");
  expect(course.posted("⛳")).toHaveLength(1);
});

test("a host goes back without retyping, and the older preview can no longer be published", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const first = await sendForm(host, {}, { scoring: "steps" });
  const form = await host.press(first, "Back to the form");
  for (const [name, typed] of Object.entries(ECHO)) expect(fieldsOf(form)[name].value).toBe(typed);
  const second = await host.submit(form, { title: "Cat" });
  expect((await host.press(first, "Publish")).content).toContain("out of date");
  // Opening a challenge in another way leaves the preview alone.
  await course.create();
  const { card } = await course.cardFor(await host.press(second, "Publish"));
  expect(card.content).toMatch(/⛳ Cat[\s\S]*Fewest steps/);
  expect(course.posted("Echo")).toEqual([]);
});

test("only its author publishes a preview, and only while still a host", async () => {
  const course = openCourse(standIn);
  const role = course.addRole("judges");
  const judge = course.person("judge", { roles: [role] });
  await course.host.use("challenge hosts", { role });
  const preview = await sendForm(judge);
  const publishId = preview.rows[0].components[0].custom_id;
  const elsewhere = await course.host.use("challenge hosts", { clear: true });
  expect((await course.host.forge(elsewhere, publishId)).content).toContain("opened nothing");
  expect((await course.host.forge(elsewhere, "challenge-publish:\0")).content).toContain("opened nothing");
  expect((await judge.press(preview, "Publish")).content).toContain("for hosts");
  expect((await judge.use("challenge list")).content).toContain("no challenges yet");
  await course.host.use("challenge hosts", { role });
  await course.cardFor(await judge.press(preview, "Publish"));
});

test("a line that looks like a mistyped => is asked about, in a new challenge and in an edit", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const question = await sendForm(host, { examples: "abc -> cba" });
  expect([isPrivate(question), question.content]).toEqual([
    true,
    expect.stringMatching(/Did you mean `=>`[\s\S]*Examples, line 1[\s\S]*`abc -> cba`[\s\S]*`abc => cba`/),
  ]);
  const mended = await host.press(question, "Use =>");
  expect(mended.content).toContain("The reference solution fails example 1.");
  const form = await host.press(mended, "Back to the form");
  expect(fieldsOf(form).examples.value).toBe("abc => cba");

  const again = await host.submit(form, { examples: "p -> q" });
  // The first question was about another line, so its answer cannot keep this one.
  expect((await host.press(question, "Keep as typed")).content).toBe(again.content);
  const preview = await host.press(again, "Keep as typed");
  expect(preview.content).toContain("p -> q↵ │ p -> q");
  const { id } = await course.cardFor(await host.press(preview, "Publish"));
  expect((await host.press(again, "Use =>")).content).toContain("no longer stored");

  const edit = async (fields) => host.submit(await host.use("challenge edit", { challenge: id }), fields);
  expect((await edit({ statement: "Again." })).content).toContain("Changed: statement.");
  const inEdit = await edit({ tests: "x ==> x" });
  expect(inEdit.content).toContain("Hidden tests, line 1");
  expect((await host.press(inEdit, "Use =>")).content).toContain("Changed: tests.");
});

test("/forget takes a preview", async () => {
  const { host } = openCourse(standIn);
  const preview = await sendForm(host);
  await until(async () => labelsOf(await host.use("challenge list")).includes("My preview"));
  await host.press(await host.use("forget"), "Delete my data");
  expect((await host.press(preview, "Publish")).content).toContain("opened nothing");
});

test("the template is offered where it is needed, and opens as it is", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const template = bytesOf((await host.use("challenge template")).attachments[0]);
  const mistake = await host.use("challenge create", { file: file("c.yaml", "name: x") });
  const dm = openDm(standIn, host).author;
  for (const answer of [
    await host.press(mistake, "Get a template"),
    await host.press(await host.use("challenge list"), "Get a template"),
    await dm.forge(await dm.ask("./help"), "challenge-template"),
  ])
    expect(bytesOf(answer.attachments[0])).toEqual(template);
  const opened = await host.use("challenge create", { file: file("challenge.yaml", template) });
  expect(opened.content).toMatch(/\*\*Double it\*\* is open[^⚠]*reference solution passes[^⚠]*$/);
});
