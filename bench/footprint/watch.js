// Finds the peaks. It has a thread of its own, since reading /proc would hold up the stand-in and so the one-liners.
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { cpuMs, folderMib, memoryMib, processesOf, roughMemoryKib } from "./processes.js";

export const SAMPLE_INTERVAL_MS = 50;
/** A survey finds the processes, adds up the folder and reads the memory exactly. It is too costly for every sample. */
const SAMPLES_PER_SURVEY = 20;

export function watch({ tarpit, dataDir }, seconds) {
  const thread = new Worker(new URL(import.meta.url), { workerData: { pid: tarpit.pid, dataDir, seconds } });
  return new Promise((resolve, reject) => thread.once("message", resolve).once("error", reject));
}

async function sample({ pid, dataDir, seconds }) {
  const peaks = { memory: { total: 0 }, roughKib: 0, folderMib: 0, workerPids: new Set() };
  let processes = processesOf(pid);
  const [endMs, startCpuMs] = [performance.now() + 1000 * seconds, cpuMs(processes).total];
  for (let count = 0; performance.now() < endMs; count++) {
    const isSurvey = count % SAMPLES_PER_SURVEY === 0;
    if (isSurvey) {
      processes = processesOf(pid);
      peaks.folderMib = Math.max(peaks.folderMib, folderMib(dataDir));
      for (const each of processes) if (each.name === "worker") peaks.workerPids.add(each.pid);
    }
    const roughKib = roughMemoryKib(processes);
    if (isSurvey || roughKib > peaks.roughKib) {
      const memory = memoryMib(processes);
      if (memory.total > peaks.memory.total) Object.assign(peaks, { memory, roughKib });
    }
    await sleep(SAMPLE_INTERVAL_MS);
  }
  return { ...peaks, cpuSeconds: (cpuMs(processesOf(pid)).total - startCpuMs) / 1000 };
}

if (!isMainThread) parentPort.postMessage(await sample(workerData));
