import { ONE_LINER } from "./installation.js";

const IN_FLIGHT = 32;
const WARM_UP_COUNT = 300;
const RUN_COUNT = 600;
const FEW_WAITING = 1000;
const MANY_WAITING = 10_000;

/** Each of `IN_FLIGHT` senders waits for one thing to end before it starts the next. */
async function perSecond(count, action) {
  const startMs = performance.now();
  let started = 0;
  const send = async (_, sender) => {
    while (started < count) await action(sender, started++);
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, send));
  return (1000 * count) / (performance.now() - startMs);
}

export const throughput = {
  method: `${RUN_COUNT} one-line runs from message to answer, ${IN_FLIGHT} in flight.`,
  async measure(installation) {
    const people = Array.from({ length: IN_FLIGHT }, () => installation.person());
    const run = (sender) => people[sender].run(ONE_LINER, "hello");
    await perSecond(WARM_UP_COUNT, run);
    return { "runs a second": await perSecond(RUN_COUNT, run) };
  },
};

/** Starting them all in chat takes over a minute. */
const COPY_WAITING_RUNS = `
  insert into runs select copy.* from runs, generate_series(1, $1) as serial, json_populate_record(runs,
    json_build_object('id', gen_random_uuid(), 'source_message_id', source_message_id || '-' || serial)) as copy`;

export const memory = {
  method: `Resident memory of the bot and the workers, with no collection forced, while that many runs wait for input.
    Different people start the first and the last thousand in chat. Those between are copied in the database,
    unless --all-in-chat is given. Target: flat.`,
  async measure(installation, { "all-in-chat": isAllInChat }) {
    const channels = Array.from({ length: IN_FLIGHT }, () => installation.person().channel);
    const waitingCount = async () =>
      (await installation.query("select from runs where state = 'waiting'")).length;
    const figures = {};
    async function measureAt(count) {
      await perSecond(count - (await waitingCount()), (sender) =>
        installation.person(channels[sender]).run("out _input_", "Waiting"),
      );
      for (const name of ["bot", "worker"]) {
        const bytes = await installation.metric("process_resident_memory_bytes", name);
        figures[`${name} with ${await waitingCount()} waiting, MiB`] = bytes / 2 ** 20;
      }
    }
    await measureAt(FEW_WAITING);
    if (!isAllInChat) await installation.query(COPY_WAITING_RUNS, [MANY_WAITING / FEW_WAITING - 2]);
    await measureAt(MANY_WAITING);
    return figures;
  },
};
