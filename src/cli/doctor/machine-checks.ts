import type pg from "pg";
import { connectOrExplain, createPool } from "../../db/connect.js";
import { freeBytesIn, MIN_FREE_BYTES } from "../../db/disk.js";
import { EmbeddedDatabase } from "../../db/embedded/embedded-database.js";
import { MIGRATION_NAMES } from "../../db/migrate.js";
import { messageOf } from "../../errors.js";
import { counted } from "../../interpreters/kit/text.js";
import { checkPooler } from "../../launch/check-pooler.js";
import type { Log } from "../../log.js";
import { openRedisBackend } from "../../queue/backend.js";
import { Resources } from "../../resources.js";
import { neededMemoryBytes, readCapacity } from "../../settings/machine.js";
import type { Settings } from "../../settings/settings.js";
import { type Check, type Finding, fail, ok, skip, warn } from "./finding.js";

const MIB = 2 ** 20;
/** A busy bot's data folder can grow by this much. */
const GROWTH_BYTES = 300 * MIB;

export function machineChecks(settings: Settings, log: Log): Record<string, Check> {
  return {
    Database: () => checkDatabase(settings, log),
    Redis: () => checkRedis(settings, log),
    Disk: async () => checkDisk(settings),
    Memory: async () => judgeMemory(readCapacity().memoryBytes, settings.workerCount),
  };
}

async function checkDatabase(settings: Settings, log: Log): Promise<Finding> {
  const { databaseUrl, dataDir } = settings;
  const resources = new Resources();
  try {
    const pool = createPool(
      databaseUrl ?? (await resources.add(new EmbeddedDatabase(dataDir, log)).open()),
      log,
    );
    resources.add({ close: () => pool.end() });
    const client = await connectOrExplain(pool);
    resources.add({ close: async () => client.release() });
    await checkPooler(settings, log);
    return await checkTables(client, databaseUrl === undefined ? `in ${dataDir}` : "at DATABASE_URL");
  } finally {
    await resources.closeAll(() => {});
  }
}

interface ServerFacts {
  readonly version: string;
  readonly isStandby: boolean;
  readonly mayCreate: boolean | null;
  readonly hasMigrated: boolean;
}

/** Looks at what a start would need, and changes nothing. */
async function checkTables(client: pg.PoolClient, place: string): Promise<Finding> {
  const { rows } = await client.query<ServerFacts>(
    `select split_part(current_setting('server_version'), ' ', 1) as version,
      current_setting('transaction_read_only')::boolean as "isStandby",
      has_schema_privilege(current_schema(), 'create') as "mayCreate",
      to_regclass('kysely_migration') is not null as "hasMigrated"`,
  );
  const [{ version, isStandby, mayCreate, hasMigrated }] = rows as [ServerFacts];
  if (isStandby) return fail("The database is read-only, so point DATABASE_URL at the primary server.");
  if (!mayCreate)
    return fail("Its user may not create tables, so point DATABASE_URL at a database that the user owns.");
  const applied = hasMigrated
    ? (await client.query<{ name: string }>("select name from kysely_migration")).rows
    : [];
  if (applied.some(({ name }) => !MIGRATION_NAMES.includes(name)))
    return fail("The database was last used by a newer Tarpit, so upgrade this one.");
  const tables =
    applied.length === MIGRATION_NAMES.length
      ? "Its tables are up to date."
      : `The next start ${applied.length === 0 ? "creates" : "upgrades"} its tables.`;
  return ok(`PostgreSQL ${version} answers ${place}. ${tables}`);
}

async function checkRedis({ redisUrl }: Settings, log: Log): Promise<Finding> {
  if (redisUrl === undefined) return ok("It is not needed. Without REDIS_URL, the queues are in PostgreSQL.");
  await (await openRedisBackend(redisUrl, "doctor", log)).close();
  return ok("Redis answers at REDIS_URL.");
}

function checkDisk({ databaseDisk, databaseUrl, dataDir }: Settings): Finding {
  const folder = databaseDisk ?? (databaseUrl === undefined ? dataDir : undefined);
  if (folder === undefined)
    return skip(
      "The database is elsewhere. If its disk is on this machine, name a folder there in TARPIT_DATABASE_DISK.",
    );
  try {
    return judgeDisk(freeBytesIn(folder), folder);
  } catch (error) {
    const setting = databaseDisk === undefined ? "TARPIT_DATA_DIR" : "TARPIT_DATABASE_DISK";
    return fail(`Cannot measure the disk (${messageOf(error)}), so check ${setting}.`);
  }
}

export function judgeDisk(freeBytes: number, folder: string): Finding {
  const free = `${inMib(freeBytes)} are free in ${folder}.`;
  const wantedBytes = MIN_FREE_BYTES + GROWTH_BYTES;
  if (freeBytes >= wantedBytes) return ok(free);
  const advice = `${free} Tarpit takes no new work below ${inMib(MIN_FREE_BYTES)}, so make room for ${inMib(wantedBytes)}.`;
  return freeBytes < MIN_FREE_BYTES ? fail(advice) : warn(advice);
}

/** Too little is only a warning, since the bot and its workers may each have a container of their own. */
export function judgeMemory(memoryBytes: number, workerCount: number): Finding {
  const neededBytes = neededMemoryBytes(workerCount);
  const facts = `Tarpit may use ${inMib(memoryBytes)}, and needs ${inMib(neededBytes)} at its peak with ${counted(workerCount, "worker")}.`;
  if (memoryBytes >= neededBytes) return ok(facts);
  return warn(
    `${facts} Give it more, or lower ${workerCount > 1 ? "TARPIT_WORKERS" : "TARPIT_MAX_MEMORY_BYTES"}.`,
  );
}

function inMib(bytes: number): string {
  return `${Math.floor(bytes / MIB).toLocaleString("en-US")} MiB`;
}
