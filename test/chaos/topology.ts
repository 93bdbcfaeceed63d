import { Redis } from "ioredis";
import pg from "pg";
import { DOUBLE } from "../support/challenges.js";
import { openServer, startStandIn } from "../support/discord.js";
import { asFile } from "../support/golf.js";
import { startPostgres } from "../support/postgres.js";
import { startRedis } from "../support/redis.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const SHARD_COUNT = 2;
const WORKER_COUNT = 3;
/** Discord allows this many requests a second to all of a bot's processes together. */
const GLOBAL_LIMIT = 50;
const NO_LIMIT = "1_000_000";

/** One `tarpit bot` or `tarpit worker`, with a restart policy like a container's. */
class Service {
  /** This lists every process that the service has started, oldest first. */
  lives = [];
  isUp = false;

  constructor(role, settings) {
    Object.assign(this, { role, settings });
  }

  get tarpit() {
    return this.lives.at(-1);
  }

  async start() {
    await until(async () => {
      if (!this.tarpit?.isRunning) this.lives.push(new Tarpit(this.settings, { args: [this.role] }));
      return this.tarpit.output.includes("Press Ctrl+C");
    });
    this.isUp = true;
  }

  async stop(signal) {
    this.isUp = false;
    await this.tarpit.signalGroup(signal);
  }
}

/** Starts the layout of docker-compose.yml as plain processes: two bot shards, three workers, Redis and PostgreSQL. */
export async function startTopology({ usesRedis }) {
  const standIn = await startStandIn({ shardCount: SHARD_COUNT });
  const postgres = await startPostgres();
  const pool = new pg.Pool({ connectionString: postgres.url, max: 2 }).on("error", () => {});
  const queueTraffic = [];
  const redis = usesRedis ? await startWatchedRedis(queueTraffic) : undefined;
  const settings = {
    DATABASE_URL: postgres.url,
    REDIS_URL: redis?.url,
    TARPIT_LOG_LEVEL: "debug",
    TARPIT_MONITOR_PORT: "0",
    TARPIT_USER_RUNS_PER_MINUTE: NO_LIMIT,
    TARPIT_SERVER_RUNS_PER_MINUTE: NO_LIMIT,
  };
  const login = { DISCORD_TOKEN: standIn.token, DISCORD_API_URL: standIn.apiUrl };
  const shards = Array.from({ length: SHARD_COUNT }, (_, id) => ({
    server: openServer(standIn, { shard: [id, SHARD_COUNT] }),
    bot: new Service("bot", {
      ...settings,
      ...login,
      TARPIT_REQUESTS_PER_SECOND: String(GLOBAL_LIMIT / SHARD_COUNT),
      TARPIT_SHARDS: String(id),
      TARPIT_SHARD_COUNT: String(SHARD_COUNT),
    }),
  }));
  const workers = Array.from({ length: WORKER_COUNT }, () => new Service("worker", settings));
  const services = [...shards.map(({ bot }) => bot), ...workers];
  await Promise.all(services.map((service) => service.start()));
  await until(() => standIn.interactions.commands.length > 0);
  for (const shard of shards) shard.entryForm = await openChallenge(shard.server);

  /** Waits for the database if it is down. */
  const query = async (text, values) => (await until(() => pool.query(text, values).catch(() => false))).rows;
  if (!usesRedis) await watchPostgresQueues(query);
  return {
    standIn,
    postgres,
    redis,
    /** The faults keep this up to date, so that users know when a command may have gone unheard. */
    gateway: { isLost: false, lossCount: 0 },
    shards,
    workers,
    services,
    query,
    logs: () => services.flatMap(({ lives }) => lives.map(({ output }) => output)).join("\n"),
    /** Returns all that was written to the queues. The writes are watched, since a finished job leaves no trace. */
    queueTraffic: async () =>
      (usesRedis ? queueTraffic : (await query("select row from seen.rows")).map(({ row }) => row)).join(
        "\n",
      ),
    async stop() {
      await Promise.all(services.map((service) => service.stop("SIGTERM")));
      await Promise.all([pool.end(), redis?.stop()]);
      await postgres.stop();
    },
  };
}

/** Opens a challenge in a channel of its own, and returns the form for entering it. */
async function openChallenge(server) {
  const { host, messages } = server.openChannel();
  await host.use("challenge create", { file: asFile(DOUBLE) });
  return host.press(await until(() => messages().find(({ interaction }) => !interaction)), "Submit");
}

async function startWatchedRedis(traffic) {
  let server = { port: undefined };
  let clients = [];
  const redis = {
    async start() {
      server = await startRedis(server.port);
      const client = new Redis(server.url).on("error", () => {});
      clients = [client, (await client.monitor()).on("error", () => {})];
      // What a script does follows from its arguments, and is ten times as much text.
      clients[1].on("monitor", (_time, args, source) => source !== "lua" && traffic.push(args.join(" ")));
    },
    async stop() {
      for (const client of clients) client.disconnect();
      await server.stop();
    },
    flush: () => clients[0].flushall(),
  };
  await redis.start();
  return { ...redis, url: server.url };
}

async function watchPostgresQueues(query) {
  await query(`
    create schema seen;
    create table seen.rows (row text);
    create function seen.keep() returns trigger language plpgsql as
      'begin insert into seen.rows values (to_json(new)); return null; end'`);
  for (const { tablename } of await query("select tablename from pg_tables where schemaname = 'bullmq'")) {
    await query(`create trigger keep after insert or update on bullmq.${tablename}
      for each row execute function seen.keep()`);
  }
}
