import { setTimeout as sleep } from "node:timers/promises";
import { bytesOf } from "../support/discord.js";
import { readiness } from "../support/monitor.js";
import { until } from "../support/wait.js";
import { diceFor } from "./dice.js";
import { FAULTS } from "./faults.js";
import {
  findAnimationViolations,
  findEntryViolations,
  findLeaks,
  findViolations,
  isApology,
} from "./invariants.js";
import { CANARY } from "./programs.js";
import { User } from "./user.js";
import { WAYS } from "./ways.js";

/**
 * Keeps users talking while faults strike, then stops the faults and checks what is left. The seed fixes the
 * programs and the faults; how they interleave is up to the machine. It goes on until both counts are reached.
 */
export async function runChaos(topology, { seed, minRuns, faultCount, userCount, maxGapMs }) {
  const { shards } = topology;
  const users = Array.from(
    { length: userCount },
    (_, index) => new User(topology, shards[index % shards.length]),
  );
  const records = [];
  const plan = planFaults(topology, diceFor(seed, 0), faultCount);
  let [startedCount, areFaultsOver] = [0, false];
  const talking = users.map(async (user, index) => {
    const dice = diceFor(seed, index + 1);
    for (let serial = 0; !areFaultsOver || startedCount < minRuns; serial++) {
      startedCount++;
      // The first round has every way, so that even a short test leaves none out.
      const way = serial === 0 ? WAYS[index % WAYS.length] : dice.pick(WAYS);
      records.push(...[await way(user, `${CANARY}-${index}-${serial}`, dice)].flat());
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

  const history = await settle(
    topology,
    records,
    users.map(({ place }) => place.channel.id),
  );
  const { conversations, debuggers, entries, animations } = history;
  const total = (countOf) => users.reduce((sum, user) => sum + countOf(user), 0);
  const texts = { logs: topology.logs(), queues: await topology.queueTraffic() };
  const runIds = history.runs.map(({ id }) => id);
  const secrets = [CANARY, topology.standIn.token, new URL(topology.postgres.url).password];
  return {
    violations: [
      ...findAllViolations(history),
      ...findLeaks(texts, secrets, runIds),
      ...(await findUnwell(topology)),
    ],
    runs: conversations.length,
    slashRuns: conversations.filter(({ isSlash }) => isSlash).length,
    debuggers: debuggers.length,
    entries: entries.length,
    animations: animations.length,
    replies: [...conversations, ...debuggers].flatMap(({ inputs }) => inputs).length,
    repliesWhileDeaf: total((user) => user.repliesWhileDeaf),
    faults: Object.fromEntries(
      FAULTS.map(({ name }) => [name, plan.filter((fault) => fault.name === name).length]),
    ),
    commandsSentAgain: total(({ sentAgain }) => sentAgain.commands),
    repliesSentAgainAfterApology: total(({ sentAgain }) => sentAgain.replies),
    apologies: history.messages.filter(isApology).length,
  };
}

const findAllViolations = (history) => [
  ...findViolations(history),
  ...findEntryViolations(history.entries),
  ...findAnimationViolations(history.animations),
];

/** Every kind of fault comes once before any kind comes again. */
function planFaults({ redis }, dice, count) {
  const kinds = FAULTS.filter(({ needsRedis }) => redis || !needsRedis);
  const rounds = Array.from({ length: Math.ceil(count / kinds.length) }, () => dice.shuffle(kinds));
  return rounds.flat().slice(0, count);
}

/** Waits for the last prompts to be closed. If they never are, the checker says what is wrong. */
async function settle({ query, standIn }, records, channelIds) {
  const ofKind = (wanted) => records.filter(({ kind }) => kind === wanted);
  async function readEntries() {
    const rows = await query("select author_id, verdict from challenge_entries");
    return ofKind("entry").map((entry) => ({
      ...entry,
      verdicts: rows.filter(({ author_id }) => author_id === entry.authorId).map(({ verdict }) => verdict),
      response: standIn.chat.messages.get(entry.responseId),
    }));
  }
  async function readAnimations() {
    const rows = await query(`
      select author_id, state, (select count(*)::integer from animation_parts where animation_id = id) as "partCount"
      from animations`);
    return ofKind("animation").map((animation) => ({
      ...animation,
      rows: rows.filter(({ author_id }) => author_id === animation.authorId),
      files: standIn.chat.messages.get(animation.responseId)?.attachments.map(bytesOf),
    }));
  }
  const read = async () => ({
    conversations: ofKind("run"),
    debuggers: ofKind("debugger"),
    entries: await readEntries(),
    animations: await readAnimations(),
    runs: await query(
      `
      select id, source_message_id as "sourceId", state,
        array(select message_id from run_inputs where run_id = id order by end_byte) as "inputIds",
        (select count(*)::integer from replies where run_id = id and state <> 'done') as "owedCount"
      from runs where channel_id = any($1)`,
      [channelIds],
    ),
    messages: channelIds
      .flatMap((id) => standIn.chat.messagesIn(id))
      .filter(({ author, interaction }) => author.isBot && !interaction?.isPrivate)
      .filter(({ id }) => !ofKind("animation").some(({ responseId }) => responseId === id)),
  });
  await until(async () => findAllViolations(await read()).length === 0).catch(() => {});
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
