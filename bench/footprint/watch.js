// Finds the peaks. It has a thread of its own, since reading /proc would hold up the stand-in and so the one-liners.
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { cpuMs, folderMib, memoryMib, processesOf } from "./processes.js";

export const SAMPLE_INTERVAL_MS = 100;
/** Finding the processes and adding up the folder cost more than reading memory, so one sample in this many does. */
const SAMPLES_PER_SURVEY = 10;

export function watch({ tarpit, dataDir }, seconds) {
  const thread = new Worker(new URL(import.meta.url), { workerData: { pid: tarpit.pid, dataDir, seconds } });
  return new Promise((resolve, reject) => thread.once("message", resolve).once("error", reject));
}

async function sample({ pid, dataDir, seconds }) {
  const peaks = { memory: { total: 0 }, folderMib: 0, workerPids: new Set() };
  let processes = processesOf(pid);
  const [endMs, startCpuMs] = [performance.now() + 1000 * seconds, cpuMs(processes).total];
  for (let count = 0; performance.now() < endMs; count++) {
    if (count % SAMPLES_PER_SURVEY === 0) {
      processes = processesOf(pid);
      peaks.folderMib = Math.max(peaks.folderMib, folderMib(dataDir));
      for (const each of processes) if (each.name === "worker") peaks.workerPids.add(each.pid);
    }
    const memory = memoryMib(processes);
    if (memory.total > peaks.memory.total) peaks.memory = memory;
    await sleep(SAMPLE_INTERVAL_MS);
  }
  return { ...peaks, cpuSeconds: (cpuMs(processesOf(pid)).total - startCpuMs) / 1000 };
}

if (!isMainThread) parentPort.postMessage(await sample(workerData));
