import { sql } from "kysely";
import { queueLabel } from "../queue/backend.js";
import type { Services } from "../services.js";
import { queueJobs, queueOldestSeconds, readMetrics } from "./metrics.js";
import { answerWithin, type Probe, type Readiness } from "./probe.js";

const CHECK_TIMEOUT_MS = 2000;

/** For a role in this process, which serves these queues and may have checks of its own. */
export function probeRole(
  { db, queues, dispatch }: Services,
  queueNames: readonly string[],
  ownChecks: () => Readiness = () => ({}),
): Probe {
  const works = (action: Promise<unknown>): Promise<boolean> =>
    answerWithin(
      CHECK_TIMEOUT_MS,
      action.then(() => true),
      false,
    );

  async function measureQueue(name: string): Promise<void> {
    const queue = queueLabel(name);
    const backlog = await answerWithin(CHECK_TIMEOUT_MS, dispatch.backlogOf(name), undefined);
    // A gap in a graph is truer than the last known value.
    if (backlog === undefined) for (const gauge of [queueJobs, queueOldestSeconds]) gauge.remove({ queue });
    else {
      queueJobs.set({ queue }, backlog.jobCount);
      queueOldestSeconds.set({ queue }, backlog.oldestSeconds);
    }
  }

  return {
    async readiness() {
      const [database, areQueuesUp] = await Promise.all(
        [sql`select 1`.execute(db), queues.ping()].map(works),
      );
      return { database: database === true, queues: areQueuesUp === true, ...ownChecks() };
    },
    async metrics() {
      await Promise.all(queueNames.map(measureQueue));
      return readMetrics();
    },
  };
}
