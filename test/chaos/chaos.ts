import { setTimeout as sleep } from "node:timers/promises";
import { readiness } from "../support/monitor.js";
import { until } from "../support/wait.js";
import { diceFor } from "./dice.js";
import { FAULTS } from "./faults.js";
import { findLeaks, findViolations, isApology } from "./invariants.js";
import { CANARY, nextProgram } from "./programs.js";
import { User } from "./user.js";

/**
 * Keeps users talking while faults strike, then stops the faults and checks what is left. The seed fixes the
 * programs and the faults; how they interleave is up to the machine. It goes on until both counts are reached.
 */
export async function runChaos(topology, { seed, minRuns, faultCount, userCount, maxGapMs }) {
  const [conversations, channelIds] = [[], []];
  const plan = planFaults(topology, diceFor(seed, 0), faultCount);
  let [startedCount, areFaultsOver] = [0, false];
  const talking = Array.from({ length: userCount }, async (_, index) => {
    const user = new User(topology, topology.shards[index % topology.shards.length]);
    const dice = diceFor(seed, index + 1);
    channelIds.push(user.place.channel.id);
    for (let serial = 0; !areFaultsOver || startedCount < minRuns; serial++) {
      startedCount++;
      conversations.push(await user.converse(nextProgram(`${index}-${serial}`, dice)));
    }
  });

  const busyParts = new Map();
  try {
    for (const [index, { strike, part }] of plan.entries()) {
      const dice = diceFor(seed, userCount + index + 1);
      // Spread over the runs as well as over time, so that no machine gets through its runs in peace.
      await until(() => startedCount >= (index * minRuns) / faultCount).catch(() => {});
      await Promise.all([sleep(dice.between(0, maxGapMs)), busyParts.get(part)]);
      busyParts.set(part, strike(topology, dice));
    }
    await Promise.all(busyParts.values());
  } finally {
    areFaultsOver = true;
  }
  await Promise.all(talking);

  const history = await settle(topology, conversations, channelIds);
  const texts = { logs: topology.logs(), queues: await topology.queueTraffic() };
  const runIds = history.runs.map(({ id }) => id);
  const secrets = [CANARY, topology.standIn.token, new URL(topology.postgres.url).password];
  return {
    violations: [
      ...findViolations(history),
      ...findLeaks(texts, secrets, runIds),
      ...(await findUnwell(topology)),
    ],
    runs: conversations.length,
    inputs: conversations.flatMap(({ inputs }) => inputs).length,
    faults: Object.fromEntries(
      FAULTS.map(({ name }) => [name, plan.filter((fault) => fault.name === name).length]),
    ),
    messagesSentAgain: conversations.flatMap(({ lost }) => lost).length,
    apologies: history.messages.filter(isApology).length,
  };
}

/** Every kind of fault comes once before any kind comes again. */
function planFaults({ redis }, dice, count) {
  const kinds = FAULTS.filter(({ needsRedis }) => redis || !needsRedis);
  const rounds = Array.from({ length: Math.ceil(count / kinds.length) }, () => dice.shuffle(kinds));
  return rounds.flat().slice(0, count);
}

/** Waits for the last prompts to be closed. If they never are, the checker says what is wrong. */
async function settle({ query, standIn }, conversations, channelIds) {
  const read = async () => ({
    conversations,
    runs: await query(
      `
      select id, source_message_id as "sourceId", state,
        array(select message_id from run_inputs where run_id = id order by end_byte) as "inputIds",
        (select count(*)::integer from replies where run_id = id and state <> 'done') as "owedCount"
      from runs where channel_id = any($1)`,
      [channelIds],
    ),
    messages: channelIds.flatMap((id) => standIn.chat.messagesIn(id)).filter(({ author }) => author.isBot),
  });
  await until(async () => findViolations(await read()).length === 0).catch(() => {});
  return read();
}

/** A process may refuse to start while a store is down, but once started, only a fault may end it. */
async function findUnwell({ services }) {
  const problems = [];
  for (const { role, tarpit, lives } of services) {
    const isReady = await until(async () => (await readiness(tarpit)).ready).catch(() => false);
    if (!isReady) problems.push(`A ${role} is not ready: ${tarpit.output.slice(-1000)}`);
    for (const { child, output } of lives)
      if (child.exitCode === 1) problems.push(`A ${role} crashed: ${output.slice(-1000)}`);
  }
  return problems;
}
