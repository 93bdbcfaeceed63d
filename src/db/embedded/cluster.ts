import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type pg from "pg";
import { codeOf, unusableDataDir } from "../../errors.js";
import { Lock, tryLock } from "../locks.js";
import { isServerOf } from "./server-process.js";

/** A cluster opens only under the major version that made it, so the folder is named for it. */
export const MAJOR_VERSION = "18";
export const USER = "tarpit";
export const HOST = "127.0.0.1";
export const POLL_INTERVAL_MS = 20;
/** A server on this machine that takes longer than this to let a client in is stuck. */
const CONNECT_TIMEOUT_MS = 5000;

export interface RunningServer {
  readonly pid: number;
  readonly port: number;
  readonly dir: string;
  readonly isReady: boolean;
}

/** A cluster is the embedded database's files in a data folder. A server may be running on those files. */
export class Cluster {
  readonly parentDir: string;
  readonly dir: string;
  readonly pidFile: string;
  readonly logFile: string;
  readonly password: string;

  constructor(readonly dataDir: string) {
    this.parentDir = join(dataDir, "postgres");
    this.dir = join(this.parentDir, MAJOR_VERSION);
    this.pidFile = join(this.dir, "postmaster.pid");
    this.logFile = join(dataDir, "postgres.log");
    try {
      mkdirSync(this.parentDir, { recursive: true, mode: 0o700 });
      this.password = readOrCreatePassword(join(dataDir, "postgres-password"));
    } catch (error) {
      throw unusableDataDir(error);
    }
  }

  url(port: number): string {
    return `postgres://${USER}:${this.password}@${HOST}:${port}/postgres?sslmode=disable`;
  }

  async connect(port: number): Promise<pg.Client> {
    // The keeper seldom connects, and is smaller without the library.
    const { Client } = await import("pg");
    const client = new Client({
      connectionString: this.url(port),
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    });
    // Callers learn of a lost connection from its `end` event or from their next query.
    client.on("error", () => {});
    await client.connect();
    return client;
  }

  /** Reads the pid file, which may be left from a crash or copied from another folder. */
  recordedServer(): RunningServer | undefined {
    const [pid, dir = "", , port, , , , status] = readOrEmpty(this.pidFile).split(/\r?\n/);
    return Number(pid) > 0
      ? { pid: Number(pid), port: Number(port), dir, isReady: status?.trim() === "ready" }
      : undefined;
  }

  runningServer(): RunningServer | undefined {
    const server = this.recordedServer();
    return server !== undefined && isServerOf(this.dir, server) ? server : undefined;
  }

  /** Deletes the pid file of a server that is known to be gone, unless the file has changed meanwhile. */
  forget(server: RunningServer): void {
    if (isDeepStrictEqual(this.recordedServer(), server)) rmSync(this.pidFile, { force: true });
  }

  /** Stops the server unless another process holds it, and says whether it stopped. The client is always ended. */
  async stopUnlessHeld(client: pg.Client): Promise<boolean> {
    try {
      const server = (await tryLock(client, Lock.EmbeddedServer, "exclusive"))
        ? this.runningServer()
        : undefined;
      if (server === undefined) return false;
      process.kill(server.pid, "SIGINT");
      while (this.runningServer()?.pid === server.pid) await sleep(POLL_INTERVAL_MS);
      return true;
    } finally {
      await client.end();
    }
  }
}

function readOrCreatePassword(path: string): string {
  if (!existsSync(path)) {
    // Linking a finished file is atomic, so processes that start together agree on one password.
    const staging = `${path}-${randomUUID()}`;
    writeFileSync(staging, randomBytes(24).toString("hex"), { mode: 0o600, flush: true });
    try {
      linkSync(staging, path);
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    } finally {
      rmSync(staging);
    }
  }
  return readFileSync(path, "utf8").trim();
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
