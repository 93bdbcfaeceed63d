// A kind of task that Tarpit does not have, to show that a kind needs nothing but its own definition.
import { sql } from "kysely";
import { beforeEach, expect, test } from "vitest";
import { TASK_TABLES } from "../../src/all-features/list.js";
import { findCrowding } from "../../src/queue/admission.js";
import { transact } from "../../src/queue/context.js";
import { driveTask, MAX_ATTEMPTS } from "../../src/queue/driver.js";
import { SLOW_TURN_MS } from "../../src/queue/lanes.js";
import { OVERDUE_SECONDS, queueOverdueDeliveries } from "../../src/queue/sweep.js";
import { queueTask, revise } from "../../src/queue/task-table.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const db = await openTables();
await sql`
  create table countdowns (
    id uuid primary key default gen_random_uuid(), author_id text, guild_id text, remaining integer, ending text,
    lane text default 'quick', revision integer default 0, attempts integer default 0,
    changed_at timestamptz default now(), dispatched_at timestamptz default now()
  )`.execute(db);

const table = {
  kind: "countdown",
  name: "countdowns",
  revisedAt: "changed_at",
  isComputing: sql`ending is null`,
};
const countdownTask = {
  table,
  load: async (_db, { remaining }) => ({ remaining }),
  lock: (db, { id }) =>
    db.selectFrom("countdowns").selectAll().where("id", "=", id).forUpdate().executeTakeFirst(),
  async commit({ db, afterwards }, { row, outcome: { kind, remaining } }) {
    const changes = kind === "counted" ? { remaining, lane: "slow" } : { ending: kind };
    await revise(db, table, row, changes, afterwards);
  },
};
const countDown = async ({ remaining }) =>
  remaining === 0 ? { kind: "zero" } : { kind: "counted", remaining: remaining - 1 };

const limits = { ...readLimits({}), userConcurrentRuns: 2 };
const { context, tasks, deliveries } = holdingJobs(db, limits, [...TASK_TABLES, table]);
const drive = (job, compute = countDown) => driveTask(context, countdownTask, job, compute);
const stored = () => db.selectFrom("countdowns").selectAll().executeTakeFirst();

function start(remaining, beforeCommit = () => {}) {
  return transact(context, async (db, afterwards) => {
    const values = { author_id: "a", remaining };
    queueTask(
      table,
      await db.insertInto("countdowns").values(values).returningAll().executeTakeFirst(),
      afterwards,
    );
    beforeCommit();
  });
}

beforeEach(async () => {
  await db.deleteFrom("countdowns").execute();
  tasks.length = 0;
  deliveries.length = 0;
});

test("each slice queues the next, until the row is no longer computing", async () => {
  await start(2);
  for (const job of tasks) await drive(job);
  expect(tasks.map(({ kind, lane, revision }) => `${kind} ${lane} ${revision}`)).toEqual([
    "countdown quick 0",
    "countdown slow 1",
    "countdown slow 2",
  ]);
  expect(await stored()).toMatchObject({ remaining: 0, ending: "zero", attempts: 0 });
});

test("a job is queued only after its transaction, and never if that fails", async () => {
  await start(1, () => expect(tasks).toEqual([]));
  const failing = start(1, () => {
    throw new Error("rolled back");
  });
  await expect(failing).rejects.toThrow("rolled back");
  expect(tasks).toHaveLength(1);
});

test("a slice that another worker has committed meanwhile is dropped, and an outdated job computes nothing", async () => {
  await start(5);
  const [job] = tasks;
  await drive(job, async () => {
    await drive(job);
    return { kind: "late" };
  });
  await drive(job, () => expect.unreachable());
  expect([await stored(), tasks.length]).toMatchObject([{ remaining: 4, ending: null }, 2]);
});

test.each([
  [MAX_ATTEMPTS - 1, "zero"],
  [MAX_ATTEMPTS, "abandoned"],
])("after %i attempts that died, it ends as %s", async (deathCount, ending) => {
  await start(0);
  for (let count = 0; count < deathCount; count++)
    await expect(drive(tasks[0], () => Promise.reject(new Error("died")))).rejects.toThrow("died");
  await drive(tasks[0]);
  expect((await stored()).ending).toBe(ending);
});

test("its rows count against their author's limit, and share their author's turn", async () => {
  await start(9);
  expect(await findCrowding(context, { authorId: "a", guildId: null })).toBeUndefined();
  await start(9);
  expect(await findCrowding(context, { authorId: "a", guildId: null })).toMatchObject({
    reason: "user_busy",
  });
  await drive(tasks[0]);
  const times = [];
  await drive(tasks.at(-1), (request) => times.push(request.sliceMs) && countDown(request));
  expect(times).toEqual([SLOW_TURN_MS / 2]);
});

test("the sweep queues its lost job again, once that is overdue", async () => {
  await start(1);
  const lost = tasks.pop();
  await sql`update countdowns set changed_at = now() + interval '1 hour'`.execute(db);
  await sweep(context);
  expect(tasks).toEqual([]);
  await sql`update countdowns set changed_at = now() - make_interval(secs => ${OVERDUE_SECONDS + 1})`.execute(
    db,
  );
  await sweep(context);
  expect(tasks).toEqual([lost]);
});

test.each([
  [900, 0],
  [1100, 1],
])(
  "a message that was owed for 4,000 s at its last try, %i s ago, is queued %i times",
  async (agoSeconds, count) => {
    await start(1);
    await sql`
    update countdowns set dispatched_at = now() - make_interval(secs => ${agoSeconds}),
      changed_at = now() - make_interval(secs => ${agoSeconds + 4000})`.execute(db);
    const job = { botId: sql`'bot'`, id: sql`id`, revision: sql`revision` };
    const owed = { kind: "countdown", table: "countdowns", isOwed: sql`true`, owedSince: "changed_at", job };
    await Promise.all([queueOverdueDeliveries(context, owed), queueOverdueDeliveries(context, owed)]);
    expect(deliveries).toEqual(
      Array(count).fill({ botId: "bot", kind: "countdown", id: tasks[0].id, revision: 0 }),
    );
  },
);
