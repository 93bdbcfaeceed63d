import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import getPort from "get-port";
import { describe, expect, test } from "vitest";
import { freeBytesIn, MIN_FREE_BYTES } from "../../src/db/disk.js";
import { accountFor } from "../../src/db/embedded/account.js";
import { findBinaries } from "../../src/db/embedded/binaries.js";
import { Cluster } from "../../src/db/embedded/cluster.js";
import { RESERVE_BYTES } from "../../src/db/embedded/reserve.js";
import { MAX_LOG_BYTES } from "../../src/db/embedded/server-log.js";
import { atEndOfFile } from "../support/cleanup.js";
import { openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { readiness } from "../support/monitor.js";
import { query } from "../support/postgres.js";
import { dataFolder, scratchFolder } from "../support/scratch.js";
import { embeddedLogin } from "../support/stored.js";
import { POSTGRES, runTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const IS_LINUX = process.platform === "linux";
const MIB = 2 ** 20;

const startWorker = (dataDir, options) =>
  Tarpit.start({ TARPIT_DATA_DIR: dataDir }, { args: ["worker"], ...options });
const ask = (dataDir, text) => query(embeddedLogin(dataDir), text);
const answers = (dataDir) => (async () => ask(dataDir, "select"))().catch(() => false);
const healthOf = async ({ monitorUrl }) => (await fetch(`${monitorUrl}/healthz`)).status;

/** Lists the files in /dev/shm that one process has mapped. */
const sharedFilesOf = (pid) => [
  ...new Set(readFileSync(`/proc/${pid}/maps`, "utf8").match(/\/dev\/shm\/\S+/g)),
];

function copyOf(dataDir) {
  const copy = scratchFolder();
  execFileSync("cp", ["-Rp", `${dataDir}/.`, copy]);
  return copy;
}

/** Starts a server with PostgreSQL's default settings. */
async function startAsEarlierReleasesDid() {
  const cluster = new Cluster(dataFolder());
  const account = accountFor(cluster.parentDir);
  const port = String(await getPort({ host: "127.0.0.1" }));
  const args = ["-D", join(account.folderPath, "18"), "-p", port, "-h", "127.0.0.1", "-k", ""];
  const server = spawn(join(findBinaries(account, cluster.dataDir), "postgres"), args, {
    ...account.ids,
    cwd: "/",
    stdio: ["ignore", "ignore", "ignore", ...account.inheritedFds],
  });
  const exited = once(server, "exit");
  const stop = () => server.kill("SIGINT") && exited;
  atEndOfFile(stop);
  await until(() => answers(cluster.dataDir));
  return { cluster, stop };
}

/** Mounts a disk of its own for the test, or returns nothing where that is not allowed. */
function smallDisk(sizeMib) {
  const folder = scratchFolder();
  if (
    !IS_LINUX ||
    spawnSync("mount", ["-t", "tmpfs", "-o", `size=${sizeMib}m`, "tmpfs", folder]).status !== 0
  ) {
    console.warn("Skipped the test of a full disk, which needs the right to mount one.");
    return undefined;
  }
  atEndOfFile(() => execFileSync("umount", ["--lazy", folder]));
  return folder;
}

// These mostly wait, so they do it together.
describe.concurrent("the embedded database", () => {
  test.runIf(IS_LINUX)(
    "is restarted when it loses its shared memory, and then keeps none there",
    async () => {
      const { cluster } = await startAsEarlierReleasesDid();
      const tarpit = await startWorker(cluster.dataDir);

      const [{ pid }] = await ask(
        cluster.dataDir,
        "select pid from pg_stat_activity where backend_type = 'client backend' order by backend_start",
      );
      for (const path of sharedFilesOf(pid)) rmSync(path);
      await expect(ask(cluster.dataDir, "select")).rejects.toThrow(/shared memory/);
      await until(() => answers(cluster.dataDir));
      await until(async () => (await readiness(tarpit)).ready);
      expect(tarpit.output).toContain("refuses new connections, so it is restarted");
      const family = tarpit.processes().filter(({ command }) => /^(\S*\/)?postgres\b/.test(command));
      expect(family.length).toBeGreaterThan(1);
      expect(family.flatMap(({ pid }) => (existsSync(`/proc/${pid}`) ? sharedFilesOf(pid) : []))).toEqual([]);
      await tarpit.stop();
    },
  );

  test("gives back the write-ahead log that an earlier release left", async () => {
    const { cluster, stop } = await startAsEarlierReleasesDid();
    const { dataDir } = cluster;
    const walMib = async () => (await ask(dataDir, "select sum(size) from pg_ls_waldir()"))[0].sum / MIB;
    await ask(dataDir, "create table kept (number int)");
    for (let count = 0; count < 9; count++)
      await ask(dataDir, "insert into kept values (1); select pg_switch_wal()");
    await ask(dataDir, "checkpoint");
    await stop();
    expect(readdirSync(join(cluster.dir, "pg_wal")).length).toBeGreaterThan(9);

    const tarpit = await startWorker(dataDir);
    await until(async () => (await walMib()) <= 64);
    expect(await ask(dataDir, "select from kept")).toHaveLength(9);
    await tarpit.stop();
  });

  test("fails the health check while it cannot be started, and keeps its log small", async () => {
    const dataDir = dataFolder();
    const logFile = join(dataDir, "postgres.log");
    writeFileSync(logFile, "an old line\n".repeat(MAX_LOG_BYTES));
    const tarpit = await startWorker(dataDir);
    expect(statSync(logFile).size).toBeLessThan(MAX_LOG_BYTES);
    expect(readFileSync(logFile, "utf8")).toMatch(/^an old line\n.*ready to accept connections/s);
    expect(await healthOf(tarpit)).toBe(200);

    const rules = join(dataDir, "postgres/18/pg_hba.conf");
    renameSync(rules, `${rules}.away`);
    process.kill(tarpit.pidOf(POSTGRES), "SIGINT");
    await until(async () => (await healthOf(tarpit)) === 503);
    expect(tarpit.output).toMatch(/cannot start.*pg_hba\.conf/);
    renameSync(`${rules}.away`, rules);
    await until(async () => (await healthOf(tarpit)) === 200);
    await tarpit.stop();
  });

  test("on a full disk refuses work, can be backed up even after a crash, and recovers", async ({ skip }) => {
    const disk = smallDisk(300) ?? skip();
    const [dataDir, filler] = [join(disk, "data"), join(disk, "filler")];
    execFileSync("cp", ["-Rp", dataFolder(), dataDir]);
    const leaveFree = (bytes) => {
      rmSync(filler, { force: true });
      execFileSync("fallocate", ["--length", String(freeBytesIn(disk) - bytes), filler]);
    };
    const standIn = await startStandIn();
    const settings = settingsFor(standIn, { TARPIT_DATA_DIR: dataDir });
    const backUp = async () => (await runTarpit(settings, "backup", join(scratchFolder(), "backup")))[1];
    const first = await Tarpit.start(settings);
    const { author } = openChannel(standIn);
    await until(() => statSync(join(dataDir, "reserve"), { throwIfNoEntry: false })?.size === RESERVE_BYTES);

    leaveFree(MIN_FREE_BYTES + MIB);
    const prompt = await author.run("aeav", "out _input_");
    leaveFree(MIN_FREE_BYTES - MIB);
    expect((await author.run("aeav", "out 1")).content).toContain("disk is nearly full");
    expect(await readiness(first)).toMatchObject({ status: 503, processes: { bot: { disk: false } } });

    leaveFree(0);
    expect(await backUp()).toContain("Backed up");
    await first.killEverything();
    expect(await backUp()).toContain("Backed up");
    const second = await Tarpit.start(settings);
    expect((await author.run("aeav", "out 1")).content).toContain("disk is nearly full");
    expect(await backUp()).toContain("Backed up");

    rmSync(filler);
    expect(outputOf(await author.ask("room", prompt))).toBe("room");
    expect((await readiness(second)).ready).toBe(true);
    await until(() => existsSync(join(dataDir, "reserve")));
    await second.stop();

    rmSync(join(dataDir, "reserve"));
    leaveFree(0);
    expect(await backUp()).toMatch(/No space left.*make 96 MiB free/);
  });
});

describe("a pid file", () => {
  test("that was copied from a running folder does not lead to the original's database", async () => {
    const dataDir = dataFolder();
    const original = await startWorker(dataDir);
    await ask(dataDir, "checkpoint");
    const copy = copyOf(dataDir);
    const twin = await startWorker(copy);
    await ask(copy, "create table only_in_the_copy ()");
    expect(await ask(dataDir, "select to_regclass('only_in_the_copy') as found")).toEqual([{ found: null }]);
    await twin.stop();
    expect((await readiness(original)).ready).toBe(true);
    await original.stop();
  });

  /** Asks, in a process that takes its system for macOS, whether each folder has a running server. */
  function runningWithoutProc(dataDirs, env = process.env) {
    const script = `
      Object.defineProperty(process, "platform", { value: "darwin" });
      const { Cluster } = await import("./dist/internal/db/embedded/cluster.js");
      console.log(JSON.stringify(process.argv.slice(1).map((dir) => new Cluster(dir).runningServer() !== undefined)));`;
    return JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "--eval", script, ...dataDirs], { env }),
    );
  }

  function changeLine(dataDir, index, text) {
    const { pidFile } = new Cluster(dataDir);
    writeFileSync(pidFile, readFileSync(pidFile, "utf8").split("\n").with(index, text).join("\n"));
  }

  test.skipIf(process.platform === "win32")("is not believed where there is no /proc either", async () => {
    const dataDir = dataFolder();
    const tarpit = await startWorker(dataDir);
    const [copy, stale] = [copyOf(dataDir), copyOf(dataDir)];
    // Root names the folder by way of /proc, and cannot run the database at all on other systems.
    changeLine(copy, 1, new Cluster(dataDir).dir);
    changeLine(stale, 1, new Cluster(stale).dir);
    changeLine(stale, 0, String(process.pid));
    expect(runningWithoutProc([dataDir, copy, stale])).toEqual([true, false, false]);
    await tarpit.stop();
  });
});
