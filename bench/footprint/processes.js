// What a running Tarpit takes of the machine, read from Linux's /proc.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const MIB = 2 ** 20;
/** Linux reports CPU time in hundredths of a second. */
const TICK_MS = 10;

/** A process or a file may be gone between the listing and the reading. */
function unlessGone(read) {
  try {
    return read();
  } catch (error) {
    if (error.code === "ENOENT" || error.code === "ESRCH") return undefined;
    throw error;
  }
}

const readProc = (pid, file) => unlessGone(() => readFileSync(`/proc/${pid}/${file}`, "utf8")) ?? "";

/** The fields of `stat` from the third on. The second is a name, which may hold spaces. */
const statOf = (pid) => readProc(pid, "stat").split(") ").at(-1).split(" ");

function nameOf(pid) {
  const command = readProc(pid, "cmdline").replaceAll("\0", " ");
  if (/^\S*postgres\b/.test(command)) return "postgres";
  return /\b(keeper)\.js| (bot|worker)\b/.exec(command)?.findLast(Boolean) ?? "tarpit";
}

/** The `tarpit` process and all that descend from it, each as `{ pid, name }`. That includes the embedded database. */
export function processesOf(tarpitPid) {
  const all = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ pid: Number(name), parentPid: Number(statOf(name)[1]) }));
  const family = (pid) => [
    pid,
    ...all.filter(({ parentPid }) => parentPid === pid).flatMap((child) => family(child.pid)),
  ];
  return family(tarpitPid).map((pid) => ({ pid, name: nameOf(pid) }));
}

/** Adds up a figure for each name of process, and in `total`. */
function sumByName(processes, figureOf) {
  const sums = { total: 0 };
  for (const { pid, name } of processes) {
    const figure = figureOf(pid);
    sums[name] = (sums[name] ?? 0) + figure;
    sums.total += figure;
  }
  return sums;
}

/** Pss_Anon plus Pss_Shmem: the memory that the kernel cannot drop, with each shared page counted once. */
export function memoryMib(processes) {
  return sumByName(processes, (pid) => {
    const sizes = readProc(pid, "smaps_rollup").matchAll(/^Pss_(?:Anon|Shmem): +(\d+) kB/gm);
    return [...sizes].reduce((sum, [, kib]) => sum + kib / 1024, 0);
  });
}

/** Private memory, with shared pages counted for each process. It is far cheaper to read, and rises when the other does. */
export function roughMemoryKib(processes) {
  return sumByName(processes, (pid) => Number(/^RssAnon:\s+(\d+)/m.exec(readProc(pid, "status"))?.[1] ?? 0))
    .total;
}

/** The CPU time so far, with that of children that have ended, such as the processes of closed connections. */
export function cpuMs(processes) {
  return sumByName(processes, (pid) => {
    const ticks = statOf(pid).slice(11, 15);
    return TICK_MS * ticks.reduce((sum, count) => sum + Number(count), 0);
  });
}

/** The space that a folder takes on its disk, as `du` counts it. */
export function folderMib(folder) {
  let mib = 0;
  for (const entry of unlessGone(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const path = join(folder, entry.name);
    mib += entry.isDirectory() ? folderMib(path) : (unlessGone(() => statSync(path).blocks * 512) ?? 0) / MIB;
  }
  return mib;
}
