import { expect, test } from "vitest";
import { IN_LAIN, LONG, SHORT } from "../support/challenges.js";
import { labelsOf, settingsFor, startStandIn } from "../support/discord.js";
import { enter, isPrivate, openCourse, rowsOf } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
await Tarpit.start(settings);

test("a host starts and ends a season, and its closing post follows the results and /forget", async () => {
  const course = openCourse(standIn);
  const { host } = course;
  const people = ["one", "two"].map((name) => course.person(name));
  const [one, two] = people;
  expect((await one.use("season archive")).content).toContain("no season yet");
  expect((await one.use("host season-start")).content).toContain("for hosts");
  const begun = await host.use("host season-start", { name: "@everyone", weeks: 4 });
  expect([isPrivate(begun), begun.content]).toEqual([
    false,
    expect.stringContaining("Season 1: \\@everyone has begun"),
  ]);
  expect((await host.use("host season-start")).content).toContain("running already");
  expect((await host.use("host season-edit", { name: "Winter" })).content).toContain("Season 1: Winter");

  const { card, id } = await course.create();
  await enter(one, card, SHORT);
  await enter(two, card, LONG);
  await enter(two, card, IN_LAIN, { language: "lain" });
  const inSeason = await two.use("season standings");
  expect(rowsOf(inSeason, people)).toEqual(["1 two 1,203", "2 one 1,000"]);
  expect(rowsOf(await two.press(inSeason, "All time"), people)).toEqual(["1 one 1,000", "2 two 810"]);
  expect((await one.use("profile", { player: two })).content).toContain("**#1** in Season 1: Winter");
  await host.use("host points", { points: "languages" });
  expect(rowsOf(await two.use("challenge standings"), people)).toEqual(["1 two 1,203", "2 one 1,000"]);

  const question = await host.use("host season-end");
  expect((await one.forge(card, "challenge-season-end:1")).content).toContain("for hosts");
  expect((await host.press(question, "End it")).content).toContain("Season 1 has ended");
  const results = await course.close(id, settings);
  const post = await until(() => course.posted("Winter is over")[0]);
  expect([BigInt(post.id) > BigInt(results.id), post.attachments.length]).toEqual([true, 1]);
  expect((await one.pick(results, "LAIN · 25 bytes")).content).toMatch(/Output\n```\n4\n/);
  const archive = await one.press(post, "Archive");
  expect(archive.content).toContain(`<@${two.id}> won with 1,203 points`);
  expect((await one.pick(archive, "Season 1: Winter")).content).toContain(`/${post.id})`);
  expect(await one.complete("season show", "season", { season: "" })).toMatchObject([{ value: 1 }]);

  const forgetting = await two.use("forget");
  await two.press(forgetting, labelsOf(forgetting)[0]);
  for (const message of [results, post])
    await course.when(message, ({ content }) => !content.includes(two.id));
  expect([course.current(results).content.includes("line 3"), course.posted("is over").length]).toEqual([
    false,
    1,
  ]);
});

test("a server's filter hides a winning program, and leaves the rest of the results", async () => {
  const course = openCourse(standIn);
  const { card, id } = await course.create();
  await enter(course.author, card, "turnip = _input_ out turnip mul 2");
  await course.host.submit(await course.host.use("settings words"), { words: "turnip" });
  const { content } = await course.close(id, settings);
  expect(content).toMatch(/33 bytes\*\* · AEAV\n\*\(hidden\)\*/);
});
