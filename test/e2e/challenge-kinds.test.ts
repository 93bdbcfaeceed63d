import { beforeAll, expect, test } from "vitest";
import { IN_LAIN, LARGER, LONG, SECRETS, SHORT } from "../support/challenges.js";
import { settingsFor, startStandIn } from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
beforeAll(async () => {
  await Tarpit.start(settings);
});

test("a puzzle is ranked by time, from its card to its results", async () => {
  const course = openCourse(standIn);
  const { author, other } = course;
  const { card, id } = await course.create(
    { statement: "Print **twice** the input, @everyone." },
    { scoring: "solved" },
  );
  expect(card.content).toMatch(/Print \*\*twice\*\* the input, \\@everyone[\s\S]*passing is enough/);
  expect((await enter(author, card, LONG)).content).toContain(
    "By time you are **#1** in AEAV and **#1** overall.",
  );
  expect((await enter(other, card, SHORT)).content).toContain("**#2** in AEAV and **#2** overall.");
  await enter(other, card, IN_LAIN, { language: "lain" });
  await until(() => course.posted("First LAIN solution of **Double**")[0]);
  expect(course.posted("First to solve **Double**")).toHaveLength(1);
  expect(course.posted("record")).toEqual([]);

  const inOrder = new RegExp(`🥇 <@${author.id}> · \\*\\*[\\d mins]+\\*\\* · AEAV\n[^<]*🥈 <@${other.id}>`);
  expect((await author.press(card, "Board")).content).toMatch(inOrder);
  const results = await course.close(id, settings);
  expect(results.content).toMatch(inOrder);
  expect(results.content).not.toContain("Fewest");
  expect((await other.press(results, "Solutions")).content).toContain(
    `By time: 🥇 overall, 🥇 in AEAV\n\`\`\`\n${LONG}`,
  );
});

test("a checker explains an example, keeps a hidden test to itself, and fails as the host's error", async () => {
  const course = openCourse(standIn);
  const { author, host } = course;
  const { card, id } = await course.create(LARGER);
  expect((await enter(author, card, "out 1")).content).toContain("The checker says:\n```\n1 is not above 2.");
  expect((await enter(author, card, "out 3")).content).toContain("Failed a hidden test");
  expect((await enter(author, card, 'n = _input_ out n + 1 if n > 9 out "!"')).content).toContain(
    "the host's error",
  );
  const broken = await course.cardSays(card, "The checker has failed");
  expect((await author.press(broken, "Why the checker failed")).content).toContain("for hosts");
  await until(() =>
    [...standIn.chat.messages.values()].some(({ content }) =>
      content.includes("checker of **Larger** failed, so"),
    ),
  );
  const seen = [
    ...author.sees(),
    await author.press(card, "My entries"),
    await author.press(card, "Details"),
  ];
  expect(JSON.stringify(seen.map(({ content }) => content))).not.toMatch(SECRETS);

  const why = await host.press(broken, "Why the checker failed");
  expect(isPrivate(why)).toBe(true);
  expect(why.content).toMatch(/for hidden test 1[\s\S]*Runtime error/);
  const mended = asFile({ ...LARGER, checker: { language: "lain", code: "ok" } });
  expect((await host.use("challenge edit", { challenge: id, file: mended })).content).toContain(
    "Changed: checker.",
  );
  await course.cardSays(card, "**Leaders**");
});

test("a form's challenge takes source rules from the command, and an edit by form keeps them", async () => {
  const course = openCourse(standIn);
  const { author, host } = course;
  expect((await host.use("challenge create", { size: "a lot" })).content).toContain(
    "The option size: It must be",
  );
  const form = await host.use("challenge create", { forbidden: "0-9", size: "30", scoring: "solved" });
  const preview = await host.submit(form, { title: "Twice", statement: "__Twice__ it.", examples: "2 => 4" });
  const stated = "**Source:** without `0-9` · at most 30 bytes";
  expect(preview.content).toContain(stated);
  const { card, id } = await course.cardFor(await host.press(preview, "Publish"));
  expect(card.content).toContain(stated);
  expect((await enter(author, card, SHORT)).content).toContain(
    '**Refused** at line 1, column 17: This challenge forbids "2".',
  );
  expect((await enter(author, card, `${LONG} (and a comment)`)).content).toContain(
    "at line 1, column 31: It has 37 bytes",
  );

  const editForm = await host.use("challenge edit", { challenge: id });
  expect((await host.submit(editForm, { statement: "Again." })).content).toContain("Changed: statement.");
  expect((await host.use("challenge edit", { challenge: id, forbidden: "none" })).content).toContain(
    "Changed: source.",
  );
  expect((await course.cardSays(card, "First to solve it")).content).toContain(
    "**Source:** at most 30 bytes",
  );
});

test("a starter is found by typing a part of its name", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  expect(await host.complete("challenge starter", "name", { name: "" })).toHaveLength(25);
  const [choice] = await host.complete("challenge starter", "name", { name: "que" });
  expect((await host.use("challenge starter", { name: choice.value })).content).toContain(
    "**Queens at peace** is open",
  );
  expect((await host.use("challenge starter", { name: "quene" })).content).toContain("There is no starter");
});
