import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { atEndOfFile } from "../support/cleanup.js";
import { openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { readiness } from "../support/monitor.js";
import { OPENSSL, PGBOUNCER, REDIS_SERVER } from "../support/optional-tools.js";
import { startPgBouncer } from "../support/pgbouncer.js";
import { query, startPostgres } from "../support/postgres.js";
import { startRedis } from "../support/redis.js";
import { startRelay } from "../support/relay.js";
import { scratchFolder } from "../support/scratch.js";
import { runTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const postgres = await startPostgres();

async function install(settings) {
  const standIn = await startStandIn();
  const tarpit = await Tarpit.start(settingsFor(standIn, settings));
  return { tarpit, ...openChannel(standIn) };
}

/** A statement is prepared at its second use, so there are several runs. */
async function expectRunsToWork(settings) {
  const { tarpit, author } = await install(settings);
  for (const line of ["a", "b", "c"])
    expect(outputOf(await author.ask(line, await author.run("aeav", "out _input_")))).toBe(line);
  await tarpit.stop();
  expect(tarpit.output).not.toContain('"level"');
}

/** Returns what a command that must refuse to start has printed. */
async function refusalOf(settings, ...args) {
  const tarpit = new Tarpit({ TARPIT_DATA_DIR: scratchFolder(), ...settings }, { args });
  await until(() => !tarpit.isRunning || tarpit.output.includes("Press Ctrl+C"));
  expect(await tarpit.stop()).toBe(2);
  return tarpit.output;
}

async function redisUrl() {
  const redis = await startRedis();
  atEndOfFile(redis.stop);
  return redis.url;
}

// These mostly wait, so they do it together.
describe.concurrent("connections that go silent", () => {
  test("are replaced after a failover, and a run that was sent meanwhile is answered", async () => {
    const relay = await startRelay(await postgres.newDatabase());
    const { tarpit, author } = await install({ DATABASE_URL: relay.url });
    const prompt = await author.run("aeav", "out _input_");
    const processes = tarpit.processes();
    relay.forget();
    expect(outputOf(await author.ask("through", prompt))).toBe("through");
    expect(tarpit.output).toMatch(/"role":"worker".*went silent/);

    relay.cut();
    await until(async () => !(await readiness(tarpit)).ready && tarpit.output.includes("connection timeout"));
    relay.mend();
    await until(async () => (await readiness(tarpit)).ready);
    expect(outputOf(await author.run("aeav", 'out "again"'))).toBe("again");
    expect(tarpit.processes()).toEqual(processes);
    await tarpit.stop();
  });

  test.runIf(REDIS_SERVER)("are replaced for Redis too", async () => {
    const relay = await startRelay(await redisUrl());
    const { tarpit, author } = await install({
      DATABASE_URL: await postgres.newDatabase(),
      REDIS_URL: relay.url,
    });
    await author.run("aeav", "out 1");
    relay.forget();
    expect(outputOf(await author.run("aeav", 'out "through"'))).toBe("through");
    expect(tarpit.output).toMatch(/"role":"worker".*Socket timeout/);
    await tarpit.stop();
  });
});

describe.runIf(PGBOUNCER)("behind PgBouncer", () => {
  const pooled = async (settings) => startPgBouncer(await postgres.newDatabase(), settings);

  test("session mode works", async () => {
    await expectRunsToWork({ DATABASE_URL: await pooled({ pool_mode: "session", default_pool_size: 40 }) });
  });

  test.runIf(REDIS_SERVER)("transaction mode works with Redis, and so does a backup", async () => {
    const settings = {
      DATABASE_URL: await pooled({ pool_mode: "transaction" }),
      REDIS_URL: await redisUrl(),
    };
    await expectRunsToWork(settings);
    expect((await runTarpit(settings, "backup", join(scratchFolder(), "backup")))[0]).toBe(0);
  });

  test.each([
    ["the queues", { default_pool_size: 1 }, {}, "worker", /without REDIS_URL/],
    [
      "the queues, if the pooler takes turns",
      { server_round_robin: 1, min_pool_size: 2 },
      {},
      "worker",
      /REDIS_URL/,
    ],
    ["the playground", {}, {}, "bot", /the playground/],
    ["a split bot", {}, { TARPIT_SHARD_COUNT: "2", TARPIT_SHARDS: "0" }, "bot", /split over processes/],
  ])("transaction mode is refused for %s, and nothing leaks", async (_name, pooler, extra, role, cause) => {
    const url = await pooled({ pool_mode: "transaction", ...pooler });
    const login = extra.TARPIT_SHARDS ? settingsFor(await startStandIn(), { DATABASE_URL: url }) : {};
    const output = await refusalOf({ DATABASE_URL: url, ...login, ...extra }, role);
    expect(output).toMatch(
      /^DATABASE_URL leads to a connection pooler in transaction mode.*pool_mode to session.*\.\n$/,
    );
    expect(output).toMatch(cause);
    expect(await query(url, "show search_path")).toEqual([{ search_path: '"$user", public' }]);
  });
});

test.runIf(OPENSSL)("each mistake with TLS gets its fix, and the fixes work", async () => {
  const url = await postgres.newDatabase();
  const refusalWith = (parameters) => refusalOf({ DATABASE_URL: `${url}?${parameters}` }, "worker");
  expect(await refusalWith("sslmode=verify-full")).toMatch(/does not support SSL.*sslmode=disable/);

  const [certificate, key] = ["server.crt", "server.key"].map((name) => join(postgres.dir, name));
  const request =
    "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync(OPENSSL, [...request.split(" "), "-out", certificate, "-keyout", key], { stdio: "ignore" });
  const { uid, gid } = statSync(postgres.dir);
  chownSync(key, uid, gid);
  chmodSync(key, 0o600);
  await query(postgres.url, "alter system set ssl = on");
  await query(postgres.url, "select pg_reload_conf()");
  await until(() => query(`${url}?sslmode=no-verify`, "select").catch(() => false));

  expect(await refusalWith("sslmode=require")).toMatch(/self.signed.*sslrootcert=.*sslmode=no-verify/);
  expect(await refusalWith("sslmode=verify-full&sslrootcert=/no/such.crt")).toMatch(
    /^Cannot connect.*such\.crt.*\n$/,
  );
  const trusting = `sslmode=verify-full&sslrootcert=${certificate}`;
  await expectRunsToWork({ DATABASE_URL: `${url.replace("127.0.0.1", "localhost")}?${trusting}` });
  await (await Tarpit.start({ DATABASE_URL: `${url}?sslmode=no-verify` }, { args: ["worker"] })).stop();
});
