import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Account, accountFor } from "./account.js";
import { findBinaries } from "./binaries.js";
import { type Cluster, HOST, MAJOR_VERSION, USER } from "./cluster.js";
import { appendToLog } from "./server-log.js";
import { SERVER_SETTINGS } from "./server-settings.js";

type Launch = (program: string, args: readonly string[]) => ChildProcess;

/** Starts PostgreSQL, after creating its cluster if there is none. */
export async function startServer(cluster: Cluster, port: number): Promise<ChildProcess> {
  const account = accountFor(cluster.parentDir);
  const binaries = findBinaries(account, cluster.dataDir);
  const launch: Launch = (program, args) => {
    const child = spawn(join(binaries, program), args, {
      ...account.ids,
      cwd: "/",
      env: { LC_ALL: "C" },
      stdio: ["ignore", "ignore", "pipe", ...account.inheritedFds],
      windowsHide: true,
    });
    child.stderr?.on("data", (bytes: Buffer) => appendToLog(cluster.logFile, bytes));
    return child;
  };

  if (!existsSync(cluster.dir)) await createCluster(cluster, account, launch);
  const recorded = cluster.recordedServer();
  if (recorded !== undefined && cluster.runningServer() === undefined) cluster.forget(recorded);
  const settings = [`listen_addresses=${HOST}`, ...SERVER_SETTINGS].flatMap((setting) => ["-c", setting]);
  return launch("postgres", ["-D", join(account.folderPath, MAJOR_VERSION), "-p", String(port), ...settings]);
}

/** The cluster is built under another name, so that a crash half-way leaves no broken cluster. */
async function createCluster(cluster: Cluster, account: Account, launch: Launch): Promise<void> {
  const stagingName = `new-${randomUUID()}`;
  const staging = join(cluster.parentDir, stagingName);
  const passwordFile = `${staging}.password`;
  try {
    writeFileSync(passwordFile, cluster.password, { mode: 0o600 });
    if (account.ids !== undefined) chownSync(passwordFile, account.ids.uid, account.ids.gid);
    const target = join(account.folderPath, stagingName);
    const login = [`--username=${USER}`, `--pwfile=${target}.password`, "--auth=scram-sha-256"];
    const [exitCode] = await once(
      launch("initdb", ["-D", target, ...login, "--encoding=UTF8", "--no-locale"]),
      "close",
    );
    if (exitCode !== 0) throw new Error(`initdb failed; see ${cluster.logFile}`);
    renameSync(staging, cluster.dir);
  } catch (error) {
    // Another process may have created it first.
    if (!existsSync(cluster.dir)) throw error;
  } finally {
    for (const path of [staging, passwordFile]) rmSync(path, { recursive: true, force: true });
  }
}
