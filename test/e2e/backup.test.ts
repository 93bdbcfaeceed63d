import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import pg from "pg";
import { beforeAll, describe, expect, test } from "vitest";
import { backUp } from "../../src/cli/backup/back-up.js";
import { listDataTables } from "../../src/cli/backup/catalogue.js";
import { checkBackup, loadTables } from "../../src/cli/backup/restore.js";
import { migrateOn } from "../../src/db/migrate.js";
import { openChannel, outputOf, SUBTRACTION, settingsFor, startStandIn } from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { scratchFolder } from "../support/scratch.js";
import { runTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const postgres = await startPostgres();
const newPath = () => join(scratchFolder(), "tarpit.backup");
const sentence = (pattern) => [2, expect.stringMatching(new RegExp(`^[^\\n]*${pattern}[^\\n]*\\n$`))];

async function withClient(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  return use(client).finally(() => client.end());
}

const contentsOf = (url) =>
  withClient(url, async (client) => {
    const contents = {};
    for (const { table } of await listDataTables(client))
      contents[table] = (await client.query(`select t::text from "${table}" t order by 1`)).rows;
    return contents;
  });

async function migratedDatabase(statements = "") {
  const url = await postgres.newDatabase();
  await withClient(url, (client) => migrateOn(client).then(() => client.query(statements)));
  return url;
}

test("a running bot moves from the embedded database to an external one and back, and its prompt works", async () => {
  const standIn = await startStandIn();
  const { author, when } = openChannel(standIn);
  const embedded = settingsFor(standIn);
  const first = await Tarpit.start(embedded);
  const echoPrompt = await author.run("aeav", "out _input_");
  const firstPrompt = await author.run("aeav", SUBTRACTION);
  const secondPrompt = await author.ask("50", firstPrompt);
  await when(firstPrompt, ({ rows }) => rows.length === 0);
  await author.submit(await author.press(await author.run("aeav", "out 7"), "Save"), { name: "seven" });
  const [outward, homeward] = [newPath(), newPath()];
  expect(await runTarpit(embedded, "backup", outward)).toEqual([0, `Backed up to ${outward}.\n`]);
  expect(statSync(outward).mode & 0o777).toBe(0o600);
  expect(outputOf(await author.run("lain", "still serving"))).toBe("still serving");
  await first.stop();

  const external = settingsFor(standIn, { DATABASE_URL: await postgres.newDatabase() });
  expect(await runTarpit(external, "restore", outward)).toEqual([0, expect.stringMatching(/^Restored/)]);
  await runTarpit(external, "backup", homeward);
  const second = await Tarpit.start(external);
  expect(outputOf(await author.ask("8", secondPrompt))).toBe("42");
  await second.stop();

  const newFolder = settingsFor(standIn, { TARPIT_DATA_DIR: scratchFolder() });
  expect(await runTarpit(newFolder, "restore", homeward)).toEqual([0, expect.stringMatching(/^Restored/)]);
  const third = await Tarpit.start(newFolder);
  expect(outputOf(await author.ask("home again", echoPrompt))).toBe("home again");
  expect(outputOf(await author.ask("./play seven"))).toBe("7");
  await third.stop();
});

describe("tables that no release has yet", () => {
  const SCHEMA = `
    create table "a child" (id serial primary key, parent_id bigint, bytes bytea, "order" text, ratio float8);
    create table z_parent (
      id bigint generated always as identity primary key,
      favourite_id integer references "a child",
      twice bigint generated always as (2 * id) stored
    );
    alter table "a child" add foreign key (parent_id) references z_parent on delete cascade;`;
  const ADD_FAMILY = `
    with parent as (insert into z_parent default values returning id)
    insert into "a child" (parent_id, bytes, "order", ratio)
    select id, '\\x00ff0a5c2e0a', repeat(E'é\\u2028😀\\n\\\\.\\n', 20000), random() from parent returning id, parent_id`;

  async function copyOf(path) {
    const url = await migratedDatabase(SCHEMA);
    const { sequences } = await checkBackup(path);
    await withClient(url, (client) => loadTables(client, path, sequences));
    return url;
  }

  test("come back exactly, with keys in a circle and their sequences", async () => {
    const url = await migratedDatabase(`${SCHEMA} ${ADD_FAMILY}; update z_parent set favourite_id = 1`);
    const path = newPath();
    await withClient(url, (client) => backUp(client, path));
    const copy = await copyOf(path);
    expect(await contentsOf(copy)).toEqual(await contentsOf(url));
    expect(await query(copy, ADD_FAMILY)).toEqual([{ id: 2, parent_id: "2" }]);
    await expect(query(copy, "update z_parent set favourite_id = 9")).rejects.toThrow(/foreign key/);

    const told = await runTarpit({ DATABASE_URL: await postgres.newDatabase() }, "restore", path);
    expect(told).toEqual([0, expect.stringContaining("left out: a child, z_parent.")]);
  });

  test("are all read as of one moment", async () => {
    const url = await migratedDatabase(`${SCHEMA} ${ADD_FAMILY}`);
    const [path, before] = [newPath(), await contentsOf(url)];
    await withClient(url, async (writer) => {
      // The lock holds the backup between the children and their parents.
      await writer.query("begin; lock z_parent");
      const backingUp = withClient(url, (client) => backUp(client, path));
      await until(async () => (await query(url, "select from pg_locks where not granted")).length > 0);
      await writer.query(`delete from z_parent; ${ADD_FAMILY}; commit`);
      await backingUp;
    });
    expect(await contentsOf(await copyOf(path))).toEqual(before);
  });
});

describe("refusals change nothing", () => {
  const good = newPath();
  let source = "";
  beforeAll(async () => {
    source = await migratedDatabase("insert into memberships values ('1', '2')");
    await withClient(source, (client) => backUp(client, good));
  });

  function spoilt(spoil) {
    const path = newPath();
    writeFileSync(path, spoil(readFileSync(good)));
    return path;
  }
  const rewritten = (from, to) => (bytes) => gzipSync(String(gunzipSync(bytes)).replace(from, to));

  test.each([
    ["half a file", (bytes) => bytes.subarray(0, bytes.length / 2), "is cut short or damaged"],
    ["a file without its last byte", (bytes) => bytes.subarray(0, -1), "is cut short or damaged"],
    ["an empty file", () => "", "is cut short or damaged"],
    ["a wrong checksum", (bytes) => bytes.with(-5, bytes.at(-5) ^ 1), "damaged"],
    ["a file without its end mark", rewritten('{"end":true}\n', ""), "is cut short or damaged"],
    ["an SQL dump", () => "create table runs ();\n", "is not a Tarpit backup"],
    ["an unpacked backup", (bytes) => gunzipSync(bytes), "was unpacked"],
    ["some other gzip file", () => gzipSync("{}\n"), "is not a Tarpit backup"],
    ["a later format", rewritten('"version":1', '"version":2'), "newer Tarpit"],
    ["later tables", rewritten('],"sequences"', ',"9999-later"],"sequences"'), "newer Tarpit"],
  ])("%s", async (_name, spoil, reason) => {
    const dataDir = join(scratchFolder(), "data");
    expect(await runTarpit({ TARPIT_DATA_DIR: dataDir }, "restore", spoilt(spoil))).toEqual(sentence(reason));
    expect(existsSync(dataDir)).toBe(false);
  });

  test("a row that the database rejects, after which a good file still restores", async () => {
    const DATABASE_URL = await postgres.newDatabase();
    const path = spoilt(rewritten('"1\\t2', '"1'));
    expect(await runTarpit({ DATABASE_URL }, "restore", path)).toEqual(sentence("database is unchanged"));
    expect(await runTarpit({ DATABASE_URL }, "restore", good)).toEqual([0, expect.any(String)]);
    const [copy, original] = [await contentsOf(DATABASE_URL), await contentsOf(source)];
    expect(copy).toEqual({ ...original, installation: expect.not.arrayContaining(original.installation) });
  });

  test.each([
    ["backup", "-"],
    ["restore", "-"],
    ["restore", "/dev/stdin"],
    ["restore", "."],
  ])("%s %s", async (...args) => {
    expect(await runTarpit({ DATABASE_URL: source }, ...args)).toEqual(sentence("must be a regular file"));
  });

  test("a target that is not empty", async () => {
    const DATABASE_URL = await migratedDatabase("insert into memberships values ('3', '4')");
    const before = await contentsOf(DATABASE_URL);
    expect(await runTarpit({ DATABASE_URL }, "restore", good)).toEqual(sentence("is not empty"));
    expect(await contentsOf(DATABASE_URL)).toEqual(before);
  });

  test("a backup over a file, into no folder, or of no database, and a restore of no file", async () => {
    const [before, path] = [readFileSync(good), newPath()];
    const refusals = await Promise.all([
      runTarpit({ DATABASE_URL: source }, "backup", good),
      runTarpit({ DATABASE_URL: source }, "backup", join(path, "inside")),
      runTarpit({ DATABASE_URL: await postgres.newDatabase() }, "backup", path),
      runTarpit({ TARPIT_DATA_DIR: dirname(path) }, "backup", path),
      runTarpit({ DATABASE_URL: source }, "restore", path),
    ]);
    expect(refusals).toEqual(
      ["already exists", "ENOENT", "no Tarpit tables", "There is no database", "Cannot read"].map(sentence),
    );
    expect([readFileSync(good), readdirSync(dirname(path))]).toEqual([before, []]);
  });
});
