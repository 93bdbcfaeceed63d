import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import getPort from "get-port";
import type pg from "pg";
import { codeOf, UserError } from "../../errors.js";
import type { Log } from "../../log.js";
import { Lock, tryLock } from "../locks.js";
import { Cluster, HOST, POLL_INTERVAL_MS, type RunningServer } from "./cluster.js";
import { keepReserve, releaseReserveIfNeeded } from "./reserve.js";
import { dropSurplusWal } from "./surplus-wal.js";

/** This is long enough to create the cluster, or to recover it after a crash, on a slow disk. */
const START_TIMEOUT_MS = 60_000;
/** A server that cannot start is not tried in a tight loop, which would fill the log. */
const RESTART_DELAY_MS = 2000;
/** A check costs a login, which is as much CPU as several seconds of idling. */
const CHECK_INTERVAL_MS = 15_000;
/** This is long enough for one check to find a fault, and for the restart that follows. */
const UNHEALTHY_AFTER_MS = 2 * CHECK_INTERVAL_MS;
const INVALID_PASSWORD = "28P01";
/** A login fails with these codes when the server has lost its shared memory or its files, or has no room on its disk. */
const BROKEN_SERVER = /^(53100|55000|58...|XX...)$/;

/**
 * Lets several processes, such as `tarpit bot` and `tarpit worker`, share the server of one data folder. The first
 * process starts the server, any of them starts it again if it dies, and the last to leave stops it.
 */
export class EmbeddedDatabase {
  private readonly cluster: Cluster;
  private port: number | undefined;
  private holder: pg.Client | undefined;
  private keeper: ChildProcess | undefined;
  private isClosed = false;
  private answeredAtMs = 0;
  private stoppedAtMs = Number.NEGATIVE_INFINITY;
  private checkTimer: NodeJS.Timeout | undefined;

  constructor(
    dataDir: string,
    private readonly log: Log,
  ) {
    this.cluster = new Cluster(dataDir);
  }

  /** This is false once the server has let nobody in for a while, in spite of any restarts. */
  get isHealthy(): boolean {
    return performance.now() - this.answeredAtMs < UNHEALTHY_AFTER_MS;
  }

  /** From now on, restarts a server that is running but of no use, and looks after its room on the disk. */
  watch(): void {
    const warn = (error: unknown): void => {
      if (!this.isClosed) this.log.warn({ error }, "could not check the embedded database");
    };
    this.checkTimer = setInterval(() => this.check().catch(warn), CHECK_INTERVAL_MS).unref();
    void keepReserve(this.cluster.dataDir);
    this.shrinkWal().catch(warn);
  }

  /** Returns the URL to connect to. The URL stays the same if the server is restarted. */
  async open(): Promise<string> {
    let refusal: string | undefined;
    for (const deadlineMs = Date.now() + START_TIMEOUT_MS; Date.now() < deadlineMs && !this.isClosed; ) {
      const server = this.cluster.runningServer();
      if (server?.isReady && (await this.hold(server))) return this.cluster.url(server.port);
      if (refusal !== undefined) throw new UserError(refusal);
      if (server === undefined && this.keeper === undefined) {
        this.startKeeper(this.port ?? (await getPort({ host: HOST }))).once("message", (sentence) => {
          refusal = String(sentence);
        });
      }
      await sleep(POLL_INTERVAL_MS);
    }
    throw new UserError(`The embedded database did not start; see ${this.cluster.logFile}.`);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.checkTimer);
    const hasStopped = this.holder !== undefined && (await this.cluster.stopUnlessHeld(this.holder));
    if (hasStopped && this.keeper !== undefined) await once(this.keeper, "exit");
    else if (this.keeper?.connected) this.keeper.disconnect();
  }

  private startKeeper(port: number): ChildProcess {
    releaseReserveIfNeeded(this.cluster.dataDir);
    const keeper = fork(new URL("keeper.js", import.meta.url), [this.cluster.dataDir, String(port)], {
      detached: true,
      env: { PATH: process.env.PATH },
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.keeper = keeper;
    return keeper.once("exit", () => {
      this.keeper = undefined;
    });
  }

  private async shrinkWal(): Promise<void> {
    const server = this.cluster.runningServer();
    const client = server && (await this.connect(server));
    if (client !== undefined) await dropSurplusWal(client).finally(() => client.end());
  }

  /** Open connections go on working in a server that can take no new ones, so only a new one shows its health. */
  private async check(): Promise<void> {
    const server = this.cluster.runningServer();
    if (server?.isReady && this.holder !== undefined) await (await this.connect(server))?.end();
    await keepReserve(this.cluster.dataDir);
  }

  private async connect(server: RunningServer): Promise<pg.Client | undefined> {
    try {
      const client = await this.cluster.connect(server.port);
      this.answeredAtMs = performance.now();
      return client;
    } catch (error) {
      const code = String(codeOf(error));
      if (code === INVALID_PASSWORD) {
        throw new UserError(
          `The password in ${this.cluster.dataDir} does not open its database, so restore that file.`,
        );
      }
      // A server says that it is stopping before it closes its port, so this pid file is not a live server's.
      if (code === "ECONNREFUSED") this.cluster.forget(server);
      if (BROKEN_SERVER.test(code)) this.stopBroken(server, error);
      return undefined;
    }
  }

  /** Every process that holds the server loses its connection, and so starts the server again. */
  private stopBroken({ pid }: RunningServer, error: unknown): void {
    const isTooSoon = performance.now() - this.stoppedAtMs < RESTART_DELAY_MS;
    if (isTooSoon || this.cluster.runningServer()?.pid !== pid) return;
    this.log.error({ error }, "the embedded database refuses new connections, so it is restarted");
    this.stoppedAtMs = performance.now();
    process.kill(pid, "SIGINT");
  }

  private async hold(server: RunningServer): Promise<boolean> {
    const client = await this.connect(server);
    if (client === undefined || !(await tryLock(client, Lock.EmbeddedServer, "shared").catch(() => false))) {
      await client?.end();
      return false;
    }
    this.port = server.port;
    this.holder = client;
    client.once("end", () => void this.reopen());
    return true;
  }

  private async reopen(): Promise<void> {
    this.holder = undefined;
    while (!this.isClosed && this.holder === undefined) {
      this.log.warn("the embedded database stopped; starting it again");
      // After a crash the server may be starting again by itself, with no new keeper.
      releaseReserveIfNeeded(this.cluster.dataDir);
      await this.open().catch(async (error: unknown) => {
        this.log.error({ error }, "could not start the embedded database");
        await sleep(RESTART_DELAY_MS);
      });
    }
  }
}
