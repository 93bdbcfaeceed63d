// Each fixture holds the rows and chat messages that a release left behind. docs/testing.md says how to add one.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { createPostgresBackend, Queue, runMigrations } from "bullmq";
import { ChannelType } from "discord-api-types/v10";
import pg from "pg";
import { afterEach, expect, test } from "vitest";
import { migrateOn } from "../../src/db/migrate.js";
import { SHORT } from "../support/challenges.js";
import { labelsOf, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { enter, rowsOf } from "../support/golf.js";
import { query, startPostgres } from "../support/postgres.js";
import { scratchFolder } from "../support/scratch.js";
import { runTarpit, stopEveryTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const readFixture = (version) => JSON.parse(readFileSync(`test/fixtures/release-${version}.json`, "utf8"));

/** Release 0.1.0 took five runs, the last of them while Discord was failing. */
const FIRST = { ...readFixture("0.1.0"), migrationCount: 1 };
/**
 * Release 0.2.0 was stopped with two runs waiting, one computing, one not begun and one whose answer was owed. Its
 * challenge had a ranked entry and a half-judged one. One debugger had checkpoints, and another had a move to make.
 */
const SECOND = { ...readFixture("0.2.0"), migrationCount: 5 };
/** Release 0.2.0 wrote this file itself, from the same database. */
const SECOND_BACKUP = resolve("test/fixtures/release-0.2.0.backup");
/** Release 0.4.0 was stopped with a run that had taken one input of two, a Befunge debugger and a challenge. */
const FOURTH = { ...readFixture("0.4.0"), migrationCount: 9 };
const FOURTH_BACKUP = resolve("test/fixtures/release-0.4.0.backup");
/** Release 0.5.0 was stopped with two waiting runs, one of them a picture, and a closed and an open challenge. */
const FIFTH = { ...readFixture("0.5.0"), migrationCount: 13 };
const FIFTH_BACKUP = resolve("test/fixtures/release-0.5.0.backup");

const COLUMNS = `
  select table_name, column_name, data_type from information_schema.columns
  where table_schema = 'public' order by 1, 2`;
const postgres = await startPostgres();

afterEach(stopEveryTarpit);

async function databaseOf({ migrationCount, tables, jobs }) {
  const url = await postgres.newDatabase();
  const client = new pg.Client(url);
  await client.connect();
  await migrateOn(client, migrationCount);
  for (const [table, rows] of Object.entries(tables)) {
    await client.query(`delete from ${table}`);
    await client.query(`insert into ${table} select * from json_populate_recordset(null::${table}, $1)`, [
      JSON.stringify(rows),
    ]);
  }
  await client.end();
  if (jobs !== undefined) await queueJobs(url, jobs);
  return url;
}

/** Goes to BullMQ directly, so that the jobs keep the queue names, ids and shapes that the release gave them. */
async function queueJobs(url, jobs) {
  const pool = new pg.Pool({ connectionString: url, options: "-c search_path=bullmq" });
  const client = await pool.connect();
  await runMigrations(client).finally(() => client.release());
  for (const { queue: name, id, data } of jobs) {
    const queue = new Queue(name, { connection: pool }, createPostgresBackend);
    await queue.add(name, data, { jobId: id, removeOnComplete: true, removeOnFail: true });
    await queue.close();
  }
  await pool.end();
}

async function restored(file) {
  const url = await postgres.newDatabase();
  expect(await runTarpit({ DATABASE_URL: url }, "restore", file)).toEqual([0, expect.any(String)]);
  return url;
}

async function throughBackup(url) {
  const file = join(scratchFolder(), "old.backup");
  expect(await runTarpit({ DATABASE_URL: url }, "backup", file)).toEqual([0, expect.any(String)]);
  expect(await query(url, "select name from kysely_migration")).toEqual([{ name: "0001-runs" }]);
  const target = await restored(file);
  // The old release could start on it too, which is how an upgrade is undone.
  expect(await query(target, "select name from kysely_migration")).toEqual([{ name: "0001-runs" }]);
  expect(await query(target, COLUMNS)).toEqual(await query(url, COLUMNS));
  return target;
}

/** Moves every stored time by the same amount, so that on any date the upgrade comes a minute after the last run. */
async function moveToPresent(url) {
  const [{ shift }] = await query(
    url,
    "select (now() - interval '1 minute' - max(changed_at))::text as shift from runs",
  );
  const updates = (await query(url, COLUMNS))
    .filter(({ data_type: type }) => type === "timestamp with time zone")
    .map(({ table_name: table, column_name: time }) => `update ${table} set ${time} = ${time} + '${shift}'`);
  await query(url, updates.join(";"));
}

/** Starts today's Tarpit on a release's database, with the release's messages in the stand-in. */
async function upgrade(url, { messages, tables }) {
  const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
  const [{ guild_id: guildId }] = tables.runs;
  if (!standIn.chat.guilds.all.has(guildId)) standIn.chat.guilds.add({ id: guildId });
  const place = openChannel(standIn, { id: messages[0].channelId, guildId });
  for (const message of messages) {
    if (!standIn.chat.channels.has(message.channelId))
      standIn.chat.addChannel({ id: message.channelId, type: ChannelType.DM, recipient: message.author });
    standIn.chat.keep(message);
  }
  await moveToPresent(url);
  return {
    place,
    tarpit: await Tarpit.start(settingsFor(standIn, { DATABASE_URL: url })),
    /** Finds the first of the release's messages that has this text. */
    old: (text) => messages.find(({ content }) => content.includes(text)),
    /** Finds the release's answer that has this output. */
    showing: (output) => messages.find((message) => outputOf(message) === output),
    /** Waits for a message that has this text, in any channel. */
    saying: (text) =>
      until(() => [...standIn.chat.messages.values()].find(({ content }) => content.includes(text))),
  };
}

test.each([
  ["in place", () => databaseOf(FIRST)],
  ["from a backup", async () => throughBackup(await databaseOf(FIRST))],
])("the database of 0.1.0 upgrades %s, and its conversations carry on", async (_name, carryOver) => {
  const url = await carryOver();
  const { place, showing, saying } = await upgrade(url, FIRST);
  const author = place.join({ user: FIRST.messages[0].author });

  const owed = await place.answerTo(FIRST.messages.at(-1));
  expect([outputOf(owed), owed.content]).toEqual(["owed", expect.stringContaining("runtime error")]);

  expect(outputOf(await author.ask("8", showing("b?")))).toBe("42");
  await place.when(showing("b?"), (prompt) => labelsOf(prompt).length === 0);

  await author.press(showing("stop me"), "Stop");
  await saying("**Stopped.**");
  await author.press(showing("end me"), "End input");
  const states = () => query(url, "select distinct state from runs");
  await expect.poll(states, { timeout: 60_000 }).toEqual([{ state: "finished" }]);

  expect((await author.ask("more", showing("finished before"))).content).toContain("That run has finished");
  expect(place.messages().filter((message) => outputOf(message) === "finished before")).toHaveLength(1);
});

test.each([
  ["in place, with its jobs in the queues", () => databaseOf(SECOND)],
  ["from its own backup", () => restored(SECOND_BACKUP)],
])(
  "the database of 0.2.0 upgrades %s, and its runs, challenge and debuggers carry on",
  async (_name, carryOver) => {
    const url = await carryOver();
    const upgraded = await upgrade(url, SECOND);
    const [one, two] = ['out "stop me"', 'out "owed"'].map((source) =>
      upgraded.place.join({ user: upgraded.old(source).author }),
    );
    await expectRunsToCarryOn(upgraded, one);
    await expectChallengeToCarryOn(upgraded, url, [one, two]);
    await expectDebuggersToCarryOn(upgraded, one);

    await until(async () => (await query(url, "select from bullmq.job")).length === 0);
    expect(upgraded.tarpit.output).not.toContain("job failed");
  },
);

test.each([
  ["in place", () => databaseOf(FOURTH)],
  ["from its own backup", () => restored(FOURTH_BACKUP)],
])("the database of 0.4.0 upgrades %s, and its old buttons, input and ids work", async (_name, carryOver) => {
  const { place, old, showing } = await upgrade(await carryOver(), FOURTH);
  const author = place.join({ user: old("./debug").author });
  const prompting = (output, after) =>
    until(() =>
      place
        .messages()
        .find((each) => each.id > after.id && outputOf(each) === output && labelsOf(each).includes("Input")),
    );

  const sum = await author.ask("2", showing("b?"));
  expect(outputOf(sum)).toBe("3");
  await author.press(sum, "Undo");
  expect(outputOf(await author.ask("5", await prompting("b?", sum)))).toBe("6");

  expect(outputOf(await author.press(showing("-87 -61 "), "Run again"))).toBe("-87 -61 ");
  const debugging = old("**Debugging");
  await author.submit(await author.press(debugging, "Go to step"), { text: "3" });
  const moved = await place.when(debugging, ({ content }) => content.includes("step 3"));
  expect(stripVTControlCharacters(moved.content)).toContain("▼ is on < in column 3");

  const verdict = await enter(place.person("Newcomer"), old("⛳ Double"), "~2*", { language: "golfscript" });
  expect(verdict.content).toContain("**Passed.** 3 bytes");
});

test.each([
  ["in place", () => databaseOf(FIFTH)],
  ["from its own backup", () => restored(FIFTH_BACKUP)],
])("the database of 0.5.0 upgrades %s, and keeps its standings and its waits", async (_name, carryOver) => {
  const { place, old, showing } = await upgrade(await carryOver(), FIFTH);
  const [author, painter] = [old("/run aeav"), old("./run piet")].map(({ author: user }) =>
    place.join({ user }),
  );

  const standings = await author.use("challenge standings");
  expect(standings.content).toContain(`<@${author.id}> · **1,176** · 2 challenges`);
  expect(standings.content).toContain(`<@${painter.id}> · **1,000** · 1 challenge`);
  expect((await author.press(old("the results"), "Solutions")).content).toContain("~2*");
  expect((await enter(painter, old("⛳ Twice"), SHORT)).content).toContain("**Passed.** 17 bytes");

  expect(outputOf(await author.ask("2", showing("b?")))).toBe("3");
  expect(outputOf(await painter.ask("hi", old("-# Piet")))).toBe("hi");
});

async function expectRunsToCarryOn({ place, old, showing }, author) {
  const answerTo = (source) => place.answerTo(old(source));
  expect(outputOf(await answerTo('out "owed"'))).toBe("owed");
  expect(outputOf(await answerTo('out "queued"'))).toBe("queued");
  const computed = await place.when(old("**Running…**"), (live) => labelsOf(live).includes("Run again"));
  expect(outputOf(computed)).toBe("begun 140000000");

  expect(outputOf(await author.ask("8", showing("b?")))).toBe("42");
  await place.when(showing("b?"), (prompt) => labelsOf(prompt).length === 0);
  await author.press(showing("stop me"), "Stop");
  await until(() => place.messages().some(({ content }) => content.includes("**Stopped.**")));
  expect(outputOf(await author.press(showing("finished before"), "Run again"))).toBe("finished before");

  for (const source of ['out "owed"', 'out "queued"', 'out "begun "'])
    expect(place.answersTo(old(source)), source).toHaveLength(1);
}

async function expectChallengeToCarryOn({ place, old, saying }, url, players) {
  // The verdict on a slow entry is held back for up to two minutes, which the test does not wait for.
  const release = "update judgings set release_at = now() where state = 'held' returning id";
  const ranked = "select from challenge_bests where entry_number = 2";
  await until(async () => (await query(url, release)).length + (await query(url, ranked)).length > 0);
  expect((await saying("**Passed.** 37 bytes")).replyToId).toBe(old("loop 20000000").id);

  const [card, newcomer] = [old("⛳ Double"), place.person("Newcomer")];
  const board = async () => rowsOf(await newcomer.press(card, "Board"), [...players, newcomer]);
  expect(await board()).toEqual(["1 Player 1 21", "2 Player 2 37"]);
  expect((await enter(newcomer, card, SHORT)).content).toContain("**Passed.** 17 bytes");
  expect(await board()).toEqual(["1 Newcomer 17", "2 Player 1 21", "3 Player 2 37"]);
  await place.when(card, ({ content }) => content.includes("3 players"));
}

async function expectDebuggersToCarryOn({ place, old }, owner) {
  async function frameAt(message, step) {
    const { content } = await place.when(message, (now) => now.content.includes(`step ${step}\n`));
    return stripVTControlCharacters(content);
  }
  expect(await frameAt(old("**Debugging LAIN**"), "1")).toContain("> 1 │ second");

  const counter = old("**Debugging AEAV**");
  for (const [button, step, count] of [
    ["Back", "4,999", 2499],
    ["−100", "4,899", 2449],
    ["+10", "4,909", 2454],
    ["+100", "5,009", 2504],
  ]) {
    await owner.press(counter, button);
    expect(await frameAt(counter, step)).toContain(`i  ${count}`);
  }
}
