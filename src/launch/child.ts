// This is the entry point of a supervised bot or worker. Settings come by IPC, so its environment has no secrets.
import { once } from "node:events";
import { USER_ERROR_EXIT_CODE, UserError } from "../errors.js";
import { createLog } from "../log.js";
import { NOT_RUNNING } from "../monitoring/probe.js";
import type { Settings } from "../settings/settings.js";
import { problem } from "../text/problem.js";
import { startRole } from "./role.js";
import { runProcess } from "./run-process.js";
import { CHILD_DRAIN_MS, type ChildReport, type ParentQuestion } from "./supervised.js";

const role = process.argv[2] === "bot" ? "bot" : "worker";

function report(message: ChildReport): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, resolve));
}

try {
  const [settings] = (await once(process, "message")) as [Settings];
  const log = createLog(role, settings.logLevel);
  await runProcess({
    log,
    drainMs: CHILD_DRAIN_MS,
    async start(resources) {
      const started = await startRole(role, settings, log, resources);
      const { probe = NOT_RUNNING } = started;
      process.on("message", async ({ id, topic }: ParentQuestion) =>
        report({ kind: "answer", id, answer: await probe[topic]() }),
      );
      return started;
    },
    announce: (announcement) => void report({ kind: "started", announcement }),
  });
  process.exit(0);
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  await report(problem(error.message));
  process.exit(USER_ERROR_EXIT_CODE);
}
