import { PermissionFlagsBits } from "discord-api-types/v10";
import { beforeAll, expect, test } from "vitest";
import { SHARES_PER_CHANNEL, SHARES_PER_PERSON } from "../../src/commands/sharing.js";
import { SHORT } from "../support/challenges.js";
import { labelsOf, openDm, settingsFor, startStandIn } from "../support/discord.js";
import { enter, isPrivate, openCourse } from "../support/golf.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
const course = openCourse(standIn);
let id: string;
beforeAll(async () => {
  await Tarpit.start(settings);
  await course.host.use("host season-start");
  const created = await course.create();
  id = created.id;
  await enter(course.author, created.card, SHORT);
});

const share = async (person, command, options = {}) =>
  person.press(await person.use(command, options), "Share");

test("a shared board names who shared it, and leaves out their own place", async () => {
  const { author, other } = course;
  const own = await author.use("challenge board");
  expect(own.content).toContain("you are #1");
  const shared = await author.press(own, "Share");
  expect([isPrivate(shared), labelsOf(shared)]).toEqual([false, ["Delete"]]);
  expect(shared.content).toMatch(new RegExp(`^-# Shared by <@${author.id}>\n\\*\\*Double[^]*17 bytes`));
  expect(shared.content).not.toContain("you are");
  expect(shared.pings).toEqual([]);
  expect((await author.press(own, "Share")).content).toContain("shared here a moment ago");

  expect((await other.forge(shared, `unshare:${other.id}`)).content).toContain("Only the person who shared");
  await author.press(shared, "Delete");
  await until(() => course.current(shared) === undefined);
});

test("standings, profiles and seasons are shared, up to a limit for a person and one for a channel", async () => {
  const place = course.server.openChannel();
  const views = [
    ["challenge standings"],
    ["profile", { player: course.author }],
    ["season show"],
    ["season standings"],
    ["season archive"],
    ["challenge board"],
  ];
  const people = [place.author, place.other];
  for (const [index, view] of views.entries()) {
    const shared = await share(people[Math.floor(index / SHARES_PER_PERSON)], ...view);
    expect([isPrivate(shared), shared.content]).toEqual([false, expect.stringContaining(course.author.id)]);
  }
  expect(views).toHaveLength(SHARES_PER_CHANNEL);
  const another = ["challenge standings", { language: "aeav" }];
  expect((await share(place.author, ...another)).content).toContain("You have shared 3 messages");
  expect((await share(place.person("third"), ...another)).content).toContain("This channel has had 6");
});

test("Share obeys slow mode, and a person's right to post", async () => {
  const slow = course.server.openChannel({ slowModeSeconds: 600 });
  expect(isPrivate(await share(slow.author, "season show"))).toBe(false);
  expect((await share(slow.author, "season archive")).content).toContain("slow mode");

  const { ViewChannel, UseApplicationCommands } = PermissionFlagsBits;
  const { roles, id: everyoneId } = course.server.guild;
  const everyone = roles.get(everyoneId);
  roles.set(everyoneId, { ...everyone, permissions: ViewChannel | UseApplicationCommands });
  const refusal = await share(slow.other, "challenge board");
  roles.set(everyoneId, everyone);
  expect([isPrivate(refusal), refusal.content]).toEqual([true, expect.stringContaining("may not send")]);
});

test("a blocked person cannot share what they had opened, and a DM has no Share", async () => {
  const place = course.server.openChannel();
  const board = await place.author.use("challenge board");
  await course.host.use("settings block", { user: place.author });
  expect((await place.author.press(board, "Share")).content).toContain("blocked you");

  const { author } = openDm(standIn, course.author);
  expect(labelsOf(await author.forge(await author.catchUp(), `challenge-board:${id}`))).toEqual([]);
});

test("a solution is shared only once it is public, through the server's filter", async () => {
  const place = course.server.openChannel();
  const board = await place.author.use("challenge board");
  const early = await place.author.forge(board, `share-challenge-solutions:${id}:bytes::0`);
  expect([isPrivate(early), early.content]).toEqual([true, expect.stringContaining("open with its results")]);

  await course.close(id, settings);
  const shared = await share(place.author, "challenge solutions");
  expect([isPrivate(shared), shared.content]).toEqual([false, expect.stringContaining(SHORT)]);
  expect((await place.other.press(shared, "Run")).content).toContain("-# Output\n```\n4\n");

  await course.host.submit(await course.host.use("settings words"), { words: "mul" });
  const hidden = await share(course.server.openChannel().author, "challenge solutions");
  expect([isPrivate(hidden), hidden.content.includes("mul")]).toEqual([false, false]);
  expect(hidden.content).toContain("filter hid part");
});
