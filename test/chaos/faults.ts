import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { createLog } from "../../src/log.js";
import { openPostgresBackend, openRedisBackend } from "../../src/queue/backend.js";

import { deliveryQueue, LANE_QUEUES } from "../../src/queue/dispatch.js";
import { LIVE_UPDATE } from "../../src/runs/change.js";
import { until } from "../support/wait.js";
import { diceFor } from "./dice.js";

const DISCORD_FAULTS = ["server_error", "server_error", "answer_lost", "rate_limited", "rate_limited_late"];
const DUPLICATE_ROUNDS = 10;
const OTHER_TASKS = `
  (select 'debug' as kind, id, bot_id, lane, revision from debug_sessions order by changed_at desc limit 4)
  union all (select 'challenge', id, bot_id, lane, revision from judgings order by created_at desc limit 4)
  union all (select 'animation', id, bot_id, lane, revision from animations order by changed_at desc limit 4)`;

const outage = (dice) => sleep(dice.between(100, 1000));

async function restart(service, signal) {
  await service.stop(signal);
  await service.start();
}

async function restartStore(store, signal, dice) {
  await store.stop(signal);
  await outage(dice);
  await store.start();
}

/** The queues give up on a store after a few seconds, and a busy machine can stall for that long. */
function patiently(action) {
  return action().catch(action).catch(action);
}

/** Under new ids, since BullMQ drops a job whose id it has. Some are current, and some are out of date. */
async function deliverTwice({ query, redis, postgres }) {
  const [log, [installation]] = [createLog("chaos", "silent"), await query("select id from installation")];
  const backend = await patiently(() =>
    redis ? openRedisBackend(redis.url, installation.id, log) : openPostgresBackend(postgres.url, log),
  );
  const [producers, doubled] = [new Map(), new Set()];
  async function add(queue, job) {
    // Each copy of a current slice counts as an attempt, and five of those end a run.
    if (doubled.has(JSON.stringify(job))) return;
    doubled.add(JSON.stringify(job));
    if (!producers.has(queue)) producers.set(queue, await patiently(() => backend.produce(queue)));
    const id = `copy-${randomUUID()}`;
    await patiently(() => producers.get(queue).add(id, job));
  }
  for (let round = 0; round < DUPLICATE_ROUNDS; round++) {
    const runs = await query(
      "select id, bot_id, lane, revision, reply_count from runs order by changed_at desc limit 8",
    );
    for (const { id, bot_id: botId, lane, revision, reply_count: number } of runs) {
      for (const each of [revision - 1, revision])
        await add(LANE_QUEUES[lane], { kind: "run", id, revision: each });
      for (const each of [LIVE_UPDATE, number])
        await add(deliveryQueue(botId), { kind: "run", id, revision: each });
    }
    for (const { kind, id, bot_id: botId, lane, revision } of await query(OTHER_TASKS)) {
      await add(LANE_QUEUES[lane], { kind, id, revision });
      await add(deliveryQueue(botId), { kind, id, revision });
    }
  }
  for (const producer of producers.values()) await producer.close();
  await backend.close();
}

async function failDiscord({ standIn }, dice) {
  const [durationMs, ownDice] = [dice.between(1000, 2500), diceFor(dice.between(0, 2 ** 30), 0)];
  // Delayed as well, so that requests from the two bot processes overtake each other.
  standIn.faultFor = () => sleep(ownDice.pick([0, 0, 500]), ownDice.pick([undefined, ...DISCORD_FAULTS]));
  await sleep(durationMs);
  standIn.faultFor = undefined;
}

/** Discord replays nothing to the new session, so the bot has to read what it missed. */
async function loseGatewaySessions({ standIn, gateway, shards }) {
  gateway.isLost = true;
  gateway.lossCount++;
  standIn.gateway.dropSockets({ canResume: false });
  await until(() => standIn.gateway.connectedShards.length === shards.length);
  gateway.isLost = false;
}

/** Each resolves once what it broke is back. Those with one `part` never overlap, and others may. */
export const FAULTS = [
  {
    name: "kill -9 a worker",
    part: "worker",
    strike: ({ workers }, dice) => restart(dice.pick(workers), "SIGKILL"),
  },
  {
    name: "SIGTERM a worker",
    part: "worker",
    strike: ({ workers }, dice) => restart(dice.pick(workers), "SIGTERM"),
  },
  {
    name: "kill -9 a bot",
    part: "bot",
    strike: ({ shards }, dice) => restart(dice.pick(shards).bot, "SIGKILL"),
  },
  {
    name: "SIGTERM a bot",
    part: "bot",
    strike: ({ shards }, dice) => restart(dice.pick(shards).bot, "SIGTERM"),
  },
  { name: "drop the gateway", part: "bot", strike: async ({ standIn }) => standIn.gateway.dropSockets() },
  { name: "lose the gateway sessions", part: "bot", strike: loseGatewaySessions },
  {
    name: "restart PostgreSQL",
    part: "store",
    strike: ({ postgres }, dice) => restartStore(postgres, "SIGINT", dice),
  },
  {
    name: "kill -9 PostgreSQL",
    part: "store",
    strike: ({ postgres }, dice) => restartStore(postgres, "SIGKILL", dice),
  },
  {
    name: "restart Redis empty",
    part: "store",
    needsRedis: true,
    strike: ({ redis }, dice) => restartStore(redis, "SIGKILL", dice),
  },
  { name: "flush Redis", part: "store", needsRedis: true, strike: ({ redis }) => redis.flush() },
  { name: "deliver jobs twice", part: "store", strike: deliverTwice },
  { name: "fail Discord requests", part: "discord", strike: failDiscord },
];
