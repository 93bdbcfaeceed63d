import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import getPort from "get-port";
import type pg from "pg";
import { codeOf, UserError } from "../../errors.js";
import type { Log } from "../../log.js";
import { Lock, tryLock } from "../locks.js";
import { Cluster, HOST, POLL_INTERVAL_MS } from "./cluster.js";

/** This is long enough to create the cluster, or to recover it after a crash, on a slow disk. */
const START_TIMEOUT_MS = 60_000;
/** A server that cannot start is not tried in a tight loop, which would fill the log. */
const RESTART_DELAY_MS = 2000;
const INVALID_PASSWORD = "28P01";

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

  constructor(
    dataDir: string,
    private readonly log: Log,
  ) {
    this.cluster = new Cluster(dataDir);
  }

  /** Returns the URL to connect to. The URL stays the same if the server is restarted. */
  async open(): Promise<string> {
    let refusal: string | undefined;
    for (const deadlineMs = Date.now() + START_TIMEOUT_MS; Date.now() < deadlineMs && !this.isClosed; ) {
      const server = this.cluster.runningServer();
      if (server?.isReady && (await this.hold(server.port))) return this.cluster.url(server.port);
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
    const hasStopped = this.holder !== undefined && (await this.cluster.stopUnlessHeld(this.holder));
    if (hasStopped && this.keeper !== undefined) await once(this.keeper, "exit");
    else if (this.keeper?.connected) this.keeper.disconnect();
  }

  private startKeeper(port: number): ChildProcess {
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

  private async hold(port: number): Promise<boolean> {
    const client = await this.cluster.connect(port).catch((error: unknown) => {
      if (codeOf(error) !== INVALID_PASSWORD) return undefined;
      throw new UserError(
        `The password in ${this.cluster.dataDir} does not open its database, so restore that file.`,
      );
    });
    if (client === undefined || !(await tryLock(client, Lock.EmbeddedServer, "shared").catch(() => false))) {
      await client?.end();
      return false;
    }
    this.port = port;
    this.holder = client;
    client.once("end", () => void this.reopen());
    return true;
  }

  private async reopen(): Promise<void> {
    this.holder = undefined;
    while (!this.isClosed && this.holder === undefined) {
      this.log.warn("the embedded database stopped; starting it again");
      await this.open().catch(async (error: unknown) => {
        this.log.error({ error }, "could not start the embedded database");
        await sleep(RESTART_DELAY_MS);
      });
    }
  }
}
