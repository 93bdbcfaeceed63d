import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { fenced, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { readiness, scrape, totalOf } from "../support/monitor.js";
import { startPostgres } from "../support/postgres.js";
import { Tarpit, WORKER } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const postgres = await startPostgres();

async function startRole(role, extra) {
  const settings = { DATABASE_URL: await postgres.newDatabase(), ...extra };
  const tarpit = await Tarpit.start(settings, { args: [role] });
  onTestFinished(() => tarpit.stop());
  return tarpit;
}

test("one port speaks for all of tarpit's processes, and repeats nothing of its users", async () => {
  const standIn = await startStandIn();
  const extra = { DATABASE_URL: await postgres.newDatabase(), TARPIT_WORKERS: "2" };
  const tarpit = await Tarpit.start(settingsFor(standIn, extra));
  expect(tarpit.monitorUrl).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const worker = { database: true, queues: true };
  await expect
    .poll(() => readiness(tarpit), { timeout: 60_000 })
    .toEqual({
      status: 200,
      ready: true,
      processes: {
        bot: { ...worker, gateway: true, token: true, api: true },
        "worker-1": worker,
        "worker-2": worker,
      },
    });

  const { author, channel } = openChannel(standIn);
  expect(outputOf(await author.ask("canary", await author.run("aeav", "out _input_")))).toBe("canary");
  await author.run("lain", "canary\ncanary\ncanary");
  await author.run("aeav", "canary ;loop");
  const figures = async () => {
    const text = await scrape(tarpit);
    return {
      ok: totalOf(text, "tarpit_runs_finished_total", 'outcome="ok"'),
      mistakes: totalOf(text, "tarpit_runs_finished_total", 'outcome="syntax_error"'),
      steps: totalOf(text, "tarpit_steps_total", 'language="lain"'),
      answers: totalOf(text, "tarpit_answer_seconds_count", 'process="bot"'),
    };
  };
  await expect.poll(figures, { timeout: 60_000 }).toEqual({ ok: 2, mistakes: 1, steps: 3, answers: 4 });
  const text = await scrape(tarpit);
  expect(text.match(/^process_resident_memory_bytes\{/gm)).toHaveLength(3);
  expect(text.match(/^# TYPE tarpit_queue_jobs /gm)).toHaveLength(1);
  for (const secret of ["canary", standIn.token, author.id, channel.id]) expect(text).not.toContain(secret);

  const pid = tarpit.pidOf(WORKER);
  process.kill(pid, "SIGSTOP");
  const whileHung = await readiness(tarpit).finally(() => process.kill(pid, "SIGKILL"));
  expect(whileHung.status).toBe(503);
  expect(Object.values(whileHung.processes)).toContainEqual({ running: false });
  await until(async () => (await readiness(tarpit)).ready);
  await tarpit.stop();
});

test("queue depth counts the jobs that wait", async () => {
  const standIn = await startStandIn();
  const settings = settingsFor(standIn, { DATABASE_URL: await postgres.newDatabase() });
  const bot = await startRole("bot", { ...settings, TARPIT_MAX_STEPS: "1_000_000_000_000" });
  const worker = await startRole("worker", settings);
  const { author } = openChannel(standIn);
  for (let count = 0; count < 4; count++) author.say(`./run lain ${fenced("goto 0;")}`);
  await until(async () => totalOf(await scrape(worker), "tarpit_queue_jobs", 'queue="runs-slow"') === 3);
  expect(await scrape(bot)).toMatch(/^tarpit_queue_jobs\{queue="replies",process="bot"\} \d+$/m);
});

test("without its database a process is alive but not ready, and still gives its metrics", async () => {
  const worker = await startRole("worker");
  await postgres.stop();
  expect(await readiness(worker)).toMatchObject({ status: 503, processes: { worker: { database: false } } });
  expect((await fetch(`${worker.monitorUrl}/healthz`)).status).toBe(200);
  expect(await scrape(worker)).toContain("process_cpu_seconds_total{");
  await postgres.start();
  await until(async () => (await readiness(worker)).ready);
});

test("a port that is taken stops nobody, and the monitor can be switched off", async () => {
  const squatter = createServer();
  await once(squatter.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void squatter.close());
  const moved = await startRole("worker", { TARPIT_MONITOR_PORT: String(squatter.address().port) });
  expect(moved.output).toContain("TARPIT_MONITOR_PORT is taken");

  const instances = [moved, await startRole("worker"), await startRole("worker")];
  expect(new Set(instances.map(({ monitorUrl }) => monitorUrl)).size).toBe(3);
  for (const instance of instances) await until(async () => (await readiness(instance)).ready);
  expect((await startRole("worker", { TARPIT_MONITOR_PORT: "off" })).monitorUrl).toBeUndefined();
});
