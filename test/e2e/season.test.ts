// One server's season, week by week, with nobody hosting after the first day. The tests follow on from each other.
// Helsinki's clocks go forward on 30 March 2031, so its Mondays at 18:00 move from 16:00 to 15:00 UTC.
import { expect, test } from "vitest";
import { starters } from "../../src/challenges/starters.js";
import { DOUBLE, IN_LAIN, LONG, SHORT } from "../support/challenges.js";
import { openDm, settingsFor, startStandIn } from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse } from "../support/golf.js";
import { installClock } from "../support/moved-clock.js";
import { query, startPostgres } from "../support/postgres.js";
import { allowRolesAndThreads } from "../support/roles.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const url = await (await startPostgres()).newDatabase();
const clock = await installClock(url);
const standIn = await startStandIn();
const settings = settingsFor(standIn, { DATABASE_URL: url, TARPIT_WORKERS: "2" });
const course = openCourse(standIn);
const { host, author, other } = course;
const golfers = course.addRole("Golfers");
const hostsDm = openDm(standIn, host);
allowRolesAndThreads(standIn, course);
const [FIRST, SECOND, THIRD] = starters().map(({ title }) => title);

/** An edit pings nobody, so whom a message pinged is noted when it is posted. */
const pingsById = new Map();
standIn.chat.on("created", ({ id, pings }) => pingsById.set(id, pings));

let tarpit: Tarpit | undefined;

async function restartAt(moment) {
  await tarpit?.killEverything();
  tarpit = await Tarpit.start({ ...settings, ...(await clock.moveTo(moment)) });
}

/** Waits until the bot has posted this, and nothing is owed or due any more. */
async function settleAfter(text) {
  await until(() => course.posted(text)[0]);
  const unsettled = `select from challenge_announcements
    union all select from challenges where card_revision <> shown_revision or remind_at <= now()
    union all select from challenge_schedules where owed_at is not null or wake_at <= now()`;
  await until(async () => (await query(url, unsettled)).length === 0);
  return course.posted(text)[0];
}

const stamp = (moment) => `<t:${Date.parse(moment) / 1000}:f>`;
const alerts = () => hostsDm.messages().map(({ content }) => content.split(/[.,]/)[0]);

test("a host sets a season up, once", async () => {
  await restartAt("2031-03-14T12:00Z");
  await host.use("host season-start", { weeks: 3 });
  await host.use("host announcements", { role: golfers, threads: true });
  for (const title of ["Week two", "Week one"])
    await host.use("host draft", { file: asFile({ ...DOUBLE, title }) });
  await host.use("host schedule", { draft: "Week two" });
  await host.use("host schedule", { draft: "Week one", position: 1 });
  const { content } = await host.use("host rhythm", { when: "Mondays at 18:00, Europe/Helsinki" });
  expect(content).toContain(`**Week one**\n-# ${stamp("2031-03-17T16:00Z")}`);
  expect(content).toContain(`**Week two**\n-# ${stamp("2031-03-24T16:00Z")}`);
  await author.use("season notify");
  expect(course.server.guild.memberRoles.get(author.id)).toEqual([golfers.id]);
});

test("the first challenge opens when its time comes, and has its reminder", async () => {
  await restartAt("2031-03-17T15:59:55Z");
  const card = await settleAfter("⛳ Week one");
  expect(card.createdAtMs).toBeGreaterThanOrEqual(Date.parse("2031-03-17T16:00Z"));
  expect(card.content).toContain(`Closes ${stamp("2031-03-24T16:00Z")}`);
  await enter(author, card, SHORT);
  await enter(other, card, LONG);
  await settleAfter("First AEAV solution");
  expect(alerts()).toEqual(["⚠️ The queue is down to its last challenge"]);
  await restartAt("2031-03-23T16:00Z");
  await settleAfter("⏰ **Week one**");
});

test("the second week is an hour shorter, and a post whose answer was lost is not made again", async () => {
  await restartAt("2031-03-24T16:00:30Z");
  const card = await settleAfter("⛳ Week two");
  expect(card.content).toContain(`Closes ${stamp("2031-03-31T15:00Z")}`);
  await enter(other, card, IN_LAIN, { language: "lain" });
  await settleAfter("First LAIN solution");

  standIn.faultFor = (method, path) =>
    method === "POST" && path.includes(course.channel.id) ? "answer_lost" : undefined;
  await restartAt("2031-03-30T15:00Z");
  await until(() => course.posted("⏰ **Week two**")[0]);
  await tarpit.killEverything();
  standIn.faultFor = () => undefined;
  await restartAt("2031-03-30T17:00Z");
  await settleAfter("⏰ **Week two**");
});

test("a starter fills the third week", async () => {
  await restartAt("2031-03-31T15:00:30Z");
  expect((await settleAfter(`⛳ ${FIRST}`)).content).toContain(`Closes ${stamp("2031-04-07T15:00Z")}`);
  await restartAt("2031-04-06T15:00Z");
  await settleAfter(`⏰ **${FIRST}**`);
});

test("the season closes with its standings, and the next begins", async () => {
  await restartAt("2031-04-07T15:00:30Z");
  await settleAfter(`⛳ ${SECOND}`);
  const [closing] = course.posted("Season 1 is over");
  expect(closing.content).toMatch(new RegExp(`🥇 <@${other.id}>.*\\n🥈 <@${author.id}>`));
  expect(closing.attachments.map(({ name }) => name)).toEqual(["season-1.png"]);
  expect((await author.use("season show", { season: 1 })).content).toContain("3 challenges · 2 players");
  const { content } = await author.use("season show");
  expect(content).toMatch(/## Season 2.*Mondays at 18\\:00, Europe\/Helsinki.*1 challenge · 0 players/s);
});

test("after two more weeks without the bot, one challenge opens late", async () => {
  await restartAt("2031-04-22T09:00Z");
  expect((await settleAfter(`⛳ ${THIRD}`)).content).toContain(`Closes ${stamp("2031-04-28T15:00Z")}`);
});

test("each announcement was posted once and in order, and pinged the role alone", () => {
  const posts = course
    .messages()
    .filter((each) => each.author.isBot && !isPrivate(each) && !each.interaction);
  const opened = (title) => [`## ⛳ ${title}`, `📣 **${title}** @`];
  const reminded = (title) => `⏰ **${title}** @`;
  const closed = (title) => `## 🏁 ${title}: the results @`;
  const gistOf = ({ id, content }) =>
    content.split(/\n| is open| closes| solution/)[0] +
    pingsById
      .get(id)
      .map((pinged) => (pinged === golfers.id ? " @" : pinged))
      .join("");
  expect(posts.map(gistOf)).toEqual([
    ...[...opened("Week one"), "🏆 First AEAV", reminded("Week one"), closed("Week one")],
    ...[...opened("Week two"), "🏆 First LAIN", reminded("Week two"), closed("Week two")],
    ...[...opened(FIRST), reminded(FIRST), closed(FIRST), "## 🏆 Season 1 is over"],
    ...[...opened(SECOND), closed(SECOND), ...opened(THIRD)],
  ]);
  expect(course.posted(`<@&${golfers.id}>`)).toEqual(posts.filter(({ id }) => pingsById.get(id).length > 0));
  expect(posts.flatMap(({ threadName }) => threadName ?? [])).toEqual([
    "Week one",
    "Week two",
    FIRST,
    SECOND,
    THIRD,
  ]);
  expect(alerts()).toEqual(["⚠️ The queue is down to its last challenge", "⚠️ The queue is empty"]);
});
