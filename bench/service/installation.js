import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import getPort from "get-port";
import { Cluster } from "../../dist/internal/db/embedded/cluster.js";
import { nextId } from "../../dist/internal/playground/stand-in/ids.js";
import { StandIn } from "../../dist/internal/playground/stand-in/stand-in.js";
import { Resources } from "../../dist/internal/resources.js";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const LIFTED_LIMITS = [
  "MAX_STEPS",
  "USER_RUNS_PER_MINUTE",
  "SERVER_RUNS_PER_MINUTE",
  "USER_CONCURRENT_RUNS",
  "SERVER_CONCURRENT_RUNS",
];
const NO_LIMITS = {
  ...Object.fromEntries(LIFTED_LIMITS.map((name) => [`TARPIT_${name}`, "1_000_000_000"])),
  TARPIT_MAX_STEPS: String(Number.MAX_SAFE_INTEGER),
  TARPIT_REQUESTS_PER_SECOND: "1_000_000",
};
/** Only there to end a benchmark that hangs. */
const PATIENCE_MS = 120_000;

export const ONE_LINER = 'out "hello"';
export const ENDLESS_LOOP = "n = 0 loopi n = n + 1 ;loopi";

export const hasRedis = () => spawnSync("redis-server", ["--version"]).status === 0;

export async function until(check, intervalMs = 20) {
  for (const deadlineMs = Date.now() + PATIENCE_MS; Date.now() < deadlineMs; await sleep(intervalMs)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${check}`);
}

/** A fresh `tarpit`, and the means to talk to it and look inside it. */
export class Installation {
  resources = new Resources();

  /**
   * `cli` may be another checkout's `dist/cli.js`. With `hasLimits`, Tarpit keeps its default limits and the stand-in
   * keeps Discord's. `settings` are added to Tarpit's environment.
   */
  constructor({ cli = CLI, hasLimits = false, workerCount, settings } = {}) {
    this.cli = cli;
    this.settings = { ...(!hasLimits && NO_LIMITS), TARPIT_WORKERS: workerCount, ...settings };
    this.standIn = this.resources.add(new StandIn({ hasGlobalLimit: hasLimits, hasRouteLimits: hasLimits }));
  }

  async start(store) {
    const { resources, standIn } = this;
    const dataDir = mkdtempSync(join(tmpdir(), "tarpit-bench-"));
    resources.add({ close: async () => rmSync(dataDir, { recursive: true, force: true }) });
    this.dataDir = dataDir;
    await standIn.listen(0);
    if (store === "redis") {
      const port = await getPort({ host: "127.0.0.1" });
      const args = ["--bind", "127.0.0.1", "--port", String(port), "--appendonly", "yes", "--dir", dataDir];
      await this.spawn("redis-server", args, {}, /Ready to accept/);
      this.redisUrl = `redis://127.0.0.1:${port}`;
    }
    const env = {
      DISCORD_TOKEN: standIn.token,
      DISCORD_API_URL: standIn.apiUrl,
      REDIS_URL: this.redisUrl,
      TARPIT_DATA_DIR: dataDir,
      TARPIT_MONITOR_PORT: "0",
      ...this.settings,
    };
    const args = [this.cli, "--stop-with-parent"];
    const { child, match } = await this.spawn(
      process.execPath,
      args,
      { env, cwd: dataDir },
      /metrics: (\S+)\n/,
    );
    [this.tarpit, this.monitorUrl] = [child, match[1]];
    const cluster = new Cluster(dataDir);
    this.databaseUrl = cluster.url(cluster.runningServer().port);
    this.db = await cluster.connect(cluster.runningServer().port);
    resources.add({ close: () => this.db.end() });
  }

  async spawn(command, args, options, readyPattern) {
    const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "inherit"] });
    const exited = once(child, "exit");
    this.resources.add({ close: async () => child.kill("SIGTERM") && exited });
    let output = "";
    child.stdout.on("data", (text) => {
      output += text;
    });
    const match = await until(() => {
      if (child.exitCode !== null) throw new Error(`${command} did not start: ${output}`);
      return readyPattern.exec(output);
    });
    return { child, match };
  }

  close() {
    return this.resources.closeAll(console.error);
  }

  async query(text, values) {
    return (await this.db.query(text, values)).rows;
  }

  /** Ends whatever the last measure left running. */
  async clear() {
    await this.query("delete from runs");
    await until(async () => (await this.metric("tarpit_queue_jobs")) === 0, 200);
  }

  /** The sum of a metric over the processes whose names start so. */
  async metric(name, processName = "") {
    const lines = (await (await fetch(`${this.monitorUrl}/metrics`)).text()).split("\n");
    return lines
      .filter((line) => line.startsWith(`${name}{`) && line.includes(`process="${processName}`))
      .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
  }

  /** Someone new, in a channel of their own unless one is given. */
  person(channel = this.standIn.chat.addChannel({})) {
    const { standIn } = this;
    const user = { id: nextId(), name: "Player", isBot: false };
    /** Resolves to the answer, which must contain `expected`. */
    async function ask(text, expected, replyTo, files = []) {
      const { id } = standIn.chat.say(user, channel.id, text, replyTo?.id, { files });
      const isAnswer = ({ replyToId, content }) =>
        replyToId === id && content.includes("Running…") === (expected === "Running…");
      const answer = await standIn.nextMessage(channel.id, isAnswer);
      if (!answer.content.includes(expected))
        throw new Error(`Expected ${expected}, but got ${answer.content}`);
      return answer;
    }
    const command = (source) => `./run aeav \`\`\`\n${source}\n\`\`\``;
    return {
      id: user.id,
      channel,
      ask,
      run: (source, expected) => ask(command(source), expected),
      start: (source) => void standIn.chat.say(user, channel.id, command(source)),
    };
  }

  /** Starts one for each entry, and waits until all are in the slow lane. */
  async startLoops(people, source = ENDLESS_LOOP) {
    const expected = (await this.slowCount()) + people.length;
    for (const person of people) person.start(source);
    await until(async () => (await this.slowCount()) === expected, 100);
  }

  async slowCount() {
    return (await this.query("select from runs where lane = 'slow' and state = 'running'")).length;
  }
}
