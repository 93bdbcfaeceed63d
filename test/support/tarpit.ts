import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { atEndOfFile } from "./cleanup.js";
import { CLI, cleanEnvironment, quickCli, scratchFolder } from "./scratch.js";
import { until } from "./wait.js";

/** Options that start the built files themselves. Without them, a test gets the bundle, which starts sooner. */
export const UNBUNDLED = { command: [process.execPath, CLI] };

const started = [];

/** Stops every command that is still running, for a file whose tests each start their own. */
export async function stopEveryTarpit() {
  for (const tarpit of started.splice(0).reverse()) await tarpit.stop();
}

function liveProcesses() {
  const rows = execFileSync("ps", ["-Aww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent, , ...args]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command: args.join(" "),
    }));
}

export function stillRunning(processes) {
  const live = liveProcesses();
  return processes.filter(({ pid }) => live.some((process) => process.pid === pid));
}

/** A `tarpit` command in a process group of its own, as a shell would start it. */
export class Tarpit {
  output = "";

  constructor(settings, { args = [], command = [process.execPath, quickCli()], ...options } = {}) {
    if (settings.DISCORD_TOKEN && !settings.DISCORD_API_URL?.startsWith("http://127.0.0.1:")) {
      throw new Error("A test's token may go only to the stand-in.");
    }
    const env = cleanEnvironment({ TARPIT_WORKERS: "1", TARPIT_PLAYGROUND_PORT: "0", ...settings });
    this.child = spawn(command[0], [...command.slice(1), ...args], {
      cwd: scratchFolder(),
      env,
      detached: true,
      ...options,
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (text) => {
        this.output += text;
      });
    }
    this.exitCode = once(this.child, "close").then(([code]) => code);
    started.push(this);
    atEndOfFile(() => this.stop());
  }

  static async start(settings, options) {
    const tarpit = new Tarpit(settings, options);
    await until(() => tarpit.output.includes("Press Ctrl+C") || !tarpit.isRunning);
    if (!tarpit.isRunning) throw new Error(`Tarpit did not start:\n${tarpit.output}`);
    return tarpit;
  }

  get isRunning() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  get playgroundUrl() {
    return /http:\/\/127\.0\.0\.1:\d+/.exec(this.output)[0];
  }

  get monitorUrl() {
    return /Health and metrics: (\S+)/.exec(this.output)?.[1];
  }

  /** Lists the first process and all of its descendants. */
  processes() {
    const live = liveProcesses();
    const family = live.filter(({ pid }) => pid === this.child.pid);
    for (const member of family) family.push(...live.filter(({ parent }) => parent === member.pid));
    return family;
  }

  pidOf(commandPattern) {
    return this.processes().find(({ command }) => commandPattern.test(command))?.pid;
  }

  signalGroup(signal) {
    if (this.isRunning) process.kill(-this.child.pid, signal);
    return this.exitCode;
  }

  /** Does what Ctrl+C does. */
  stop() {
    return this.signalGroup("SIGINT");
  }

  /** Kills every process at once, so the database gets no chance to shut down either. */
  async killEverything() {
    const processes = this.processes();
    for (const { pid } of processes) {
      try {
        process.kill(pid, "SIGKILL");
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    }
    await this.exitCode;
  }
}

export const WORKER = /child\.js worker/;
export const BOT = /child\.js bot/;
export const POSTGRES = /bin\/postgres -D/;

/** Runs a command that ends by itself, and returns `[exit code, all that it printed]`. */
export async function runTarpit(settings, ...args) {
  const tarpit = new Tarpit(settings, { args });
  return [await tarpit.exitCode, tarpit.output];
}
