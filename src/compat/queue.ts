// The queue's classes and admission, as 0.2.0 offered them.
import type { RawBuilder } from "kysely";
import { TASK_TABLES } from "../all-features/list.js";
import type { CallerIds } from "../caller.js";
import { Lock as LiveLock } from "../db/locks.js";
import type { Database } from "../db/schema.js";
import type { Failure } from "../interpreters/kit/diagnostic.js";
import type { Log } from "../log.js";
import { KeyedMutex } from "../mutex.js";
import * as admission from "../queue/admission.js";
import * as dispatch from "../queue/dispatch.js";
import * as lanes from "../queue/lanes.js";
import * as machineThread from "../queue/machine-thread.js";
import type { SliceTimes } from "../queue/slice-budget.js";
import type { Resources } from "../resources.js";
import type { SliceRequest, SliceResult } from "../runs/compute-slice.js";
import * as services from "../services.js";
import type { Limits } from "../settings/limits.js";
import type { Settings } from "../settings/settings.js";
import { type ReplyJob, type RunMethods, runMethodsOf, type SliceJob, upgradeContext } from "./context.js";

export const Lock = { ...LiveLock, Turns: LiveLock.Mutex, [LiveLock.Mutex]: "Turns" };

export const COMPUTING: RawBuilder<unknown> = lanes.computingTasks(TASK_TABLES);

export function sliceTimes(db: Database, lane: dispatch.Lane, userId: string): Promise<SliceTimes> {
  return lanes.sliceTimes(upgradeContext({ db }), lane, userId);
}

export function admit(
  db: Database,
  limits: Limits,
  caller: CallerIds,
): Promise<admission.Refusal | undefined> {
  return admission.admit(upgradeContext({ db, limits }), caller);
}

export function findCrowding(
  db: Database,
  limits: Limits,
  caller: CallerIds,
): Promise<admission.Refusal | undefined> {
  return admission.findCrowding(upgradeContext({ db, limits }), caller);
}

export class Turns extends KeyedMutex {
  override take<Result>(key: string, action: (release: () => void) => Promise<Result>): Promise<Result> {
    return super.take(key, () => (action as () => Promise<Result>)());
  }
}

export class Relay {
  private readonly mutex = new KeyedMutex();

  run<Result>(action: (handOver: () => void) => Promise<Result>): Promise<Result> {
    return this.mutex.take("", action);
  }
}

export class QueueDispatcher extends dispatch.QueueDispatcher implements RunMethods {
  slice(lane: dispatch.Lane, job: SliceJob): Promise<void> {
    return runMethodsOf(this).slice(lane, job);
  }

  reply(botId: string, job: ReplyJob): Promise<void> {
    return runMethodsOf(this).reply(botId, job);
  }
}

export async function openServices(
  url: string,
  settings: Settings,
  log: Log,
  resources: Resources,
): Promise<services.Services> {
  const opened = await services.openServices(url, settings, log, resources);
  return { ...opened, dispatch: resources.add(new QueueDispatcher(opened.queues, log)) };
}

export class MachineThread extends machineThread.MachineThread {
  constructor(maxMemoryBytes: number, entry: URL = new URL("thread-entry.js", import.meta.url)) {
    super(maxMemoryBytes, entry);
  }

  compute(request: SliceRequest): Promise<SliceResult | Failure> {
    return this.computeFor("slice", request);
  }
}
