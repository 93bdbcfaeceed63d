import getPort from "get-port";
import { expect, test } from "vitest";
import { judgeDisk, judgeMemory } from "../../src/cli/doctor/machine-checks.js";
import { neededMemoryBytes } from "../../src/settings/machine.js";
import { settingsFor, startStandIn } from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { dataFolder } from "../support/scratch.js";
import { runTarpit, Tarpit } from "../support/tarpit.js";

const CHECKS = ["Token", "Intent", "Install", "Commands", "Help", "Database", "Redis", "Disk", "Memory"];
const WITH_BOT = { 0: { oauth2_install_params: { scopes: ["bot"], permissions: "274878024704" } } };

const { url } = await startPostgres();
/** A port on which this test has made sure that nothing listens. */
const closedPort = () => getPort({ host: "127.0.0.1" });

/** Returns the exit code, and each check's line as "status: text". */
async function doctor(settings) {
  const [exitCode, output] = await runTarpit(settings, "doctor");
  const lines = output.trimEnd().split("\n");
  const fields = lines.map((line) => /^(\w+) +(\w+) +(.+)$/.exec(line).slice(1));
  expect(fields.map(([, name]) => name)).toEqual(CHECKS);
  expect(output).not.toContain("secret");
  return {
    exitCode,
    ...Object.fromEntries(fields.map(([status, name, text]) => [name, `${status}: ${text}`])),
  };
}

const like = (patterns) =>
  Object.fromEntries(
    Object.entries(patterns).map(([name, pattern]) => [name, expect.stringMatching(pattern)]),
  );

test("a new application is told what to change, and nothing is changed for it", async () => {
  const standIn = await startStandIn({ allowsMessageContent: false });
  expect(await doctor(settingsFor(standIn, { DATABASE_URL: url }))).toMatchObject({
    exitCode: 1,
    ...like({
      Token: /^ok: .*for Tarpit/,
      Intent: /^warn: .*Bot page/,
      Install: /^fail: .*add the scope bot/,
      Commands: /^warn: None are registered/,
      Help: /^warn: .*TARPIT_PRIVACY_URL.*TARPIT_CONTACT/,
      Database: /^ok: .*creates its tables/,
      Disk: /^skip: .*TARPIT_DATABASE_DISK/,
    }),
  });
  expect(new Set(standIn.requests.map(({ method }) => method))).toEqual(new Set(["GET"]));
  expect(await query(url, "select from pg_tables where schemaname = 'public'")).toEqual([]);
});

test("beside a bot that is set up well, every check passes", async () => {
  const standIn = await startStandIn({ application: { integration_types_config: WITH_BOT } });
  const settings = settingsFor(standIn, { TARPIT_PRIVACY_URL: "https://example.org", TARPIT_CONTACT: "me" });
  const tarpit = await Tarpit.start(settings);
  expect(tarpit.output).toMatch(/^Logged in/);
  expect(await doctor(settings)).toEqual({
    exitCode: 0,
    ...like(Object.fromEntries(CHECKS.map((name) => [name, /^ok: /]))),
  });

  standIn.interactions.register(standIn.interactions.commands.filter(({ name }) => name !== "debug"));
  expect((await doctor(settings)).Commands).toMatch(/^warn: These are out of date: debug\./);
  await tarpit.stop();
});

test("each failure gets its own line, and no secret is shown", async () => {
  const settings = settingsFor(await startStandIn(), {
    DISCORD_TOKEN: "wrong-secret",
    DATABASE_URL: `postgres://u:secret@127.0.0.1:${await closedPort()}/d`,
    REDIS_URL: `redis://:secret@127.0.0.1:${await closedPort()}`,
    TARPIT_DATABASE_DISK: "missing",
  });
  expect(await doctor(settings)).toMatchObject({
    exitCode: 1,
    ...like({
      Token: /^fail: .*reset the token/,
      Intent: /^skip: /,
      Database: /^fail: .*ECONNREFUSED.*DATABASE_URL/,
      Redis: /^fail: .*ECONNREFUSED.*REDIS_URL/,
      Disk: /^fail: .*TARPIT_DATABASE_DISK/,
    }),
  });
});

test("it tells of a day's logins that are used up, and of a database from a newer release", async () => {
  const newer = await startPostgres();
  await query(newer.url, "create table kysely_migration as select '9999-future' as name");
  const standIn = await startStandIn({ logins: { remaining: 0 } });
  expect(await doctor(settingsFor(standIn, { DATABASE_URL: newer.url }))).toMatchObject(
    like({ Token: /^fail: 0 of today's 1000 logins.*wait until/, Database: /^fail: .*newer Tarpit/ }),
  );
});

test("without a token, it checks the rest", async () => {
  expect(await doctor({ TARPIT_DATA_DIR: dataFolder() })).toMatchObject({
    exitCode: 0,
    ...like({ Token: /^warn: .*playground/, Database: /^ok: /, Disk: /^ok: / }),
  });
});

test("the disk and the memory are judged at their limits", () => {
  const MIB = 2 ** 20;
  const disks = [96 * MIB - 1, 96 * MIB, 396 * MIB - 1, 396 * MIB].map(
    (bytes) => judgeDisk(bytes, "/data").status,
  );
  expect(disks).toEqual(["fail", "warn", "warn", "ok"]);
  expect(judgeMemory(neededMemoryBytes(2), 2).status).toBe("ok");
  expect(judgeMemory(neededMemoryBytes(2) - 1, 2)).toEqual({
    status: "warn",
    text: expect.stringContaining("TARPIT_WORKERS"),
  });
});
