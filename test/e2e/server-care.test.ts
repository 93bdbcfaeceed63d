import { ChannelType } from "discord-api-types/v10";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { MEMBER_CHECKS_PER_MINUTE } from "../../src/commands/challenges/access.js";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { KEPT_DAYS } from "../../src/servers/memberships.js";
import { SHORT } from "../support/challenges.js";
import {
  botLacks,
  fenced,
  file,
  openDm,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { enter, openCourse, skipGrace } from "../support/golf.js";
import { embeddedLogin, tablesMentioning } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
let tarpit = await Tarpit.start(settings);

const RUN = `./run lain ${fenced("ran")}`;
const SHOWN = "select from challenges where card_revision = shown_revision";
/** Rate counters outlive an erasure by at most an hour, so that it cannot be used to reset them. */
const storing = async ({ guild }) =>
  (await tablesMentioning(settings.TARPIT_DATA_DIR, guild.id)).filter((table) => table !== "rate_windows");

async function query(text, ...values) {
  const db = new pg.Client(embeddedLogin(settings.TARPIT_DATA_DIR));
  await db.connect();
  return db.query(text, values).finally(() => db.end());
}

const hasLeft = async ({ guild }) =>
  (await query("select from memberships where guild_id = $1 and left_at is not null", guild.id)).rowCount > 0;

/** Opens a server with a challenge, an entry, a waiting run and a setting. */
async function builtServer() {
  const course = openCourse(standIn);
  const { card, id } = await course.create();
  await enter(course.author, card, SHORT);
  await course.cardSays(card, "17 bytes");
  await course.host.use("settings follow-ups", { enabled: false });
  return Object.assign(course, { card, id, prompt: await course.author.run("aeav", "out _input_") });
}

const threadIn = (server, { channel }, threadState = "open") =>
  server.openChannel({ type: ChannelType.PublicThread, parentId: channel.id, threadState });
const allow = async ({ host }, ...places) => {
  for (const { channel } of places) await host.use("settings allow-channel", { channel });
};
const listOf = async ({ guild }) =>
  (await query("select channel_ids from server_settings where guild_id = $1", guild.id)).rows[0].channel_ids;

describe.concurrent("while the bot runs", () => {
  test("a server that removes it hears nothing, and on its return has everything and gets what was owed", async () => {
    const course = await builtServer();
    const { server, author, host, id } = course;
    await host.press(await host.use("challenge close", { challenge: id }), "Close it now");
    await course.cardSays(course.card, "results follow");
    server.setBotState("absent");
    await until(() => hasLeft(server));
    const requestCount = course.requests().length;

    await query("update runs set expires_at = now() where guild_id = $1", server.guild.id);
    await skipGrace(settings);
    const owed = "from replies join runs on id = run_id where guild_id = $1 and replies.state = 'owed'";
    await until(
      async () =>
        (await query(`select ${owed} and dispatched_at > replies.created_at`, server.guild.id)).rowCount,
    );
    const byDm = await openDm(standIn, author).author.ask(`./submit ${id} aeav ${fenced(SHORT)}`);
    expect(byDm.content).toContain("no such challenge");
    expect(course.requests()).toHaveLength(requestCount);
    expect(standIn.requests.filter(({ path }) => path.includes(server.guild.id))).toEqual([]);

    // After weeks away, the sweep would not try the results again for days.
    await query("update challenges set owed_at = now() - interval '20 days' where id = $1", id);
    server.setBotState("member");
    await until(() => course.posted("the results").length > 0 && course.posted("Expired").length > 0);
    expect(course.posted("the results")).toHaveLength(1);
    expect((await author.use("challenge board")).content).toContain("17 bytes");
    expect((await host.use("settings show")).content).toContain("are ignored");
  });

  test("a challenge's news waits at no cost while it may not post, and goes out when it may", async () => {
    const course = openCourse(standIn);
    const { card, id } = await course.create();
    course.change(botLacks("SendMessages"));
    await enter(course.author, card, SHORT);
    await course.cardSays(card, "17 bytes");
    await until(async () => (await query(`${SHOWN} and id = $1`, id)).rowCount > 0);
    expect(course.requests().map(({ method, status }) => `${method} ${status}`)).toEqual([
      "POST 200",
      "PATCH 200",
    ]);

    // The entry's private verdict answers the card too.
    const news = () => course.answersTo(card).filter(({ interaction }) => interaction === undefined);
    expect([course.answersTo(card).length, news().length]).toEqual([1, 0]);
    course.change({ botPermissions: INVITED_PERMISSIONS });
    await until(() => news().length > 0);
    await until(async () => (await query(`${SHOWN} and id = $1`, id)).rowCount > 0);
    expect(news()).toHaveLength(1);
  });

  test("a card that Discord refuses for a permission is posted later", async () => {
    const course = openCourse(standIn);
    const refusals = [1, 2].map(() => Response.json({ code: 50_013, message: "No" }, { status: 403 }));
    standIn.faultFor = (_method, path) => (path.includes(course.channel.id) ? refusals.pop() : undefined);
    const answer = await course.host.use("challenge starter");
    await until(async () => (await query(`${SHOWN} and guild_id = $1`, course.server.guild.id)).rowCount > 0);
    expect(course.requests().map(({ status }) => status)).toEqual([403, 403]);
    course.change({ botPermissions: INVITED_PERMISSIONS });
    await course.cardFor(answer);
  });

  test("a card in a channel that it may not see is brought up to date when it may", async () => {
    const course = openCourse(standIn);
    const { card } = await course.create();
    course.change(botLacks("ViewChannel"));
    await enter(course.author, card, SHORT);
    await course.author.use("languages");
    course.change({ botPermissions: INVITED_PERMISSIONS });
    await course.cardSays(card, "17 bytes");
    expect(course.requests().filter(({ status }) => status !== 200)).toEqual([]);
  });

  test("an entry by DM may come as a long paste", async () => {
    const course = openCourse(standIn);
    const { id } = await course.create();
    const files = [file("message.txt", `./submit ${id} aeav ${fenced(SHORT)}`)];
    expect((await openDm(standIn, course.author).author.ask("", undefined, { files })).content).toContain(
      "17 bytes",
    );
  });

  test("one person's DMs ask Discord about their membership only so often", async () => {
    const course = openCourse(standIn);
    const { id } = await course.create();
    const { author } = openDm(standIn, course.author);
    await author.ask(`./submit ${id}`);
    const used = "update rate_windows set used = $2 where owner_id = $1 and name = 'member-checks'";
    await query(used, author.id, MEMBER_CHECKS_PER_MINUTE - 1);
    expect((await author.ask(`./submit ${id}`)).content).toContain("add the language");
    expect((await author.ask(`./submit ${id}`)).content).toContain("Try again");
    expect(standIn.requests.filter(({ path }) => path.endsWith(`/members/${author.id}`))).toHaveLength(2);
  });

  test("a manager can erase a server at once, after confirming", async () => {
    const [course, bystander] = await Promise.all([builtServer(), builtServer()]);
    const { server, host, author } = course;
    const question = await host.use("settings erase");
    expect(question.content).toContain("cannot be undone");
    const eraseId = question.rows[0].components[0].custom_id;
    expect((await author.forge(course.card, eraseId)).content).toContain("Manage Server");
    expect((await bystander.host.forge(bystander.card, eraseId)).content).toContain("Manage Server");
    expect(await storing(server)).toEqual(expect.arrayContaining(["challenges", "runs", "server_settings"]));
    expect((await host.press(question, "Erase everything")).content).toContain("Erased");
    expect(await storing(server)).toEqual(["memberships"]);
    expect((await bystander.author.use("challenge board")).content).toContain("17 bytes");
    expect(outputOf(await author.ask(RUN))).toBe("ran");
  });

  test("allowing a channel in which it cannot post brings a warning", async () => {
    const server = openServer(standIn);
    const [{ host, channel }, closed] = [server.openChannel(), server.openChannel(botLacks("SendMessages"))];
    expect((await host.use("settings allow-channel", { channel })).content).not.toContain("cannot post");
    const answer = await host.use("settings allow-channel", { channel: closed.channel });
    expect(answer.content).toContain(`I cannot post in <#${closed.channel.id}>.`);
  });

  test.each([
    ["channel", (_server, parent) => [parent, parent]],
    ["thread", (server, parent) => Array(2).fill(threadIn(server, parent))],
    ["thread's channel", (server, parent) => [threadIn(server, parent), parent]],
  ])("deleting the only allowed %s switches the bot on everywhere", async (_name, choose) => {
    const server = openServer(standIn);
    const rest = server.openChannel();
    const [allowed, deleted] = choose(server, server.openChannel());
    await allow(rest, allowed);
    expect((await rest.author.ask(RUN)).content).toContain("switched off");
    standIn.chat.deleteChannel(deleted.channel);
    await until(async () => (await listOf(server)).length === 0);
    expect(outputOf(await rest.author.ask(RUN))).toBe("ran");
  });
});

test("what happened while the bot was down is found at its next start", async () => {
  const [removing, longGone, backLate, failing] = await Promise.all(Array.from({ length: 4 }, builtServer));
  await allow(failing, failing);
  const [emptied, thinned] = [openServer(standIn), openServer(standIn)];
  const [rest, only, lost, kept] = [emptied, emptied, thinned, thinned].map((each) => each.openChannel());
  const archived = [threadIn(thinned, kept), threadIn(thinned, kept)];
  await allow(rest, only);
  await allow(kept, lost, ...archived, kept);
  for (const { server } of [longGone, backLate]) {
    server.setBotState("absent");
    await until(() => hasLeft(server));
    const earlier = "now() - make_interval(days => $2, mins => 1)";
    await query(
      `update memberships set left_at = ${earlier}, checked_at = ${earlier} where guild_id = $1`,
      server.guild.id,
      KEPT_DAYS,
    );
  }

  await tarpit.stop();
  removing.server.setBotState("absent");
  backLate.server.setBotState("member");
  failing.server.setBotState("unavailable");
  for (const { channel } of [only, lost]) standIn.chat.deleteChannel(channel);
  for (const thread of archived) thread.change({ threadState: "archived" });
  tarpit = await Tarpit.start(settings);

  await until(async () => (await listOf(emptied)).length === 0 && (await listOf(thinned)).length === 3);
  expect(outputOf(await rest.author.ask(RUN))).toBe("ran");
  expect(archived.map((thread) => thread.requests().length)).toEqual([1, 0]);
  await until(async () => (await storing(longGone.server)).length === 0);
  expect(await Promise.all([removing, backLate, failing].map(({ server }) => hasLeft(server)))).toEqual([
    true,
    false,
    false,
  ]);
  for (const { server } of [removing, backLate, failing])
    expect(await storing(server)).toEqual(expect.arrayContaining(["challenges", "runs", "server_settings"]));
  expect(await listOf(failing.server)).toEqual([failing.channel.id]);
});
