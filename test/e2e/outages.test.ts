import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_ATTEMPTS } from "../../src/queue/driver.js";

import { fenced, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { scratchFolder } from "../support/scratch.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

/** No program is known to kill a worker, so the test's workers are given a weakness for one. */
const WEAKNESS = `
  const { prototype } = require("node:worker_threads").Worker;
  const { postMessage } = prototype;
  prototype.postMessage = function (request) {
    if (String(request.source).includes("poison")) process.kill(process.pid, "SIGKILL");
    postMessage.call(this, request);
  };`;

async function install(extra) {
  const [standIn, postgres] = await Promise.all([startStandIn(), startPostgres()]);
  const settings = settingsFor(standIn, { DATABASE_URL: postgres.url, ...extra });
  return { postgres, settings, tarpit: await Tarpit.start(settings), ...openChannel(standIn) };
}

// These mostly wait, so they do it together.
describe.concurrent("outages", () => {
  test("while the database is down people are told, and afterwards the same processes carry on", async () => {
    const { postgres, tarpit, author, other, person, answersTo } = await install();
    const prompt = await author.run("aeav", "out _input_");
    const processes = tarpit.processes();
    await postgres.stop();
    const chat = other.say("just talking");
    const answers = await Promise.all([
      other.run("lain", "typed"),
      person("slasher").use("run", { language: "lain", code: "slash" }),
      author.ask("lost", prompt),
    ]);
    for (const { content } of answers) expect(content).toContain("Please try again in a minute");
    expect(answersTo(chat)).toEqual([]);

    await postgres.start();
    expect(outputOf(await author.ask("again", prompt))).toBe("again");
    expect(tarpit.processes()).toEqual(processes);
    await tarpit.stop();
  });

  test("a job that kills its worker is given up with a message, and its neighbours are answered", async () => {
    const weakness = join(scratchFolder(), "weakness.cjs");
    writeFileSync(weakness, WEAKNESS);
    const { tarpit, author, other, answersTo } = await install({ NODE_OPTIONS: `--require ${weakness}` });
    const before = other.say(`./run lain ${fenced("before")}`);
    const poison = author.say(`./run lain ${fenced("poison")}`);
    const after = other.say(`./run lain ${fenced("after")}`);
    const deaths = () => tarpit.output.match(/the worker ended/g)?.length ?? 0;
    for (let count = 1; count <= MAX_ATTEMPTS; count++) await until(() => deaths() >= count);
    await until(() => [before, poison, after].every((message) => answersTo(message).length > 0));
    expect(answersTo(poison)[0].content).toContain("**Gave up.**");
    expect([before, after].flatMap(answersTo).map(outputOf)).toEqual(["before", "after"]);
    expect(deaths()).toBe(MAX_ATTEMPTS);
    await tarpit.stop();
  }, 300_000);

  test("a database that goes away during the login costs no second login", async () => {
    const [standIn, postgres] = await Promise.all([startStandIn(), startPostgres()]);
    standIn.faultFor = async (_method, path) => (path.endsWith("/gateway/bot") ? postgres.stop() : undefined);
    const settings = settingsFor(standIn, { DATABASE_URL: postgres.url });
    const bot = new Tarpit(settings, { args: ["bot"] });
    await until(() => bot.output.includes("trying again"));
    await postgres.start();
    await until(() => bot.output.includes("Logged in"));
    await until(async () => (await query(postgres.url, "select from memberships")).length === 1);
    await bot.stop();
  });

  test("SIGTERM stores the slice under way, and the next start goes on from it", async () => {
    const { postgres, settings, tarpit, author } = await install({ TARPIT_MAX_STEPS: "1_000_000_000_000" });
    const read = async () => (await query(postgres.url, "select lane, attempts, steps::float8 from runs"))[0];
    author.say(`./run lain ${fenced("goto 0;")}`);
    await until(async () => (await read())?.lane === "slow");
    tarpit.child.kill("SIGTERM");
    expect(await tarpit.exitCode).toBe(0);
    const { attempts, steps } = await read();
    expect(attempts).toBe(0);

    const next = await Tarpit.start(settings);
    await until(async () => (await read()).steps > steps);
    await next.stop();
  });
});
