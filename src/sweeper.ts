import { setTimeout as sleep } from "node:timers/promises";
import { type CompiledQuery, type RawBuilder, sql } from "kysely";
import { FEATURES, TASK_TABLES } from "./all-features/list.js";
import type { Database } from "./db/schema.js";
import { computingTasks } from "./queue/lanes.js";
import { deleteEndedWindows } from "./queue/rate-windows.js";
import { isOverdue, overdueTasks, queueOverdueDeliveries, queueOverdueTasks } from "./queue/sweep.js";
import type { Resource } from "./resources.js";
import type { Services } from "./services.js";

/** The sweep is a timer and not a scheduled job, because it must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;
/** With nothing under way the sweep rests longer, since waking the worker is most of what an idle Tarpit costs. */
const QUIET_INTERVAL_MS = 2500;
/** A full sweep deletes up to 500 old rows of a table, so one worker keeps up with two million runs a day. */
const FULL_SWEEP_INTERVAL_MS = 20_000;

export function startSweeping(services: Services): Resource {
  const stop = new AbortController();
  const sweeping = sweepUntil(stop.signal, services);
  return {
    close: () => {
      stop.abort();
      return sweeping;
    },
  };
}

interface Chore {
  /** A chore is done at once when one of these queries has a row. */
  readonly signs: readonly RawBuilder<unknown>[];
  /** Deleting old rows can wait, so it has no sign and is done in every full sweep. */
  readonly isInFullSweep?: boolean;
  perform(): Promise<void>;
}

function listChores(services: Services): Chore[] {
  return [
    ...TASK_TABLES.map((table) => ({
      signs: [sql`select ${overdueTasks(table)}`],
      perform: () => queueOverdueTasks(services, table),
    })),
    ...FEATURES.flatMap((feature) => feature.owed ?? []).map((owed) => ({
      signs: [sql`select from ${sql.table(owed.table)} where ${isOverdue(owed)}`],
      perform: () => queueOverdueDeliveries(services, owed),
    })),
    ...FEATURES.map((feature) => ({
      signs: feature.deadlines ?? [],
      isInFullSweep: true,
      perform: async () => feature.sweep?.(services),
    })),
    { signs: [], isInFullSweep: true, perform: () => deleteEndedWindows(services.db) },
  ];
}

interface Outlook {
  readonly areDue: readonly boolean[];
  readonly hasTasks: boolean;
}

/** One statement says which chores are due, and on a quiet bot it is all that most sweeps send. */
function askWhichAreDue(db: Database, chores: readonly Chore[]): CompiledQuery<Outlook> {
  const answers = chores.map(({ signs }) =>
    sql.join([sql`false`, ...signs.map((sign) => sql`exists (${sign})`)], sql` or `),
  );
  return sql<Outlook>`
    select array[${sql.join(answers)}] as "areDue", exists ${computingTasks(TASK_TABLES)} as "hasTasks"`.compile(
    db,
  );
}

async function sweepUntil(signal: AbortSignal, services: Services): Promise<void> {
  const { db, log } = services;
  const warn = (error: unknown): void => log.warn({ error }, "the sweep failed");
  const chores = listChores(services);
  const question = askWhichAreDue(db, chores);
  let nextFullSweepMs = 0;

  /** Returns whether anything was under way or due. */
  async function sweep(): Promise<boolean> {
    const [{ areDue = [], hasTasks = false } = {}] = (await db.executeQuery(question)).rows;
    const isFull = performance.now() >= nextFullSweepMs;
    if (isFull) nextFullSweepMs = performance.now() + FULL_SWEEP_INTERVAL_MS;
    for (const [index, { isInFullSweep, perform }] of chores.entries())
      if (areDue[index] || (isFull && isInFullSweep)) await perform().catch(warn);
    return hasTasks || areDue.includes(true);
  }

  while (!signal.aborted) {
    const isQuiet = (await sweep().catch(warn)) === false;
    await sleep(isQuiet ? QUIET_INTERVAL_MS : SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
