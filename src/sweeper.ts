import { setTimeout as sleep } from "node:timers/promises";
import { type CompiledQuery, type RawBuilder, sql } from "kysely";
import { FEATURES, TASK_TABLES } from "./all-features/list.js";
import type { Database } from "./db/schema.js";
import { deleteEndedWindows } from "./queue/rate-windows.js";
import { isOverdue, overdueTasks, queueOverdueDeliveries, queueOverdueTasks } from "./queue/sweep.js";
import type { Resource } from "./resources.js";
import type { Services } from "./services.js";

/** The sweep is a timer and not a scheduled job, because it must go on when the queues have lost everything. */
const SWEEP_INTERVAL_MS = 1000;
/** A full sweep deletes up to 500 old rows of a table, so one worker keeps up with four million runs a day. */
const SWEEPS_PER_FULL_SWEEP = 10;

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

/** One statement says which chores are due, and on a quiet bot it is all that most sweeps send. */
function askWhichAreDue(db: Database, chores: readonly Chore[]): CompiledQuery<{ areDue: boolean[] }> {
  const answers = chores.map(({ signs }) =>
    sql.join([sql`false`, ...signs.map((sign) => sql`exists (${sign})`)], sql` or `),
  );
  return sql<{ areDue: boolean[] }>`select array[${sql.join(answers)}] as "areDue"`.compile(db);
}

async function sweepUntil(signal: AbortSignal, services: Services): Promise<void> {
  const { db, log } = services;
  const warn = (error: unknown): void => log.warn({ error }, "the sweep failed");
  const chores = listChores(services);
  const question = askWhichAreDue(db, chores);

  async function sweep(isFull: boolean): Promise<void> {
    const areDue = (await db.executeQuery(question)).rows[0]?.areDue;
    for (const [index, { isInFullSweep, perform }] of chores.entries())
      if (areDue?.[index] || (isFull && isInFullSweep)) await perform().catch(warn);
  }

  for (let count = 0; !signal.aborted; count++) {
    await sweep(count % SWEEPS_PER_FULL_SWEEP === 0).catch(warn);
    await sleep(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}
