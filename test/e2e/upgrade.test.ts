import { readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { expect, test } from "vitest";
import { migrateOn } from "../../src/db/migrate.js";
import { labelsOf, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { scratchFolder } from "../support/scratch.js";
import { runTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

/** The rows and messages that release 0.1.0 left after five runs, the last of them while Discord was failing. */
const { tables, messages } = JSON.parse(readFileSync("test/fixtures/release-0.1.0.json", "utf8"));
const COLUMNS = `
  select table_name, column_name, data_type from information_schema.columns
  where table_schema = 'public' order by 1, 2`;
const postgres = await startPostgres();

async function releasedDatabase() {
  const url = await postgres.newDatabase();
  const client = new pg.Client(url);
  await client.connect();
  await migrateOn(client, 1);
  for (const [table, rows] of Object.entries(tables)) {
    await client.query(`insert into ${table} select * from json_populate_recordset(null::${table}, $1)`, [
      JSON.stringify(rows),
    ]);
  }
  // As if the upgrade came a minute later, whenever the test runs.
  await client.query(`
    update runs set changed_at = now() - interval '1 minute';
    update runs set expires_at = now() + interval '59 minutes' where state = 'waiting';
    update replies set created_at = now() - interval '1 minute', dispatched_at = now() - interval '1 minute'`);
  await client.end();
  return url;
}

async function throughBackup(url) {
  const [file, target] = [join(scratchFolder(), "old.backup"), await postgres.newDatabase()];
  expect(await runTarpit({ DATABASE_URL: url }, "backup", file)).toEqual([0, expect.any(String)]);
  expect(await query(url, "select name from kysely_migration")).toEqual([{ name: "0001-runs" }]);
  expect(await runTarpit({ DATABASE_URL: target }, "restore", file)).toEqual([0, expect.any(String)]);
  // The old release could start on it too, which is how an upgrade is undone.
  expect(await query(target, "select name from kysely_migration")).toEqual([{ name: "0001-runs" }]);
  expect(await query(target, COLUMNS)).toEqual(await query(url, COLUMNS));
  return target;
}

test.each([
  ["in place", (url) => url],
  ["from a backup", throughBackup],
])("the released database upgrades %s, and its conversations carry on", async (_name, carryOver) => {
  const standIn = await startStandIn();
  const place = openChannel(standIn, { id: messages[0].channelId });
  for (const message of messages) standIn.chat.keep(message);
  const author = place.join({ user: messages[0].author });
  const showing = (output) => messages.find((message) => outputOf(message) === output);
  const saying = (text) => until(() => place.messages().find(({ content }) => content.includes(text)));
  const DATABASE_URL = await carryOver(await releasedDatabase());
  const tarpit = await Tarpit.start(settingsFor(standIn, { DATABASE_URL }));

  const owed = await place.answerTo(messages.at(-1));
  expect([outputOf(owed), owed.content]).toEqual(["owed", expect.stringContaining("runtime error")]);

  expect(outputOf(await author.ask("8", showing("b?")))).toBe("42");
  await place.when(showing("b?"), (prompt) => labelsOf(prompt).length === 0);

  await author.press(showing("stop me"), "Stop");
  await saying("**Stopped.**");
  await author.press(showing("end me"), "End input");
  const states = () => query(DATABASE_URL, "select distinct state from runs");
  await expect.poll(states, { timeout: 60_000 }).toEqual([{ state: "finished" }]);

  expect((await author.ask("more", showing("finished before"))).content).toContain("That run has finished");
  expect(place.messages().filter((message) => outputOf(message) === "finished before")).toHaveLength(1);
  await tarpit.stop();
});
