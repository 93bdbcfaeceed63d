// The defaults that depend on the machine, or on the part of it that a container or a service is given.
import { readFileSync, statfsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";

const MIB = 2 ** 20;

/** A worker's threads can keep two cores busy. */
const CORES_PER_WORKER = 2;
/** More workers than this would hold memory that a small server's bot never uses. */
const MAX_DEFAULT_WORKERS = 2;
/** At their peaks, a worker takes this much, and the bot, the database and the system together take as much again. */
const WORKER_BYTES = 400 * MIB;

/** A thread's heap also holds the parsed program and temporary values, so it must exceed the metered memory. */
const HEAP_PER_METERED_BYTE = 6;
const BASE_HEAP_BYTES = 64 * MIB;
/** The processes of a bot that is in use take about this much, apart from the large machine. */
const OTHERS_BYTES = 300 * MIB;

export interface Capacity {
  readonly cores: number;
  readonly memoryBytes: number;
}

/** Reads the machine's cores and memory, as lowered by this process's cgroup and by the cgroups above it. */
export function readCapacity(root = "/"): Capacity {
  const read = (path: string): string => {
    try {
      return readFileSync(join(root, path), "utf8");
    } catch {
      return "";
    }
  };
  const folders = cgroupFolders(read("proc/self/cgroup"));
  // A file that is missing, or that says "max" or -1, sets no limit.
  const least = (most: number, limitIn: (folder: string) => number): number =>
    Math.min(most, ...folders.map(limitIn).filter((limit) => limit > 0));
  return {
    cores: least(availableParallelism(), (folder) => {
      const version1 = `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
      const [quota, period] = (read(`${folder}/cpu.max`) || version1).split(/\s+/);
      return Number(quota) / Number(period);
    }),
    memoryBytes: least(totalmem(), (folder) =>
      Number(read(`${folder}/memory.max`) || read(`${folder}/memory.limit_in_bytes`)),
    ),
  };
}

/** Each line is `id:controllers:path`. The controllers are empty in version 2, and name a folder in version 1. */
function cgroupFolders(memberships: string): string[] {
  return [...memberships.matchAll(/^\d+:(.*?):(\/.*)$/gm)].flatMap(([, controllers = "", path = ""]) =>
    withAncestors(path).map((each) => join("sys/fs/cgroup", controllers, each)),
  );
}

function withAncestors(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];
}

/** The memory with which this many workers and the rest of Tarpit fit at their peaks. */
export function neededMemoryBytes(workerCount: number): number {
  return (workerCount + 1) * WORKER_BYTES;
}

export function defaultWorkerCount({ cores, memoryBytes }: Capacity = readCapacity()): number {
  const fitting = Math.floor(memoryBytes / WORKER_BYTES) - 1;
  return Math.max(1, Math.min(Math.ceil(cores / CORES_PER_WORKER), fitting, MAX_DEFAULT_WORKERS));
}

/**
 * The heap of a thread for machines of this size. Where memory is short the heap is smaller, so that a large program
 * fails with a message before the system kills the whole worker.
 */
export function threadHeapMib(machineBytes: number, { memoryBytes }: Capacity = readCapacity()): number {
  const wantedBytes = BASE_HEAP_BYTES + HEAP_PER_METERED_BYTE * machineBytes;
  return Math.max(BASE_HEAP_BYTES, Math.min(wantedBytes, memoryBytes - OTHERS_BYTES)) / MIB;
}

/** The size of the disk on which this folder is, or will be made. */
export function diskBytesAt(folder: string): number | undefined {
  for (const each of withAncestors(folder)) {
    try {
      const { blocks, bsize } = statfsSync(each);
      return blocks * bsize || undefined;
    } catch {
      // The folder does not exist yet, so its parent is tried.
    }
  }
  return undefined;
}
